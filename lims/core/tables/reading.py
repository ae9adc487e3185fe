"""Finding a table with known columns among titles, totals and other sheets, and reading its rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice, takewhile

from lims.core.messages import Message
from lims.core.tables.columns import Column, fold, match_headings, split_heading
from lims.core.tables.dates import settle_dates, split_stamp
from lims.core.tables.delimited import Cells, Sheet
from lims.core.tables.errors import Answers, Option, TableError, ask, excerpt
from lims.core.tables.figures import plain_numbers
from lims.core.tables.sources import Source, read_sheets

_HEADER_WITHIN = 200
_TOTAL = re.compile(r"(合 *计|总 *计|小 *计|sub-?total|grand total) *[:：]?", re.IGNORECASE)
_STATISTIC = re.compile(r"(total|sum|count|average|mean|max|min|平均值?|最[大小]值|汇总) *[:：]?", re.IGNORECASE)
_FOOTER = re.compile(
    r"(共|合计|总计)[:： ]*\d+ *[条行项台家个件]|第 *\d+ *页|page \d+|\d+ (rows|records)"
    r"|(generated|exported|printed) (on|at|by)"
    r"|(备?注|说明|制表人?|填表人|审核人?|(导出|打印|制表)(时间|日期|人)) *[:：]"
    r"|(notes?|source|total|exported|generated) *:",
    re.IGNORECASE,
)
_UNIT = re.compile(r"[(（\[].{0,10}[)）\]]|℃|℉|°[CF]|mK|%(RH)?|[mµμk]?[VΩ]|mA|k?Hz|单位|units?|[-—/]", re.IGNORECASE)
_UNIT_ABOVE = re.compile(r"(?:单位|\bunits?) *[:：] *([^\s()（）\[\],，;；]+)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Row:
    #: As a spreadsheet numbers it, for messages.
    number: int
    #: By key, for every column asked for. It is "" where the cell is empty or the table lacks the column.
    values: dict[str, str]


@dataclass(frozen=True)
class Table:
    sheet: str
    #: The columns that the table has: each key, and its heading as written.
    headings: dict[str, str]
    rows: list[Row]
    #: Columns and rows that were left out, for the person to see.
    warnings: list[Message]
    #: By key, whatever the file says of a column's unit, for a caller that learns the right one from each row.
    units: dict[str, list[str]] = field(default_factory=dict)


@dataclass(frozen=True)
class _Header:
    sheet: Sheet
    number: int
    cells: Cells
    found: dict[str, list[int]]


def read(
    source: Source, columns: Sequence[Column], *, answers: Answers | None = None, header_optional: bool = False
) -> Table:
    """The rows under the header that names these columns.

    With `header_optional`, a block without any heading is taken to have the columns in the order given.
    May ask `encoding`, `sheet`, `column:<key>`, `decimal` and `date_order`.
    """
    answers = answers or {}
    header = _choose_header(read_sheets(source, answers), columns, answers, header_optional)
    places = {column.key: _place(header, column, answers) for column in columns if column.key in header.found}
    body, warnings = _body(header)
    units = body.pop(0)[1] if body and all(_UNIT.fullmatch(cell) for cell in body[0][1] if cell) else []
    stated = _stated_units(header, units, places)
    for column in columns:
        _check_unit(column, *stated.get(column.key, ()))
    if not body:
        raise TableError(Message("The table has headings but no rows."))
    if unused := [excerpt(cell) for place, cell in enumerate(header.cells) if cell and place not in places.values()]:
        warnings.insert(0, Message("These columns are not used: %(names)s.", names=", ".join(unused[:20])))

    blank = {column.key: "" for column in columns}
    rows = [Row(number, blank | {key: _at(cells, at) for key, at in places.items()}) for number, cells in body]
    rows = [row for row in rows if any(row.values.values())]
    _normalise(rows, columns, answers)
    return Table(header.sheet.name, {key: _at(header.cells, at) for key, at in places.items()}, rows, warnings, stated)


def _at(cells: Cells, place: int) -> str:
    return cells[place] if place < len(cells) else ""


def _choose_header(sheets: list[Sheet], columns: Sequence[Column], answers: Answers, optional: bool) -> _Header:
    required = {column.key for column in columns if column.required}

    def merit(header: _Header) -> tuple[bool, int]:
        return required <= set(header.found), len(header.found)

    headers = [
        max(
            (
                _Header(sheet, n, cells, match_headings(cells, columns))
                for n, cells in islice(sheet.rows(), _HEADER_WITHIN)
            ),
            key=merit,
        )
        for sheet in sheets
    ]
    best = max(headers, key=merit)
    if optional and not best.found:
        positions = {column.key: [place] for place, column in enumerate(columns)}
        headers = [_Header(sheet, 0, [""] * len(columns), positions) for sheet in sheets]
    elif not best.found or not required <= set(best.found):
        missing = [c.label for c in columns if c.key not in best.found and (c.required or not required)]
        raise TableError(Message("No header row has these columns: %(names)s.", names=", ".join(missing)))
    fitting = [
        header
        for header in headers
        if merit(header)[0]
        and (len(header.found) > 1 or len(header.found) == len(best.found))
        and any(number > header.number for number, _ in header.sheet.rows())
    ]
    if len(fitting) < 2:
        return fitting[0] if fitting else best
    name = ask_sheet(answers, [Option(header.sheet.name, header.sheet.name) for header in fitting])
    return next(header for header in fitting if header.sheet.name == name)


def ask_sheet(answers: Answers, options: list[Option]) -> str:
    return ask(answers, "sheet", Message("Several sheets have such a table. Which one should be read?"), options)


def column_option(place: int, heading: str) -> Option:
    label = Message("Column %(number)s: %(heading)s", number=place + 1, heading=excerpt(heading))
    return Option(str(place + 1), label)


def _place(header: _Header, column: Column, answers: Answers) -> int:
    places = header.found[column.key]
    if len(places) == 1:
        return places[0]
    question = Message("Several columns could be “%(name)s”. Which one is it?", name=column.label)
    options = [column_option(place, header.cells[place]) for place in places]
    return int(ask(answers, f"column:{column.key}", question, options)) - 1


def _stated_units(header: _Header, units: Cells, places: dict[str, int]) -> dict[str, list[str]]:
    """A column's heading and the row of units speak for it. If neither does, a line above does: 单位：mK."""
    above = takewhile(lambda row: row[0] < header.number, header.sheet.rows())
    # 单位 also means an organisation, so only what is plainly a unit counts.
    general = [unit for _, cells in above for unit in _UNIT_ABOVE.findall(" ".join(cells)) if _UNIT.fullmatch(unit)]
    return {
        key: [unit for unit in (split_heading(_at(header.cells, at))[1], _at(units, at)) if unit] or general[-1:]
        for key, at in places.items()
    }


