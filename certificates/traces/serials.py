"""The serial numbers that an export states, and whose they are."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import islice

from certificates.traces.layout import Block, Cells, at
from certificates.traces.trace import Trace
from lims.core.messages import Message
from lims.core.tables import Sheet

_LABEL = (
    r"(?<![a-z])(?:serial(?:[ _]?(?:number|num|no|nr))?|s/?n|registration number"
    r"|(?:device|logger)[ _]?(?:id|number|no))"
    r"(?![a-z])\.?|序列号|序列码|(?:设备|仪器|仪表|记录仪|出厂|产品) ?(?:编号|编码|号|id)|^编号"
)
_LABELLED = re.compile(rf"(?:{_LABEL})\)?[ :=#]*(?P<value>[a-z0-9][a-z0-9_./-]*)?", re.IGNORECASE)
_VALUE = re.compile(r"(?=\D*\d)[a-z0-9][a-z0-9_./ -]{0,60}", re.IGNORECASE)


def find_serials(block: Block, sheets: list[Sheet]) -> list[str]:
    """From the preamble, the headings, a column of its own and the other sheets."""
    found = list(_labelled([cells for _, cells in block.above], block.header))
    for place, heading in enumerate(block.headings):
        label = _LABELLED.search(unicodedata.normalize("NFKC", heading))
        if label and not label["value"] and len(cells := set(block.column(place))) == 1 and len(block.rows) > 1:
            found += filter(_VALUE.fullmatch, cells)
    for sheet in sheets:
        if sheet is not block.sheet:
            found += _labelled([cells for _, cells in islice(sheet.rows(), 200)], [])
    return list(dict.fromkeys(found))[:20]


def _labelled(rows: list[Cells], header: list[Cells]) -> Iterator[str]:
    for index, cells in enumerate(rows):
        below = rows[index + 1] if index + 1 < len(rows) else []
        for place, cell in enumerate(cells):
            for label in _LABELLED.finditer(text := unicodedata.normalize("NFKC", cell[:300])):
                candidates = [label["value"] or ""]
                if not label["value"] and label.end() == len(text) and cells not in header:
                    beside = next(filter(None, cells[place + 1 : place + 3]), "").lstrip(":： ")
                    candidates = [beside, at(below, place) if below not in header else ""]
                yield from islice((c.rstrip("./-") for c in candidates if _VALUE.fullmatch(c)), 1)


def check_serial(trace: Trace, serial: str) -> Message | None:
    r"""Check that an export is from the logger that it is taken for.

    Args:
        trace: The export.
        serial: The logger's serial number. Case and punctuation do not count.

    Returns:
        A warning if the file states serial numbers and this is not among them; otherwise None.

    Example:
        >>> from certificates.traces import check_serial, read_trace
        >>> trace = read_trace("S/N: TL-01\nTime,CH1 (°C)\n2026-03-09 08:00,20.1\n")
        >>> check_serial(trace, "tl01") is None
        True
        >>> check_serial(trace, "TL-02")
        'The file is from the logger TL-01, but this instrument is TL-02.'
    """
    if not trace.serials or _key(serial) in map(_key, trace.serials):
        return None
    return Message(
        "The file is from the logger %(found)s, but this instrument is %(serial)s.",
        found=", ".join(trace.serials),
        serial=serial,
    )


def find_owner(trace: Trace | None, file_name: str, serials: Iterable[str]) -> str | None:
    """Find which of several loggers an export belongs to. What the file states decides.

    Args:
        trace: The export, or None if it could not be read.
        file_name: It counts only if the file states no serial number, or could not be read.
        serials: The loggers' serial numbers.

    Returns:
        The one serial number that fits, or None if none or several do.

    Example:
        >>> from certificates.traces import find_owner
        >>> find_owner(None, "TL-02 (1).csv", ["TL-01", "TL-02"])
        'TL-02'
    """
    candidates = [serial for serial in dict.fromkeys(serials) if _key(serial)]
    if trace and trace.serials:
        owners = [serial for serial in candidates if check_serial(trace, serial) is None]
    else:
        name = unicodedata.normalize("NFKC", file_name).casefold()
        name = re.sub(r"\.[a-z]{3,4}$| ?\(\d+\)(?=\.[a-z]{3,4}$)", "", name)  # The extension, and a copy's "(1)".
        spans = {serial: match.span() for serial in candidates if (match := _as_word(serial).search(name))}
        # In "TL-1-2.csv", TL-1 is only the beginning of TL-1-2.
        owners = [
            serial
            for serial, (start, end) in spans.items()
            if not any(a <= start and end <= b and (a, b) != (start, end) for a, b in spans.values())
        ]
    return owners[0] if len(owners) == 1 else None


def _key(serial: str) -> list[str]:
    """Runs of digits and of letters: TL-01 is tl01, but 1-12 is not 11-2."""
    return re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFKC", serial).casefold())


def _as_word(serial: str) -> re.Pattern[str]:
    parts = r"(?:[\W_]+|(?<!\d)|(?!\d))".join(map(re.escape, _key(serial)))
    return re.compile(rf"(?<![a-z0-9]){parts}(?![a-z0-9])")
