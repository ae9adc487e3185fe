"""Standards, and their certificates with tables of corrections, from a file."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lims.core import numbers, tables
from lims.core.text.labels import Text
from lims.imports import cells
from lims.imports.plans import RowFault
from lims.imports.registers.base import Register
from lims.imports.registers.customers import INSTRUMENT, MAKER, MODEL, RANGE
from lims.standards import kinds, points
from lims.standards.models import Standard, StandardCertificate

EQUIPMENT = ("设备编号", "管理编号", "标准器编号", "equipment no")
# A point's keys by the keys of their columns. The certificate has a U of its own.
POINT = {"nominal": "nominal", "correction": "correction", "W": "W", "dW_dt": "dW_dt", "point_U": "U"}


class Standards(Register):
    slug, model, list_route = "standards", Standard, "standards:standards"
    title = _("Import standards")
    introduction = _("A standard is recognised by its equipment number. Import its certificates afterwards.")
    fields = {
        "number": (*EQUIPMENT, "编号"),
        "name": (*INSTRUMENT, "标准器名称"),
        "kind": ("类别", "类型", "种类", "category"),
        "model": MODEL,
        "manufacturer": MAKER,
        **RANGE,
        "accuracy": ("准确度等级", "不确定度", "准确度", "accuracy class"),
        **dict.fromkeys(kinds.OWN_FIGURE.values(), ()),
    }
    identity = ("number",)
    required = ("number", "name", "kind")

    def values(self, row: tables.Row) -> dict[str, Any]:
        values = super().values(row)
        values = {"unit": "℃", **values} if values.get("kind") in kinds.THERMAL else values
        unit = values.get("unit", "")
        for name, wanted in {"range_low": unit, "range_high": unit, "relative_mpe": "1"}.items():
            for stated in self.units[name] if name in values else ():
                if not tables.Column(name, self.fields[name], unit=wanted).accepts_unit(stated):
                    fault = gettext("The column “%(name)s” is in %(stated)s, but must be in %(unit)s.")
                    raise RowFault(
                        (row.number, fault % {"name": self.headings[name], "stated": stated, "unit": wanted})
                    )
        return values


class Certificates(Register):
    slug, model, list_route = "certificates", StandardCertificate, "standards:standards"
    title = _("Import certificates and correction tables")
    introduction = _(
        "A certificate is recognised by equipment number and certificate number. Give each point of its table a row; "
        "after the first, the certificate's own columns may be blank. A table replaces the registered one whole."
    )
    fields = {
        "standard": (),
        "number": ("证书号", "certificate", "certificate no"),
        "issuer": ("发证机构", "溯源机构", "校准机构", "检定机构"),
        "valid_from": ("校准日期", "检定日期", "生效日期"),
        "valid_until": ("有效期至", "有效期"),
        **dict.fromkeys(kinds.CERTIFICATE_FIGURES, ()),
        "U": ("扩展不确定度", "expanded uncertainty"),
        "k": ("包含因子", "coverage factor"),
    }
    identity = required = ("standard", "number")

    def columns(self) -> list[tables.Column]:
        labels: dict[str, Text] = {"nominal": _("Temperature / ℃"), "correction": _("Correction / ℃")}
        labels |= {"W": "W", "dW_dt": "dW/dt"}
        return [
            cells.column("standard", _("equipment number"), EQUIPMENT, required=True),
            *super().columns()[1:],
            *(cells.column(key, label, points.COLUMNS[key].aliases, kind="number") for key, label in labels.items()),
            cells.column("point_U", _("U of the point / ℃"), kind="number"),
        ]

    @cached_property
    def standards(self) -> list[tuple[str, Standard]]:
        return [(cells.alike(each.number), each) for each in Standard.objects.visible_to(self.user)]

    def value(self, name: str, text: str) -> Any:
        if name != "standard":
            return super().value(name, text)
        number = cells.alike(text)
        found = [standard for key, standard in self.standards if key == number]
        found = [standard for standard in found if standard.number == text] or found
        if len(found) != 1:
            raise ValidationError(gettext("It is not registered. Add or import it first."))
        return found[0]

    def new_entry(self) -> StandardCertificate:
        # A form shows its k = 2 to be confirmed. Here it would be a guess.
        return StandardCertificate(k="")

    def groups(self, rows: list[tables.Row]) -> list[list[tables.Row]]:
        """A row that names no certificate continues the one above, as merged cells do."""
        groups: dict[Any, list[tables.Row]] = {}
        above = dict.fromkeys(self.identity, "")
        for row in rows:
            if not any(row.values[name] for name in self.identity):
                row.values.update(above)
            above = {name: row.values[name] for name in self.identity}
            groups.setdefault(self.key(list(above.values())), []).append(row)
        return list(groups.values())

    def group_values(self, rows: list[tables.Row]) -> dict[str, Any]:
        values: dict[str, Any] = {}
        faults: list[tuple[int, str]] = []
        for row in rows:
            try:
                for name, value in self.values(row).items():
                    if not self._same(name, value, values.setdefault(name, value)) and name not in self.identity:
                        fault = gettext("This differs from an earlier row of the same certificate.")
                        faults.append((row.number, self.about(name, fault)))
            except RowFault as fault_of_row:
                faults += fault_of_row.args
        if faults:
            raise RowFault(*faults)
        if "U" in values:
            self._check_unit(rows[0].number, values["standard"])
        table = self._table(rows, values["standard"])
        return values | ({"points": table} if table else {})

    def _check_unit(self, number: int, standard: Standard) -> None:
        column = tables.Column("U", ["uncertainty"], unit=standard.unit)
        if not all(map(column.accepts_unit, self.units["U"])):
            fault = gettext("U must be in the standard's unit, %(unit)s.") % {"unit": standard.unit}
            raise RowFault((number, self.about("U", fault)))

    def _table(self, rows: list[tables.Row], standard: Standard) -> list[dict[str, str]]:
        keys = kinds.TABLE_COLUMNS.get(standard.kind, ())
        table = [tables.Row(row.number, {POINT[key]: row.values[key] for key in POINT}) for row in rows]
        table = [row for row in table if any(row.values.values())]
        if faults := points.row_faults(table, keys):
            raise RowFault(*((row.number, fault) for row, fault in faults))
        try:
            return points.clean_points([row.values for row in table], keys)
        except ValidationError as error:
            raise RowFault(*self.faults(rows[0].number, {"points": error.messages})) from error

    def describe_change(self, name: str, stored: Any, entry: Any) -> list[str]:
        if name != "points":
            return super().describe_change(name, stored, entry)
        return [self.about(name, change) for change in _changed_points(stored.points, entry.points)]


def _changed_points(*both: list[dict[str, str]]) -> Iterator[str]:
    before, after = ({numbers.parse(point["nominal"]): points.as_text([point]) for point in each} for each in both)
    for nominal in sorted(before.keys() | after.keys()):  # type: ignore[type-var]
        if before.get(nominal) != after.get(nominal):
            yield " → ".join(each.get(nominal, "—").replace("\t", " | ") for each in (before, after))
