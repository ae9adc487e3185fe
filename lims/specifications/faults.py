"""What can be wrong with a table of ranges or dials, cell by cell."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from lims.core import numbers
from lims.quantities import functions, ranges
from lims.quantities.limits import parse_confidence, parse_limit
from lims.specifications.columns import DIALS, MODEL_RANGES, STANDARD_RANGES, Column, Rows

MAX_ROWS = 200
MAX_CELL = 100
LARGEST = Decimal("1e12")
# Data sheets write 0.02%RD + 2 for two counts, which would be read as 2 V.
_BARE_COUNT = re.compile(r"[+]\s*[1-9][0-9]*\s*[)）]?$")
# They also write 20 ppm + 1 μV, which does not say whether the share is of the reading or of the range.
_BARE_SHARE = re.compile(r"(%|％|ppm)\s*([+)）]|$)", re.IGNORECASE)
_IDENTITY = ("direction", "function", "sensor", "range_low", "range_high", "unit", "from_hz", "to_hz", "step")

Row = Mapping[str, str]
Found = Iterator[tuple[str, str]]


class Fault(NamedTuple):
    row: int
    column: Column
    why: str

    def __str__(self) -> str:
        words = {"row": self.row + 1, "column": self.column.heading, "why": self.why}
        return _("Row %(row)s, %(column)s: %(why)s") % words


def of_model_ranges(rows: Rows) -> list[Fault]:
    return list(_faults(MODEL_RANGES, rows, _model_range))


def of_standard_ranges(rows: Rows, *, has_dials: bool) -> list[Fault]:
    return list(_faults(STANDARD_RANGES, rows, lambda row: _standard_range(row, has_dials)))


def of_dials(rows: Rows) -> list[Fault]:
    return list(_faults(DIALS, rows, _dial))


def _faults(columns: Sequence[Column], rows: Rows, check: Callable[[Row], Found]) -> Iterator[Fault]:
    """Empty rows are passed over, but counted, so that a number names the row as it stands on the page."""
    by_key = {column.key: column for column in columns}
    seen: dict[tuple[object, ...], int] = {}
    for index, given in enumerate(rows):
        row = {key: given.get(key, "") for key in by_key}
        if not any(row.values()):
            continue
        found = [(key, why) for key, column in by_key.items() if (why := _cell(column, row[key]))] or list(check(row))
        yield from (Fault(index, by_key[key], why) for key, why in found)
        texts = [row.get(key, "") for key in _IDENTITY]
        identity = tuple(text if (number := numbers.parse(text)) is None else number for text in texts)
        if not found and (first := seen.setdefault(identity, index)) != index:
            yield Fault(index, columns[0], _("Row %(row)s is for the same thing.") % {"row": first + 1})


def _cell(column: Column, text: str) -> str:
    if not text:
        return _("Fill this in.") if column.required else ""
    if len(text) > MAX_CELL or not text.isprintable():
        return _("A cell holds plain text of at most %(limit)s characters.") % {"limit": MAX_CELL}
    if column.kind == "choice" and text not in column.choices:
        return _("Write one of these: %(choices)s.") % {"choices": ", ".join(column.labels)}
    if column.is_number:
        number = numbers.parse(text)
        if number is None or abs(number) > LARGEST or 0 < abs(number) < 1 / LARGEST:
            return _("Enter a number, such as 20.10 or 1.5e-4.")
        if column.kind == "positive" and number <= 0:
            return _("Enter a number greater than zero.")
    return ""


def _range(row: Row, *limits: str) -> Found:
    units = functions.FUNCTIONS[row["function"]].units
    low, high = Decimal(row["range_low"]), Decimal(row["range_high"])
    if row["unit"] not in units:
        yield "unit", _("Write one of these: %(choices)s.") % {"choices": ", ".join(units)}
        return
    if low >= high:
        yield "range_high", _("It must be above the lower limit.")
        return
    if low < 0 and row["function"] not in functions.DIRECT and row["unit"] != "℃":
        yield "range_low", _("This cannot be negative.")
    span = ranges.span(low, high)
    full_scale = ranges.full_scale(low, high, row["function"])
    for key in ("resolution", "fineness"):
        if row[key] and Decimal(row[key]) > span:
            yield key, _("It is wider than the range. Give it in the range's unit.")
    for key in filter(row.get, limits):
        limit = parse_limit(row[key], row["unit"])
        if limit is None and _BARE_SHARE.search(numbers.normalise(row[key])):
            yield key, _("After % or ppm, write RD for a share of the reading, or FS for a share of the range.")
        elif limit is None:
            yield key, _("Write it as ±(0.01%RD + 0.005%FS), 4 ppm RD + 3 μV or 0.02%RD + 2 counts.")
        elif row["unit"] != "℃" and _BARE_COUNT.search(numbers.normalise(row[key])):
            yield key, _("Say whether the last number is counts, or give its unit.")
        elif limit.counts and not row["resolution"]:
            yield "resolution", _("A limit in counts needs the resolution.")
        elif limit.at(high, full_scale=full_scale, resolution=Decimal(row["resolution"] or 0)) > span / 2:
            yield key, _("It is more than half of the range. Check its units and percent signs.")


def _model_range(row: Row) -> Found:
    sensors = functions.FUNCTIONS[row["function"]].sensors
    if sensors and row["sensor"] not in sensors:
        yield "sensor", _("Write one of these: %(choices)s.") % {"choices": ", ".join(sensors)}
    elif row["sensor"] and not sensors:
        yield "sensor", _("Only thermocouples and RTDs have a type.")
    if row["direction"] == "source" and row["function"] in functions.ALTERNATING:
        yield "direction", _("JJF(吉) 31 calibrates AC only as a measure function.")
    yield from _range(row, "mpe")


def _standard_range(row: Row, has_dials: bool) -> Found:
    yield from _range(row, "specification", "traceability", "stability")
    if not row["specification"] and not (has_dials and row["function"] == "resistance"):
        yield "specification", _("Fill this in.")
    if row["confidence"] and parse_confidence(row["confidence"]) is None:
        yield "confidence", _("Write it as k=2.58 or 99%, or leave it empty for a rectangular distribution.")
    if not 1 <= Decimal(row["traceability_k"]) <= 6:
        yield "traceability_k", _("A coverage factor lies between 1 and 6.")
    alternating = row["function"] in functions.ALTERNATING
    for key in ("from_hz", "to_hz"):
        if bool(row[key]) != alternating:
            yield key, _("AC ranges have a band of frequencies, and others have none.")
    if row["from_hz"] and row["to_hz"] and Decimal(row["from_hz"]) > Decimal(row["to_hz"]):
        yield "to_hz", _("It must be above the lower limit.")


def _dial(row: Row) -> Found:
    if Decimal(row["step"]).normalize().as_tuple().digits != (1,):
        yield "step", _("A dial's step is a power of ten, such as 0.01 or 100.")
    if Decimal(row["percent"]) > 100:
        yield "percent", _("It must be between 0 and 100.")
