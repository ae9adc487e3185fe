"""A program that turns a workbook on standard input into JSON: [[sheet name, CSV text], …], or null past the limits.

`sources.py` runs it. It imports nothing of the project, and only the parser that it needs, so that it starts quickly.
"""

import csv
import io
import json
import math
import re
import sys
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from ctypes import c_float
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import Any

Rows = Iterable[list[str]]
Sheets = Iterator[tuple[str, Rows]]

# Formats under which the stored number is not what a person sees: 000123 and 0.5%.
_TELLING_FORMAT = re.compile(rb'formatCode="(00+|[^"]*%[^"]*)"|<xf [^>]*numFmtId="(9|10)"')
# In a format, a % that is quoted, escaped or only lends its width does not scale the number.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_SMALL = 20_000_000


class TooLarge(Exception):
    pass


def cell_text(value: Any, number_format: str = "") -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _number_text(value, number_format)
    if isinstance(value, timedelta) and timedelta(0) <= value < timedelta(days=1):
        value = (datetime.min + value).time()
    if isinstance(value, datetime | time):
        return value.isoformat(timespec="milliseconds").removesuffix(".000").replace("T", " ")
    return "" if value is None else str(value)


def _number_text(value: float, number_format: str) -> str:
    if "%" in number_format and "%" in _LITERAL.sub("", number_format):
        return _number_text(value * 100, "") + "%"
    if abs(value) < 1e15 and value == int(value):
        return str(int(value)).zfill(0 if number_format.strip("0") else len(number_format))
    text = f"{value:.15g}"
    if len(text) > 14 and abs(value) < 1e4 and math.isclose(c_float(value).value, value, rel_tol=1e-14):
        text = f"{value:.7g}"  # Single precision, as loggers store it: 21.2000007629395 was 21.2.
    return f"{Decimal(text):f}" if "e-" in text else text


def xlsx_sheets(data: bytes) -> Sheets:
    """Calamine is several times faster, but openpyxl also tells number formats and error values."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [entry for entry in archive.infolist() if entry.filename.endswith(".xml")]
        small = sum(entry.file_size for entry in parts) < _SMALL
        telling = any(
            _TELLING_FORMAT.search(archive.read(entry))
            if entry.filename == "xl/styles.xml"
            else small and b' t="e"' in archive.read(entry)
            for entry in parts
        )
    return _with_openpyxl(data) if telling else _with_calamine(data)


def _with_calamine(data: bytes) -> Sheets:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
            sheet = book.get_sheet_by_name(about.name)
            if sheet.start is not None:
                margin = [""] * sheet.start[1]
                yield about.name, (margin + [cell_text(value) for value in row] for row in sheet.iter_rows())


def _with_openpyxl(data: bytes) -> Sheets:
    sys.modules["numpy"] = None  # type: ignore[assignment]  # Optional there, and its threads reserve much memory.
    from openpyxl import load_workbook
    from openpyxl.utils.escape import unescape

    for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # Many programs state them wrongly.
            rows = ([unescape(cell_text(c.value, c.number_format or "")) for c in row] for row in sheet.iter_rows())
            yield sheet.title, rows


def xls_sheets(data: bytes) -> Sheets:
    import xlrd

    options = {"file_contents": data, "logfile": sys.stderr, "ragged_rows": True, "ignore_workbook_corruption": True}
    book = xlrd.open_workbook(formatting_info=data.startswith(b"\xd0\xcf"), **options)
    if book.biff_version < 80 and book.codepage is None:
        with suppress(UnicodeDecodeError):
            book = xlrd.open_workbook(encoding_override="gb18030", **options)

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return cell_text(moment.time() if cell.value < 1 else moment)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return cell_text(bool(cell.value))
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key) if book.formatting_info else None
        return cell_text(cell.value, getattr(style, "format_str", None) or "")

    for sheet in book.sheets():
        if not sheet.visibility:
            yield sheet.name, ([text(cell) for cell in row] for row in sheet.get_rows())


def markup_sheets(data: bytes) -> Sheets:
    """HTML tables and Excel 2003 XML, which many programs save under the name .xls."""
    from lxml import etree

    # The HTML parser reads both, and knows no external entities.
    kinds = ("tr", "row", "ss:row", "worksheet", "ss:worksheet")
    rows: list[list[str]] = []
    for _, element in etree.iterparse(io.BytesIO(data), html=True, encoding="utf-8", tag=kinds):
        if element.tag.endswith("worksheet"):
            yield element.get("ss:name", ""), rows
            rows = []
            continue
        cells: list[str] = []
        for cell in element.iterchildren("td", "th", "cell", "ss:cell"):
            cells += [""] * (int(cell.get("ss:index", 0)) - 1 - len(cells))
            cells.append(" ".join("".join(cell.itertext()).split()))
            cells += [""] * (int(cell.get("colspan") or 1) - 1 + int(cell.get("ss:mergeacross", 0)))
        rows.append(cells)
        element.clear()
    if rows:
        yield "", rows


def as_csv(sheets: Sheets, max_rows: int, max_columns: int, max_cells: int) -> Iterator[tuple[str, str]]:
    cells = 0
    for name, rows in sheets:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        for number, row in enumerate(rows, 1):
            while row and not row[-1]:
                row.pop()
            cells += len(row)
            if row and (number > max_rows or len(row) > max_columns or cells > max_cells):
                raise TooLarge
            writer.writerow([cell.replace("\r\n", "\n").replace("\r", "\n") for cell in row])
        yield name, re.sub("[\ud800-\udfff]", "\ufffd", text.getvalue())


def main(kind: str, memory: int, *limits: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # Not every system has these limits.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    read = {"xlsx": xlsx_sheets, "xls": xls_sheets, "markup": markup_sheets}[kind]
    try:
        sheets = list(as_csv(read(sys.stdin.buffer.read()), *limits))
    except TooLarge:
        sheets = None
    json.dump(sheets, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
