"""The readings of a check and the values of a certificate: as typed or pasted, and as stored."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NoReturn

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from lims.core import numbers
from lims.core.tables.errors import excerpt

# The longest text of each column.
COLUMNS = {"point": 100, "value": numbers.MAX_LENGTH, "unit": 20}
MOST_VALUES = 200

Rows = list[dict[str, str]]


def read_readings(text: str) -> list[str]:
    """A comma parts nothing, since it may be a decimal sign."""
    return re.findall(r"[^\s;；、]+", text)


def clean_readings(readings: object, size: int) -> list[str]:
    if not isinstance(readings, list) or not all(isinstance(text, str) for text in readings):
        _refuse("readings", _("The readings are a list, with every figure as text."))
    for number, text in enumerate(readings, 1):
        if numbers.parse(text) is None:
            _refuse("readings", _("Reading %(number)s: “%(text)s” is not a number."), number=number, text=excerpt(text))
    if len(readings) != size:
        message = _("The plan asks for %(size)s readings, but there are %(count)s.")
        _refuse("readings", message, size=size, count=len(readings))
    return [numbers.normalise(text) for text in readings]


def read_values(text: str) -> Rows:
    """Cells are parted by tabs or bars. In a line with neither, the last two words are the value and the unit."""
    rows = []
    for number, line in enumerate(filter(str.strip, text.splitlines()), 1):
        cells = re.split(r"[\t|｜]", line.strip()) if re.search(r"[\t|｜]", line) else line.rsplit(None, 2)
        if len(cells) != len(COLUMNS):
            raise ValidationError(_("Row %(row)s needs a point, a value and a unit.") % {"row": number})
        rows.append(dict(zip(COLUMNS, cells, strict=True)))
    return rows


def values_as_text(rows: Rows) -> str:
    return "\n".join(" | ".join(row[key] for key in COLUMNS) for row in rows)


def point_key(point: str) -> str:
    """`10 V` and `10V` are one point; `1 mΩ` and `1 MΩ` are two."""
    return "".join(unicodedata.normalize("NFKC", numbers.normalise(point)).split())


def clean_values(rows: object, known: Sequence[dict[str, str]]) -> Rows:
    """`known` are the rows of the standard's other certificates, whose units these must keep."""
    if not isinstance(rows, list) or len(rows) > MOST_VALUES:
        _refuse("rows", _("The values are a list of at most %(count)s rows."), count=MOST_VALUES)
    units = {point_key(row["point"]): row["unit"] for row in known}
    cleaned: dict[str, dict[str, str]] = {}
    for number, given in enumerate(rows, 1):
        if not isinstance(given, dict) or set(given) != set(COLUMNS) or not all(map(_is_cell, given.items())):
            _refuse("rows", _("Row %(row)s needs a point, a value and a unit."), row=number)
        row = {key: " ".join(given[key].split()) for key in COLUMNS}
        key = point_key(row["point"])
        if numbers.parse(row["value"]) is None:
            _refuse("rows", _("Row %(row)s: “%(text)s” is not a number."), row=number, text=excerpt(row["value"]))
        if key in cleaned:
            _refuse("rows", _("Row %(row)s repeats a point."), row=number)
        if point_key(units.get(key, row["unit"])) != point_key(row["unit"]):
            message = _("Row %(row)s: another certificate gives this point in %(unit)s. Keep to one unit.")
            _refuse("rows", message, row=number, unit=units[key])
        cleaned[key] = row | {"value": numbers.normalise(row["value"])}
    return list(cleaned.values())


def _is_cell(cell: tuple[str, object]) -> bool:
    key, text = cell
    if not isinstance(text, str):
        return False
    text = " ".join(text.split())
    return 0 < len(text) <= COLUMNS[key] and text.isprintable() and not set(text) & set("|｜")


def _refuse(field: str, message: str, **words: object) -> NoReturn:
    raise ValidationError({field: message % words})
