"""Where an export states its units, apart from the values themselves: headings, columns of their own, the preamble."""

import re
from functools import cached_property

from certificates.traces import vocabulary as words
from certificates.traces.layout import Block, at
from certificates.traces.vocabulary import StatedUnit


def mostly(flags: list[bool]) -> bool:
    return 2 * sum(flags) > len(flags)


class Units:
    def __init__(self, block: Block) -> None:
        self.block = block

    def of_column(self, place: int) -> StatedUnit | None:
        """The unit that the heading, or else the first rows, give a column."""
        if unit := words.unit_in(self.block.headings[place]):
            return unit
        stated = {words.parse_reading(cell).unit for cell in self.block.column(place)} - {None}
        if not stated and (beside := self.column_for(place)) is not None:
            stated = {words.unit_in(cell) for cell in set(self.block.column(beside))}
        return next((unit for unit in ("℃", "°F", "other") if unit in stated), None)

    def column_for(self, place: int) -> int | None:
        """The column that holds this one's units, row by row."""
        columns = self._unit_columns
        if not columns or words.unit_in(self.block.headings[place]):
            return None
        if len(columns) == 1 and not self._is_foreign(columns[0]):
            return columns[0]
        beside = place + 1 if self.holds_values(columns[0] - 1) else place - 1
        return beside if beside in columns else None

    def holds_values(self, place: int) -> bool:
        """Whether a column is of numbers that do more than count the rows."""
        cells = self.block.column(place) if place >= 0 else []
        return mostly([words.parse_reading(cell).kind != "text" for cell in cells]) and not self.counts(place)

    def counts(self, place: int) -> bool:
        heading = self.block.headings[place]
        if words.TEMPERATURE.search(heading) or words.MEASUREMENT.search(heading) or words.unit_in(heading):
            return False
        cells = self.block.column(place)[:20]
        figures = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 10]
        steps = [abs(figures[i + 1] - figures[i]) == 1 for i in range(len(figures) - 1)]
        return 2 * len(figures) > len(cells) and (mostly(steps) or figures == [1])

    @cached_property
    def of_preamble(self) -> StatedUnit | None:
        """The unit of a line such as "单位: ℃"."""
        found = set()
        for _, cells in self.block.above:
            for place, cell in enumerate(cells):
                label, _, rest = re.sub("[：=]", ":", cell).partition(":")
                if words.UNIT_LABEL.match(label):
                    found |= {words.unit_in(rest or at(cells, place + 1))}
        found &= {"℃", "°F"}
        return found.pop() if len(found) == 1 else None

    @cached_property
    def _unit_columns(self) -> list[int]:
        places = range(len(self.block.headings))
        return [place for place in places if mostly([words.is_unit(cell) for cell in self.block.column(place)[:50]])]

    def _is_foreign(self, place: int) -> bool:
        return all(words.unit_in(cell) == "other" for cell in set(self.block.column(place)))
