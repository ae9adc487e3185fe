"""The columns that a caller wants, and how a heading is matched to one."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

_QUALIFIED = re.compile(r"(.+?)\s*(?:[(\[【](.*)[)\]】]|/([^/]*)|([%‰]))[\s*:]*", re.DOTALL)
_SMALL_U = re.compile(r"(?<![A-Za-z])[uｕ](?![A-Za-z])")
_REMARKS = {"", "必填", "选填", "可选", "required", "optional"}
_SAME_UNIT = {"摄氏度": "c", "度": "c", "degc": "c", "oc": "c", "celsius": "c"}


def fold(text: str) -> str:
    """A heading without what varies from one typist to the next: case, width, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def _fold_unit(text: str) -> str:
    """Like `fold`, but it keeps the signs that are units themselves, and tells MΩ from mΩ."""
    kept = re.sub(r"°(?=\s*\w)|[^\w%‰°′]|_", "", unicodedata.normalize("NFKC", text))
    return "M" + kept[1:].casefold() if kept.startswith("M") else kept.casefold()


@dataclass(frozen=True)
class Column:
    #: The name under which a row gives the value. It is accepted as a heading too.
    key: str
    #: The headings that mean this column, in any language. The first is the one that messages use.
    aliases: Sequence[str] = ()
    #: A number becomes ASCII with a point, and a date YYYY-MM-DD. A cell that is neither stays as it was typed.
    kind: Literal["text", "number", "date"] = "text"
    #: Whether the table must have the column. Its cells may still be empty.
    required: bool = False
    #: If given, a heading that states another unit is refused.
    unit: str = ""

    @property
    def label(self) -> str:
        return str(self.aliases[0]) if self.aliases else self.key

    @cached_property
    def names(self) -> frozenset[str]:
        folded = {fold(str(name)) for name in (self.key, *self.aliases)} - {""}
        # Two together are a bilingual heading: "名称 Name".
        return frozenset(folded | {first + second for first in folded for second in folded if first != second})

    def is_mistaken_in(self, heading: str) -> bool:
        """U is an expanded uncertainty and u a standard one, so it is the one name whose case counts."""
        return "U" in (self.key, *self.aliases) and bool(_SMALL_U.search(heading))

    def accepts_unit(self, stated: str) -> bool:
        stated = _fold_unit(stated)
        if not self.unit or stated in _REMARKS or stated.casefold() in self.names:
            return True
        return _SAME_UNIT.get(stated, stated) == _fold_unit(self.unit)


def split_heading(heading: str) -> tuple[str, str]:
    """A heading's name, and what follows in brackets or after a stroke: 修正值/℃."""
    match = _QUALIFIED.fullmatch(unicodedata.normalize("NFKC", heading[:100]))
    return (match[1], match[2] or match[3] or match[4] or "") if match else (heading, "")


def match_headings(cells: Sequence[str], columns: Sequence[Column]) -> dict[str, list[int]]:
    """For each column found, the cells that name it. A whole heading beats one that matches without its brackets."""
    whole: dict[str, list[int]] = {}
    partial: dict[str, list[int]] = {}
    for index, cell in enumerate(cells):
        if not cell or len(cell) > 100:
            continue
        for found, name in ((whole, cell), (partial, split_heading(cell)[0])):
            folded = fold(name)
            if column := next((c for c in columns if folded in c.names and not c.is_mistaken_in(name)), None):
                found.setdefault(column.key, []).append(index)
                break
    return partial | whole
