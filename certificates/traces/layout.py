"""Finding the table of readings in a sheet: the longest run of rows with a time, and the headings above it."""

from dataclasses import dataclass, field
from itertools import islice

from certificates.traces import vocabulary as words
from lims.core.tables import Option, Sheet
from lims.core.tables.columns import fold
from lims.core.tables.dates import possible_dates, split_stamp
from lims.core.tables.reading import column_option

Cells = list[str]
Row = tuple[int, Cells]

_HEAD_ROWS, _HEAD_CELLS = 1500, 50_000


@dataclass
class Block:
    """A table, as far as the head of its sheet shows it."""

    sheet: Sheet
    #: The rows before its first time, back to the top of the sheet: preamble and header.
    above: list[Row]
    #: The rows of its header, as written, and each column's heading put together from them.
    header: list[Cells]
    headings: list[str]
    rows: list[Row] = field(default_factory=list)
    #: How many of the rows have a reading.
    weight: int = 0

    def column(self, place: int) -> list[str]:
        return [cell for _, cells in self.rows if (cell := at(cells, place))]

    def option(self, place: int) -> Option:
        """A column as a question offers it: by its heading, or else by its first cell."""
        return column_option(place, self.headings[place] or at(self.column(place), 0))

    def has_header_row(self, cells: Cells) -> bool:
        return any([*map(fold, cells)] == [*map(fold, row)] for row in self.header)


def at(cells: Cells, place: int | None) -> str:
    return cells[place] if place is not None and place < len(cells) else ""


def time_parts(cell: str) -> tuple[bool, bool]:
    """Whether a cell has a date, and whether it has a time of day."""
    day, milliseconds = split_stamp(cell)
    if day and not possible_dates(day):
        return False, False
    return bool(day), milliseconds is not None


def is_header(cells: Cells, time_place: int) -> bool:
    return bool(words.TIME.search(at(cells, time_place))) and sum(map(bool, cells)) > 1


def find_blocks(sheet: Sheet) -> list[Block]:
    """The tables with readings that begin in the head of the sheet, longest first."""
    blocks: list[Block] = []
    seen: list[Row] = []
    gap: list[Row] = []
    budget = _HEAD_CELLS
    for row in islice(sheet.rows(), _HEAD_ROWS):
        cells = row[1]
        if (budget := budget - len(cells)) < 0:
            break
        places = [place for place, cell in enumerate(cells) if len(cell) > 3 and any(time_parts(cell))]
        if not places:
            gap.append(row)
        else:
            numbers = [
                p for p, cell in enumerate(cells) if p not in places and words.parse_reading(cell).kind != "text"
            ]
            if not blocks or gap:
                header, certain = _find_header(gap, places, numbers)
                if not blocks or _begins_anew(blocks[-1], header, certain):
                    blocks.append(Block(sheet, list(seen), header, _headings(header)))
            blocks[-1].rows.append(row)
            blocks[-1].weight += bool(numbers)
            gap = []
        seen.append(row)
    for block in blocks:
        block.headings += [""] * (max(len(cells) for _, cells in block.rows) - len(block.headings))
    return sorted((block for block in blocks if block.weight), key=lambda block: -block.weight)


def _begins_anew(current: Block, header: list[Cells], certain: bool) -> bool:
    if certain:
        return not all(map(current.has_header_row, header))
    return not current.weight or (bool(header) and not current.header and current.weight < 3)


def _find_header(gap: list[Row], times: list[int], numbers: list[int]) -> tuple[list[Cells], bool]:
    """The header's rows among those just above a time, and whether one of them heads that column as a time."""
    near = gap[-5:]
    named = [i for i, (_, cells) in enumerate(near) if any(is_header(cells, place) for place in times)]
    wide = [
        i
        for i, (_, cells) in enumerate(near)
        if len(cells) > max(times + numbers)
        and sum(map(bool, cells)) > 1
        and not any(words.parse_reading(cell).kind == "number" for cell in cells)
        and not all(words.is_unit(at(cells, place)) for place in numbers)
    ]
    if not (named or wide):
        return [], False
    index = (named or wide)[-1]
    number, main = near[index]
    below = [
        cells
        for _, cells in near[index + 1 :]
        if any(words.is_unit(cell) for cell in cells) or (len(cells) > 1 and not any(at(cells, p) for p in times))
    ]
    header = [main, *below]
    if index and near[index - 1][0] == number - 1 and len(upper := near[index - 1][1]) > 1:
        names = [fold(at(_headings(header), place)) for place in numbers]
        if len(set(names)) < len(names) or not upper[0] or any(is_header(upper, place) for place in times):
            header.insert(0, upper)
    return header, bool(named)


def _headings(header: list[Cells]) -> list[str]:
    width = max(map(len, header), default=0)
    columns: list[list[str]] = [[] for _ in range(width)]
    for tier, cells in enumerate(header):
        group = ""
        for place in range(width):
            cell = at(cells, place)
            # A merged cell over several columns is stored in the first of them.
            if tier == 0 and len(header) > 1 and not words.is_unit(at(header[1], place)) and at(header[1], place):
                cell = group = cell or group
            if cell.strip("-—/") and cell not in columns[place]:
                columns[place].append(f"({cell})" if words.is_unit(cell) and len(cell) < 5 and tier else cell)
    return [" ".join(parts)[:200] for parts in columns]
