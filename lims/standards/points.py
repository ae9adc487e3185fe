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
    return _checked(table.rows, keys), [warning.translated(_) for warning in table.warnings]


def clean_points(points: object, keys: Sequence[str]) -> list[dict[str, str]]:
    """A table in its stored form, wherever it came from: checked, and in rising order."""
    if not isinstance(points, list) or not all(
        isinstance(point, dict) and all(isinstance(text, str) for text in point.values()) for point in points
    ):
        raise ValidationError(_("The table is a list of rows, with every figure as text."))
    return _checked([tables.Row(number, point) for number, point in enumerate(points, 1)], keys)


def row_faults(rows: Sequence[tables.Row], keys: Sequence[str]) -> list[tuple[tables.Row, str]]:
    """What is wrong with each row of a table that should have these columns."""
    if rows and not keys:
        return [(rows[0], _("This kind of standard has no table of points."))]
    faults = [(row, fault) for row in rows for key in keys if (fault := _cell_fault(key, row.values.get(key, "")))]
    faults += [
        (row, _("This kind of standard has no column %(column)s.") % {"column": excerpt(heading(key))})
        for row in rows
        for key, text in row.values.items()
        if text and key not in keys
    ]
    return faults or list(_order_faults(_rising(rows)))


def _checked(rows: Sequence[tables.Row], keys: Sequence[str]) -> list[dict[str, str]]:
    if len(rows) > MAX_ROWS:
        raise ValidationError(_("The table has more than %(count)s rows.") % {"count": MAX_ROWS})
    if faults := row_faults(rows, keys):
        template = _("Row %(row)s: %(fault)s")
        raise ValidationError([template % {"row": row.number, "fault": fault} for row, fault in faults[:MAX_ERRORS]])
    return [{key: numbers.normalise(row.values[key]) for key in keys if row.values.get(key)} for row in _rising(rows)]


def _rising(rows: Sequence[tables.Row]) -> list[tables.Row]:
    return sorted(rows, key=lambda row: Decimal(numbers.normalise(row.values["nominal"])))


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
        elif upper.values.get("W") and (numbers.parse(upper.values["W"]) or 0) <= (
            numbers.parse(lower.values["W"]) or 0
        ):
            yield upper, _("W must rise with temperature, but is not above that of row %(other)s.") % other
