"""Delimited text: finding the separator, and streaming the rows. Workbooks are turned into this form too."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice

from lims.core.messages import Message
from lims.core.tables import limits
from lims.core.tables.errors import TableError

Cells = list[str]

_SEPARATORS = "\t;,|，"  # In order of preference.
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)
_QUOTED = re.compile(r'"[^"]*"')
# Exporters put a tab beside a comma to stop Excel from reading the cell as a number.
_GUARD_TAB = re.compile(r"^\t(?=[^\t]*,)|(?<=,)\t|\t(?=,)|\t$")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_SPACED_DECIMAL = re.compile(r"(?<= )[+-]?\d+,\d+(?= |$)")
_NUMERIC_WORD = re.compile(r"(?:^|\s)[-+−]?\d")
# In text that is set out with spaces, these spaces are inside a cell.
_INNER_SPACE = re.compile(
    r" (?=[(（\[]|[°℃℉%]|[AP]M\b|(?<=\d )[CF]\b|[上下]午|[温湿]度(?<=\d ..))|(?<=[上下]午) "
    r"|(?<=\d[-/.]\d\d) +(?=\d\d?:\d)|(?<=\d[-/.]\d) +(?=\d\d?:\d)|(?<=[-/.]\d{4}) +(?=\d\d?:\d)"
    r"|(?<=\bdate) +(?=time\b)|(?<=日期) +(?=时间)",
    re.IGNORECASE,
)
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u202a-\u202e\uffff]|\x1b\\[[0-9;]{0,20}m")
_BLANK = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\xa0\u202f]")
_PROTECTED = re.compile(r"""="([^"]*)"|'([-=+@＝＋－＠'].*|\d+)""", re.DOTALL)
_END = "\uffff"


@dataclass(frozen=True)
class Sheet:
    """A worksheet, or the whole of a text file. It holds text, not cells, so a long file takes little memory."""

    name: str
    text: str = field(repr=False)
    separator: str
    #: From a workbook: no separator can have split a cell, and numbers have lost their trailing zeros.
    from_workbook: bool = False

    def rows(self) -> Iterator[tuple[int, Cells]]:
        """Each row that is not empty, numbered as a spreadsheet would. Cells are trimmed; empty last ones dropped."""
        protected = not self.from_workbook and ("'" in self.text or '="' in self.text)
        number = 0
        try:
            for number, record in enumerate(self._records(), 1):
                if record and record[-1].endswith(_END):
                    if record == [_END]:
                        return
                    raise _open_quote(number)
                cells = [cell.strip() for cell in record]
                while cells and not cells[-1]:
                    cells.pop()
                if len(cells) > limits.MAX_COLUMNS:
                    raise limits.too_many_cells()
                if cells:
                    yield number, [_unprotect(cell) for cell in cells] if protected else cells
        except csv.Error:
            raise _open_quote(number + 1) from None

    def widths(self, count: int) -> list[int]:
        """How many cells each of the first rows has, empty last ones included."""
        return [len(record) for record in islice(self._records(), count)]

    def _records(self) -> Iterable[Cells]:
        lines = chain(_lines(self.text), [_END])
        if self.separator == " ":
            return map(_split_at_spaces, lines)
        return csv.reader(lines, delimiter=self.separator, skipinitialspace=True)


def sheet_from_text(text: str) -> Sheet:
    if max(text.count("\n"), text.count("\r") // 2) > limits.MAX_ROWS:
        raise limits.too_many_cells()
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "```" in text:
        text = _FENCE.sub("", text)
    if declared := _DECLARED.match(text):
        text = text[declared.end() - 1 :]
    separator = declared[1] if declared and declared[1] in _SEPARATORS else _find_separator(text)
    rows = text.count("\n")
    if rows > limits.MAX_ROWS or (separator != " " and rows + text.count(separator) > limits.MAX_CELLS):
        raise limits.too_many_cells()
    return Sheet("", printable(text), separator)


def printable(text: str) -> str:
    """Text without invisible marks, and with plain spaces for control characters and no-break spaces."""
    return _BLANK.sub(" ", _INVISIBLE.sub("", text))


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):  # In blocks, since StringIO takes four bytes for a character.
        end = start + limits.MAX_LINE_LENGTH
        if end < len(text) and not (end := text.rfind("\n", start, end) + 1):
            raise TableError(
                Message(
                    "Line %(line)s is longer than %(limit)s characters.",
                    line=text.count("\n", 0, start) + 1,
                    limit=f"{limits.MAX_LINE_LENGTH:,}",
                )
            )
        yield from io.StringIO(text[start:end])
        start = end


def _find_separator(text: str) -> str:
    """The separator that divides the most lines, leaving aside quoted text and decimal commas."""
    sample = _QUOTED.sub("x", "".join(islice((line[:2000] for line in _lines(text) if line.strip()), 500)))
    votes: Counter[str] = Counter()
    for raw in sample.split("\n"):
        line = _GUARD_TAB.sub("", raw) if "," in raw else raw
        line = _DECIMAL_COMMA.sub(".", line) if "\t" in line or ";" in line else line
        if "," not in (spaced := _SPACED_DECIMAL.sub("0", line)):
            line = spaced
        found = [separator for separator in _SEPARATORS if separator in line]
        votes.update(found or ([" "] if len(_NUMERIC_WORD.findall(line)) > 1 else []))
    votes["\t"] *= 2  # Unlike commas and semicolons, tabs are hardly ever part of a sentence.
    return max(_SEPARATORS + " ", key=votes.__getitem__)


def _split_at_spaces(line: str) -> Cells:
    words = _INNER_SPACE.sub("\0", " ".join(line.split())).split(" ")
    return [word.replace("\0", " ") for word in words]


def _unprotect(cell: str) -> str:
    """Undo what exporters, ours too, do to keep Excel from changing a cell: ="007" and '=text."""
    match = _PROTECTED.fullmatch(cell)
    return (match[1] or match[2] or "") if match else cell


def _open_quote(row: int) -> TableError:
    return TableError(Message("Row %(row)s opens a quotation mark that is never closed.", row=row))
