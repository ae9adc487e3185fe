"""A certificate's table of corrections, or an SPRT's table, as typed or pasted from a spreadsheet."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from lims.core import numbers, tables
from lims.core.tables.errors import excerpt

MAX_ROWS = 2000
MAX_TEXT = 200_000
MAX_ERRORS = 20

COLUMNS = {
    column.key: column
    for column in (
        tables.Column(
            "nominal",
            ("t", "温度", "温度点", "校准点", "检定点", "校准温度点", "名义温度", "标称值", "temperature", "point"),
            kind="number",
            required=True,
            unit="℃",
        ),
        tables.Column("correction", ("修正值", "示值修正值", "温度修正值"), kind="number", required=True, unit="℃"),
        tables.Column("W", ("W", "W(t)", "Wtn", "电阻比"), kind="number", required=True),
        tables.Column("dW_dt", ("dW/dt", "电阻比变化率"), kind="number", required=True),
        tables.Column("U", ("U", "扩展不确定度", "不确定度", "uncertainty"), kind="number", unit="℃"),
    )
}

# Wide enough for any real thermometer, and narrow enough to catch swapped columns and lost exponents.
_PLAUSIBLE = {
    "nominal": ("-273.15", "1100"),
    "correction": ("-5", "5"),
    "W": ("0.001", "4.5"),
    "dW_dt": ("0.0002", "0.005"),
    "U": ("0.00001", "1"),
}


def heading(key: str) -> str:
    names = {"nominal": _("Temperature / ℃"), "correction": _("Correction / ℃"), "dW_dt": "dW/dt", "U": "U / ℃"}
    return names.get(key, key)


def as_text(points: Sequence[dict[str, str]]) -> str:
    """The rows as `read_points` takes them back."""
    return "\n".join("\t".join(point[key] for key in COLUMNS if key in point) for point in points)


def read_points(text: str, keys: Sequence[str], answers: tables.Answers) -> tuple[list[dict[str, str]], list[str]]:
    """The rows in rising order, and warnings. Raises `TableError`, or `ValidationError` with an error for each row."""
    table = tables.read(_with_tabs(text), [COLUMNS[key] for key in keys], answers=answers, header_optional=True)
    if len(table.rows) > MAX_ROWS:
        raise ValidationError(_("The table has more than %(count)s rows.") % {"count": MAX_ROWS})
    faults = [(row, fault) for row in table.rows for key in keys if (fault := _cell_fault(key, row.values[key]))]
    if not faults:
        table.rows.sort(key=lambda row: Decimal(numbers.normalise(row.values["nominal"])))
        faults = list(_order_faults(table.rows))
    if faults:
        template = _("Row %(row)s: %(fault)s")
        raise ValidationError([template % {"row": row.number, "fault": fault} for row, fault in faults[:MAX_ERRORS]])
    points = [{key: numbers.normalise(row.values[key]) for key in keys if row.values[key]} for row in table.rows]
    return points, [warning.translated(_) for warning in table.warnings]


def _with_tabs(text: str) -> str:
    """Lines typed with spaces, made to match pasted lines around them: the Tab key leaves a text area."""
    if "\t" not in text:
        return text
    return "\n".join(
        "\t".join(line.split())
        if "\t" not in line and all(numbers.parse(word) is not None for word in line.split())
        else line
        for line in text.splitlines()
    )


def _cell_fault(key: str, text: str) -> str:
    low, high = _PLAUSIBLE[key]
    words = {"column": heading(key), "text": excerpt(text), "low": low, "high": high}
    if not text:
        return _("%(column)s is missing.") % words if COLUMNS[key].required else ""
    if (number := numbers.parse(text)) is None:
        return _("“%(text)s” is not a number (%(column)s).") % words
    if not Decimal(low) <= number <= Decimal(high):
        return _("%(column)s is %(text)s, but must lie between %(low)s and %(high)s.") % words
    return ""


def _order_faults(rows: Sequence[tables.Row]) -> Iterator[tuple[tables.Row, str]]:
    for lower, upper in pairwise(rows):
        other = {"other": lower.number}
        if numbers.parse(lower.values["nominal"]) == numbers.parse(upper.values["nominal"]):
            yield upper, _("This temperature is also in row %(other)s.") % other
        elif "W" in upper.values and (numbers.parse(upper.values["W"]) or 0) <= (numbers.parse(lower.values["W"]) or 0):
            yield upper, _("W must rise with temperature, but is not above that of row %(other)s.") % other
