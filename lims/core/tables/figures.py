"""Numbers in files, where the decimal mark may be a comma and thousands may be grouped."""

import re
from collections.abc import Iterable

from lims.core import numbers
from lims.core.messages import Message
from lims.core.tables.errors import Answers, Option, ask

_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?"),
}


def plain_number(text: str, mark: str) -> str | None:
    """The number in ASCII with a point, as read with this decimal mark, or None if it is none that way."""
    text = numbers.normalise(text)
    if len(text) > numbers.MAX_LENGTH:
        return None
    if _GROUPED[mark].fullmatch(text):
        text = re.sub(rf"[^-+\d{mark}]", "", text)
    elif ("," if mark == "." else ".") in text:
        return None
    number = numbers.parse(text.replace(",", "."))
    return None if number is None else f"{number:f}"


def plain_numbers(cells: Iterable[str], answers: Answers) -> dict[str, str]:
    """Each of a table's cells that is a number, and that number. May ask `decimal`.

    Whether 1,234 is about one or about a thousand follows from the other cells. 1.234 is doubted only among commas.
    """
    plain: dict[str, str] = {}
    doubtful: dict[str, dict[str, str]] = {}
    marks = set()
    for cell in dict.fromkeys(cells):
        ways = {mark: number for mark in ".," if (number := plain_number(cell, mark)) is not None}
        if len(set(ways.values())) > 1:
            doubtful[cell] = ways
        elif ways:
            plain[cell] = next(iter(ways.values()))
            marks |= set(ways) if len(ways) == 1 else set()
    if not doubtful:
        return plain
    if not marks and not any("," in cell for cell in doubtful):
        marks = {"."}
    # A lone 1,234 among points is as likely a slip of the decimal mark as a grouped thousand.
    if len(marks) == 1 and all(next(iter(marks)) in cell for cell in doubtful):
        mark = marks.pop()
    else:
        cell = next((cell for cell in doubtful if not marks & set(cell)), next(iter(doubtful)))
        options = [Option("point", doubtful[cell]["."]), Option("comma", doubtful[cell][","])]
        chosen = ask(answers, "decimal", Message("Which number is “%(cell)s”?", cell=cell), options)
        mark = "." if chosen == "point" else ","
        # The answer is about cells written like the one shown. The others' mark is a decimal mark.
        shown = "," if "," in cell else "."
        return plain | {c: ways[mark if shown in c else "," if shown == "." else "."] for c, ways in doubtful.items()}
    return plain | {cell: ways[mark] for cell, ways in doubtful.items()}
