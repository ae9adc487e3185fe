"""Bytes to text: UTF-8, UTF-16, UTF-32, GB18030 (which includes GBK) and Windows' Latin-1.

A general detector is unreliable on a file of digits with one "°C" in it, whose two bytes are also a GBK character.
With only these candidates the evidence is plain, and where it is not, the person is asked.
"""

import codecs
import re

from lims.core.messages import Message
from lims.core.tables.errors import Answers, Option, TableError, ask, excerpt

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_SAMPLE = 65536
_HIGH = re.compile(rb"[\x80-\xff]+")
_COMMON_IN_GBK = re.compile(rb"[\xa1-\xa3\xa6\xb0-\xd7][\xa1-\xfe]")
_ACCENTED = re.compile("[\xa0-\u017f]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
# A few GBK words, such as 状态, are valid UTF-8 as well, where they become phonetic signs, accents or Hebrew.
_UNLIKELY = re.compile("[\u0250-\u036f\u0530-\u07ff]")


def decode(data: bytes, answers: Answers | None = None) -> str:
    """The text of a file. May ask `encoding`."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _wide_encoding(data)
    if encoding is None:
        head = data[:_SAMPLE].rstrip(b"\0").decode("latin-1")
        if len(_CONTROL.findall(head)) > max(2, len(head) // 50):
            raise not_a_table()
        encoding = _narrow_encoding(data, answers or {})
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, "replace")
        line = max(before.count("\n"), before.count("\r")) + 1
        raise TableError(
            Message("Line %(line)s has damaged characters. Export or save the file again.", line=line)
        ) from None
    # Loggers that act as a USB drive pad the file to a whole sector.
    return text.lstrip("\ufeff").rstrip("\0\x1a")


def not_a_table() -> TableError:
    return TableError(Message("This is not a table. Use a CSV, text, XLS or XLSX file."))


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 without a mark: every digit, separator and line end has a zero byte, always on the same side."""
    head = data[:_SAMPLE].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) < max(2, len(head) // 50) or min(even, odd) * 3 > max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _narrow_encoding(data: bytes, answers: Answers) -> str:
    first = _HIGH.search(data)
    if first is None:
        return "utf-8"
    start = max(data.rfind(b"\n", 0, first.start()) + 1, first.start() - 15)
    sample = data[start : start + _SAMPLE]

    as_utf8 = sample.decode("utf-8", "replace")
    broken, long = as_utf8.count("\ufffd"), sum("\u0800" <= character != "\ufffd" for character in as_utf8)
    if _decodes(data, "utf-8"):
        return "gb18030" if not long and _UNLIKELY.search(as_utf8) and _decodes(data, "gb2312") else "utf-8"
    if long + len(_ACCENTED.findall(as_utf8)) > 2 * broken:
        return "utf-8"  # Damaged, and refused as such rather than turned into nonsense.

    # Western letters stand alone or in twos among ASCII; Chinese characters come in runs of byte pairs.
    runs = _HIGH.findall(sample)
    chinese = sum(len(run) // 2 for run in runs if len(run) > 3 or _COMMON_IN_GBK.fullmatch(run))
    western = sum(len(run) == 1 and run >= b"\xa0" for run in runs)
    words = any(len(run) > 3 for run in runs)
    latin = "cp1252" if _decodes(data, "cp1252") else "latin-1"
    if not _decodes(data, "gb18030"):
        return "gb18030" if chinese > western and words else latin
    if words or chinese > 2 * western:
        return "gb18030"
    if western and not chinese:
        return latin
    line = sample.splitlines()[0]
    options = [Option(name, excerpt(line.decode(name, "replace"))) for name in ("gb18030", latin)]
    return ask(answers, "encoding", Message("The file's encoding is unclear. Which of these reads correctly?"), options)


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