def _check_unit(column: Column, *stated: str) -> None:
    for unit in stated:
        if not column.accepts_unit(unit):
            raise TableError(
                Message(
                    "The column “%(name)s” is in %(stated)s, but must be in %(unit)s.",
                    name=column.label,
                    stated=unit,
                    unit=column.unit,
                )
            )


def _body(header: _Header) -> tuple[list[tuple[int, Cells]], list[Message]]:
    """The rows below the header, without repeated headers, totals and closing remarks."""
    body: list[tuple[int, Cells]] = []
    left_out: list[tuple[int, Cells]] = []
    first, folded = fold(_at(header.cells, 0)), [fold(cell) for cell in header.cells]
    for number, cells in header.sheet.rows():
        if number <= header.number or (header.number and fold(cells[0]) == first and [*map(fold, cells)] == folded):
            continue
        (left_out if _TOTAL.fullmatch(next(filter(None, cells))) else body).append((number, cells))
    while body and _is_footer(body[-1][1]):
        left_out.append(body.pop())
    # Beside a sheet's table there may be notes. In text, or without headings, extra cells mean that others moved.
    if not header.number or not (header.sheet.from_workbook or header.sheet.separator == "\t"):
        for number, cells in body:
            if len(cells) > len(header.cells):
                raise too_wide(number)
    return body, [
        Message(
            "Row %(row)s is left out as a total or a remark: %(text)s", row=n, text=excerpt(" ".join(cells).strip())
        )
        for n, cells in sorted(left_out)[:50]
    ]


def too_wide(row: int) -> TableError:
    return TableError(
        Message("Row %(row)s has more cells than the table has columns. Is there a separator inside a cell?", row=row)
    )


def _is_footer(cells: Cells) -> bool:
    first, *others = filter(None, cells)
    if _STATISTIC.fullmatch(first):
        return not any(character.isalpha() for cell in others for character in cell)
    return bool(_FOOTER.match(first))


def _normalise(rows: list[Row], columns: Sequence[Column], answers: Answers) -> None:
    for kind in ("number", "date"):
        keys = [column.key for column in columns if column.kind == kind]
        cells = dict.fromkeys(row.values[key] for row in rows for key in keys)
        if kind == "number":
            plain = plain_numbers(cells, answers)
        else:
            days = {cell: split_stamp(cell).day for cell in cells}
            dates, _ = settle_dates(days.values(), answers)
            plain = {cell: dates[day].isoformat() for cell, day in days.items() if day in dates}
        for row in rows:
            for key in keys:
                row.values[key] = plain.get(row.values[key], row.values[key])
