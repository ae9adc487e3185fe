"""One pass over a table's rows, gathering times and readings and noting what is left out."""

import re
from array import array
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal

from certificates.traces import vocabulary as words
from certificates.traces.layout import Block, Cells, at, is_header
from certificates.traces.mapping import ChannelMapping, Mapping
from certificates.traces.stated_units import Units, mostly
from certificates.traces.vocabulary import StatedUnit
from lims.core.messages import Message
from lims.core.tables import Answers, Option, TableError
from lims.core.tables.dates import DAY_MS, possible_dates, split_stamp
from lims.core.tables.errors import ask, excerpt
from lims.core.tables.limits import MAX_COLUMNS
from lims.core.tables.reading import too_wide

_FRACTION = re.compile(r"0([.,]\d+)?")
_HALF_OF_DAY = re.compile(r"[ap]\.?m\.?|[上下]午", re.IGNORECASE)
_INTEGER = re.compile(r"[-+−]?\d+")


@dataclass
class Tally:
    """How often something was left out, with the first few rows and the first cell."""

    count: int = 0
    rows: list[int] = field(default_factory=list)
    example: str = ""

    def add(self, row: int, cell: str) -> None:
        self.count += 1
        if self.count <= 5:
            self.rows.append(row)
            self.example = self.example or excerpt(cell)

    def params(self) -> dict[str, object]:
        rows = ", ".join(map(str, self.rows)) + ("…" if self.count > len(self.rows) else "")
        return {"count": self.count, "rows": rows, "example": self.example}


@dataclass
class Series:
    """A channel in the making. `entries` index the collector's rows."""

    mapped: ChannelMapping
    entries: "array[int]" = field(default_factory=lambda: array("i"))
    values: list[str] = field(default_factory=list)
    units: set[StatedUnit | None] = field(default_factory=set)
    left_out: dict[Literal["overload", "text"], Tally] = field(default_factory=lambda: defaultdict(Tally))


