"""Exports as CSV and XLSX, in which text stays text.

A cell may be None, a number, a date, a datetime (written as its wall clock shows it) or anything that `str` takes.
"""

import codecs
import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice
from typing import IO, Any

from lims.core.numbers import decimals

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_STARTS_FORMULA = tuple("=+-@＝＋－＠'")
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9]\d{0,10})(\.\d+)?|\d{4}-\d\d-\d\d( [\d:]+)?")
# What Excel would change: 007, twelve digits or more, 1E5, 3-12.
_LOOKS_NUMERIC = re.compile(r"\d[\d.:/ -]*([eE][+-]?\d+)?")


def write_csv(header: Sequence[object], rows: Iterable[Sequence[object]]) -> bytes:
    save_csv(file := io.BytesIO(), header, rows)
    return file.getvalue()


def save_csv(file: IO[bytes], header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    """UTF-8 with a byte-order mark, without which Chinese Excel assumes GBK."""
    text = codecs.getwriter("utf-8-sig")(file)
    csv.writer(text).writerows([_csv_cell(value) for value in row] for row in chain([header], rows))


def write_xlsx(header: Sequence[object], rows: Iterable[Sequence[object]], *, title: str = "Sheet1") -> bytes:
    save_xlsx(file := io.BytesIO(), header, rows, title=title)
    return file.getvalue()


def save_xlsx(file: IO[bytes], header: Sequence[object], rows: Iterable[Sequence[object]], *, title: str) -> None:
    """One sheet under a frozen header. Empty cells are formatted as text, so a blank template keeps typed zeros."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]'\s]+", " ", writable(title))[:31].strip() or "Sheet1")
    rows = iter(rows)
    first = list(islice(rows, 200))
    for place in range(len(header)):
        widest = max(_width(row[place]) for row in (header, *first) if place < len(row))
        dimension = sheet.column_dimensions[get_column_letter(place + 1)]
        dimension.width, dimension.number_format = min(max(widest + 3, 12), 60), "@"
    sheet.freeze_panes = "A2"
    headings = [_xlsx_cell(sheet, writable(heading)) for heading in header]
    for cell in headings:
        cell.font = Font(bold=True)
    sheet.append(headings)
    for row in chain(first, rows):
        sheet.append([None if value is None else _xlsx_cell(sheet, value) for value in row])
    book.save(file)


def writable(value: object) -> str:
    """A cell's text, without the characters that a spreadsheet cannot hold."""
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}"
    if isinstance(value, Decimal):
        return f"{value:f}"
    return "" if value is None else _UNWRITABLE.sub("", str(value)).replace("\r\n", "\n").replace("\r", "\n")


def _is_number(value: object) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool) and math.isfinite(value)


def _csv_cell(value: object) -> str:
    text = writable(value).strip()
    if _is_number(value) or _PLAIN_NUMBER.fullmatch(text):
        return text
    if text.startswith(_STARTS_FORMULA):
        return "'" + text
    # A closing tab does not show, and makes Excel keep the cell as text.
    return text + "\t" if _LOOKS_NUMERIC.fullmatch(text) else text


def _xlsx_cell(sheet: Any, value: object) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if isinstance(value, date):
        return WriteOnlyCell(sheet, value.replace(tzinfo=None, microsecond=0) if isinstance(value, datetime) else value)
    if _is_number(value):
        cell = WriteOnlyCell(sheet, value)
        places = decimals(value) if isinstance(value, Decimal) else 0
        cell.number_format = "0." + "0" * min(places, 30) if places else "General"
        return cell
    # Excel reads _x0041_ as an escape for "A".
    cell = WriteOnlyCell(sheet, re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", writable(value)))
    cell.data_type, cell.number_format = "s", "@"
    return cell


def _width(value: object) -> int:
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in writable(value)[:60])
