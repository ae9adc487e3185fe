"""Telling from its content what kind of file this is, and opening it as sheets."""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Protocol

from lims.core.messages import Message
from lims.core.tables import limits
from lims.core.tables.archives import ZIP_MARK, is_workbook, open_zip
from lims.core.tables.decoding import decode, not_a_table
from lims.core.tables.delimited import Sheet, printable, sheet_from_text
from lims.core.tables.errors import Answers, TableError


class BinaryFile(Protocol):
    def read(self, size: int, /) -> bytes: ...


#: A file's bytes, an open binary file (an upload), or pasted text. Never a path.
Source = bytes | str | BinaryFile

# A compound file, or the bare record stream of Excel 2 to 8 that some loggers' software writes.
_XLS = re.compile(rb"\xd0\xcf\x11\xe0|\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00")
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|!--|html|head|meta|body|style|table|workbook)", re.IGNORECASE)
_OTHER = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"Rar!", b"7z\xbc\xaf", b"\x1f\x8b", b"{\\rtf")
_SECONDS = 120


def read_sheets(source: Source, answers: Answers | None = None) -> list[Sheet]:
    """The sheets that have something in them: one for text, the visible ones for a workbook."""
    if isinstance(source, str):
        limits.check_size(len(source))
        sheets = [sheet_from_text(source.encode(errors="replace").decode())]
    else:
        sheets = _open(bytes_of(source), answers or {})
    if not (sheets := [sheet for sheet in sheets if next(sheet.rows(), None)]):
        raise TableError(Message("The file is empty."))
    return sheets


def bytes_of(source: bytes | BinaryFile) -> bytes:
    """A file's whole content, from its start, so that an upload can be read again after a question."""
    if not isinstance(source, bytes):
        limits.check_size(getattr(source, "size", None) or 0)
        if getattr(source, "seekable", bool)():
            source.seek(0)  # type: ignore[attr-defined]
        source = source.read(limits.MAX_BYTES + 1)
    limits.check_size(len(source))
    return source


def _open(data: bytes, answers: Answers) -> list[Sheet]:
    if data.startswith(ZIP_MARK):
        with open_zip(data) as archive:
            if not is_workbook(archive):
                raise TableError(Message("This is a zip archive or a document, not a table."))
            unpacked = sum(entry.file_size for entry in archive.infolist())
        return _convert("xlsx", data, unpacked)
    if _XLS.match(data):
        return _convert("xls", data, 4 * len(data))
    if data.startswith(_OTHER):
        raise not_a_table()
    text = decode(data, answers)
    if _MARKUP.match(text):
        return _convert("markup", text.encode(), len(data))
    return [sheet_from_text(text)]


def _convert(kind: str, data: bytes, size: int) -> list[Sheet]:
    """Workbook parsers run in a process of their own, with memory in proportion to the file.

    A damaged workbook, or one with a stray cell in a far corner, makes them abort or ask for gigabytes.
    """
    settings = [300 * limits.MB + 6 * size, limits.MAX_ROWS, limits.MAX_COLUMNS, limits.MAX_CELLS]
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbooks.py")), kind, *map(str, settings)]
    try:
        output = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS, check=True).stdout
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired) as error:
        raise TableError(
            Message(
                "The workbook cannot be read. It is damaged, has a password, or has cells far outside its table. "
                "Save the table again as XLSX or CSV."
            )
        ) from error
    if (sheets := json.loads(output)) is None:
        raise limits.too_many_cells()
    if not sheets and kind == "markup":
        raise not_a_table()
    return [Sheet(name, printable(text), ",", from_workbook=True) for name, text in sheets]