class Collector:
    def __init__(self, mapping: Mapping, answers: Answers) -> None:
        self.mapping, self.answers = mapping, answers
        #: For each row with a time: its number, its day (an index into `days`) and its time of day.
        self.numbers, self.day_indexes, self.milliseconds = array("i"), array("i"), array("i")
        self.days: dict[str, int] = {}
        self.series: dict[tuple[int, str], Series] = {}
        self.timeless, self.gapped = Tally(), Tally()
        #: Where other tables of readings begin, and a last row that may be cut short.
        self.other_tables: list[int] = []
        self.cut_short: int | None = None
        self._day = ""

    def collect(self, block: Block) -> None:
        mapping, units = self.mapping, Units(block)
        channels = [(index, c, c.column, units.column_for(c.column)) for index, c in enumerate(mapping.channels)]
        labelled = 0 not in {mapping.time_column, mapping.date_column, *(c.column for c in mapping.channels)}
        counted = labelled and units.counts(0)
        width = max(map(len, block.header)) if block.header and _may_split_cells(block) else MAX_COLUMNS
        least, half = _least_width(block, units, mapping), _half_of_day_column(block, mapping.time_column)
        first, new_header, hidden = block.rows[0][0], 0, _may_hide_commas(block, mapping)
        for number, cells in block.sheet.rows():
            if number < first:
                continue
            stamp = self._stamp(cells, half)
            label = cells[0]
            # A summary such as "Highest, 2026-03-09 10:00, 60.3" looks like a reading but for its first cell.
            if labelled and not label.isdecimal() and (words.SUMMARY.match(label) or (counted and label[:1].isalpha())):
                stamp = None
            elif stamp is None and self._has_reading(cells) and not words.SUMMARY.match(label or at(cells, 1)):
                self.timeless.add(number, at(cells, mapping.time_column) or label)
            if stamp is None:
                if is_header(cells, mapping.time_column):
                    new_header = 0 if block.has_header_row(cells) else number
                continue
            if new_header:
                if not self._has_reading(cells):
                    continue
                self.other_tables.append(new_header)
                return
            if len(cells) > width:
                cells = self._mend(number, cells, width)
            elif hidden and (split := self._split_places(cells)):
                cells = self._join(number, cells, split[0])
            if len(cells) < least and self._has_reading(cells):
                self.gapped.add(number, "")
                continue
            self._add(number, stamp, cells, channels)
        if not block.sheet.from_workbook and not block.sheet.text.endswith("\n"):
            self._drop_cut_reading(len(cells) - 1, number)

    def _add(
        self,
        number: int,
        stamp: tuple[str, int],
        cells: Cells,
        channels: list[tuple[int, ChannelMapping, int, int | None]],
    ) -> None:
        entry, whose = len(self.numbers), at(cells, self.mapping.channel_column)
        self.numbers.append(number)
        self.day_indexes.append(self.days.setdefault(stamp[0], len(self.days)))
        self.milliseconds.append(stamp[1])
        for index, mapped, place, unit_place in channels:
            if place >= len(cells) or not (cell := cells[place]):
                continue
            kind, value, unit = words.parse_reading(cell)
            if unit is None and unit_place is not None:
                unit = words.unit_in(at(cells, unit_place))
            if unit == "other":
                continue
            if (series := self.series.get((index, whose))) is None:
                if len(self.series) >= MAX_COLUMNS:
                    raise TableError(Message("The file has more than %(limit)s channels.", limit=MAX_COLUMNS))
                series = self.series[index, whose] = Series(mapped)
            if kind == "number":
                series.entries.append(entry)
                series.values.append(value)
                series.units.add(unit)
            else:
                series.left_out[kind].add(number, cell)

    def _stamp(self, cells: Cells, half: int | None) -> tuple[str, int] | None:
        cell = at(cells, self.mapping.time_column)
        if half is not None and ":" in cell and not _HALF_OF_DAY.search(cell):
            cell = f"{cell} {at(cells, half)}"
        day, milliseconds = split_stamp(cell)
        if self.mapping.date_column is None:
            milliseconds = milliseconds or 0  # Spreadsheets and .NET leave out the time at midnight.
        else:
            if milliseconds is None and _FRACTION.fullmatch(cell):
                milliseconds = round(float(cell.replace(",", ".")) * DAY_MS / 1000) * 1000
            # A date may be written only where it changes.
            day = split_stamp(date).day if (date := at(cells, self.mapping.date_column)) else self._day
            self._day = day if milliseconds is not None else self._day
        return (day, milliseconds) if milliseconds is not None and (day in self.days or possible_dates(day)) else None

    def _has_reading(self, cells: Cells) -> bool:
        return any(words.parse_reading(at(cells, c.column)).kind == "number" for c in self.mapping.channels)

    def _mend(self, number: int, cells: Cells, width: int) -> Cells:
        """A row wider than its header, as when a decimal comma was written among separating commas: 22,5."""
        places = [channel.column for channel in self.mapping.channels]
        split = self._split_places(cells)
        if not split and all(words.parse_reading(at(cells, p)).kind != "text" or not at(cells, p) for p in places):
            return cells
        if split != [width - 1] or len(cells) != width + 1:
            raise too_wide(number)
        return self._join(number, cells, width - 1)

    def _split_places(self, cells: Cells) -> list[int]:
        """The channels whose cell and the next could be the halves of one number."""
        places = sorted(channel.column for channel in self.mapping.channels)
        return [p for p in places if _INTEGER.fullmatch(at(cells, p)) and at(cells, p + 1).isdecimal()]

    def _join(self, number: int, cells: Cells, place: int) -> Cells:
        whole, fraction = cells[place : place + 2]
        question = Message("Which number is “%(cell)s”?", cell=f"{whole},{fraction}")
        options = [Option("comma", f"{whole}.{fraction}"), Option("point", whole)]
        if ask(self.answers, "decimal", question, options) == "point":
            return cells
        if any(channel.column > place for channel in self.mapping.channels):  # Any of them may lack its decimals.
            raise too_wide(number)
        return [*cells[:place], f"{whole}.{fraction}", *cells[place + 2 :]]

    def _drop_cut_reading(self, place: int, number: int) -> None:
        """A file that stops in mid-line may end in "6" where "60.3" was meant."""
        for series in self.series.values():
            if series.mapped.column == place and len(series.values) > 5 and self.numbers[series.entries[-1]] == number:
                *earlier, last = (len(value.partition(".")[2]) for value in series.values[-200:])
                if last < min(earlier):
                    del series.values[-1], series.entries[-1]
                    self.cut_short = number


def _half_of_day_column(block: Block, time: int) -> int | None:
    """The column beside the time that says AM or PM, if there is one."""
    beside = (place for place in (time + 1, time - 1) if place >= 0)
    return next((p for p in beside if mostly([bool(_HALF_OF_DAY.fullmatch(c)) for c in block.column(p)])), None)


def _least_width(block: Block, units: Units, mapping: Mapping) -> int:
    """Among spaces an empty cell leaves no mark, so in a row with fewer cells a value may be its neighbour's."""
    if block.sheet.separator != " ":
        return 0
    channels = {channel.column for channel in mapping.channels}
    return max(
        (
            place + 1
            for place in range(len(block.headings))
            if units.holds_values(place)
            and (place in channels or mostly([place < len(cells) for _, cells in block.rows]))
        ),
        default=0,
    )


def _may_split_cells(block: Block) -> bool:
    return not block.sheet.from_workbook and block.sheet.separator in ", "


def _may_hide_commas(block: Block, mapping: Mapping) -> bool:
    """Whether rows have more commas than their header. A decimal comma may then hide behind an empty last column."""
    if block.sheet.from_workbook or block.sheet.separator != "," or not block.header:
        return False
    if any("." in cell for channel in mapping.channels for cell in block.column(channel.column)):
        return False
    widths = block.sheet.widths(block.rows[-1][0])
    header = max(widths[number - 1] for number, cells in block.above if cells in block.header)
    return any(widths[number - 1] > header for number, _ in block.rows)
