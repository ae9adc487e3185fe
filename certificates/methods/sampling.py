"""The form for a method's sample instrument, standards and readings. Its fields follow from the method."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from certificates.methods.forms import PartForm, flat, rows, text
from certificates.procedures.method import names
from certificates.procedures.method.definition import MAX_SAMPLES, POINT_UNIT, Column, Method, PointTable
from lims.core.text.symbols import as_text


def _labelled(label: str, unit: str) -> str:
    return f"{as_text(label)} / {unit}" if unit and POINT_UNIT not in unit else as_text(label)


def _add(form: forms.Form, columns: Sequence[Column], prefix: str = "") -> None:
    for column in columns:
        if column.cells:
            hint = _("%(count)s readings, with spaces between") % {"count": len(column.cells)}
            attributes = (
                {"placeholder": hint, "class": "series"} if column.is_series else {"placeholder": column.expression}
            )
            label = _labelled(column.label.message, column.unit)
            form.fields[prefix + column.key] = text(label, 1000, widget=forms.TextInput(attributes))


class SampleForm(PartForm):
    def __init__(self, *args: Any, method: Method, **kwargs: Any) -> None:
        unit = method.sample.unit or method.tables[0].units[0]
        super().__init__(*args, initial=flat(method.sample.model_dump() | {"unit": unit}), **kwargs)
        self.fields["unit"] = text(_("Instrument's unit"), 40)
        for key in ("range_low", "range_high", "resolution"):
            self.fields[key] = text(as_text(names.INSTRUMENT[key]), 40)
        self.fields["mpe"] = text(_("Instrument's MPE"), help_text="±0.03, ±0.5%FS")
        _add(self, method.values, "values__")
        needed = set().union(*(names.needed(method, table) for table in method.tables))
        for role in method.standards:
            for name in names.of_role(role, unit):
                if name.name in needed:
                    self.fields[f"standards__{name.name}"] = text(_labelled(name.meaning, name.unit), 40)

    def part(self) -> dict[str, Any]:
        found = super().part()
        return found | {key: {n: t for n, t in found.get(key, {}).items() if t} for key in ("values", "standards")}


class PointForm(forms.Form):
    def __init__(self, *args: Any, table: PointTable, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        several = len(table.units) > 1
        self.fields["nominal"] = text(_labelled(table.nominal.message, "" if several else table.units[0]), 40)
        if several:
            choices = [(unit, unit) for unit in table.units]
            self.fields["unit"] = forms.ChoiceField(label=_("Unit"), choices=choices, initial=table.units[0])
        _add(self, table.columns)
        self.keys = list(self.fields)

    def part(self) -> dict[str, str]:
        return {key: self.cleaned_data[key] for key in self.keys if self.cleaned_data[key]}


def sample_rows(table: PointTable, posted: Any) -> Any:
    points = rows(PointForm, f"t{table.key}", posted, [dict(each) for each in table.samples], MAX_SAMPLES, table=table)
    points.extra = 0 if table.samples else 1
    return points
