"""Lining up the figures of a table's column on their decimal points, which CSS cannot do."""

import re
from collections import defaultdict
from typing import NamedTuple

# The whole part, and the rest from the point on. A star marks a result outside the accredited scope.
_FIGURE = re.compile(r"([−+±]?[0-9]*)(\.[0-9]*\*?|\*)?")
# In em, as Times and Liberation Serif have them.
_DIGIT_WIDTH = 0.5
_OTHER_WIDTHS = {".": 0.25, "−": 0.564, "+": 0.564, "±": 0.549}


class _Widths(NamedTuple):
    whole: float = 0
    fraction: float = 0


class FigureColumns:
    """First `add` every figure of a table, and then ask for the `indent` of each."""

    def __init__(self) -> None:
        self._widest: dict[int, _Widths] = defaultdict(_Widths)

    def add(self, column: int, text: str) -> None:
        widths = _widths_of(text)
        if widths is not None:
            widest = self._widest[column]
            self._widest[column] = _Widths(max(widest.whole, widths.whole), max(widest.fraction, widths.fraction))

    def indent(self, column: int, text: str) -> float:
        """In em. An indent moves a centred line by half its size, which brings the points into line."""
        widths = _widths_of(text)
        if widths is None:
            return 0
        widest = self._widest[column]
        spare_on_the_left = widest.whole - widths.whole
        spare_on_the_right = widest.fraction - widths.fraction
        return spare_on_the_left - spare_on_the_right


def _widths_of(text: str) -> _Widths | None:
    """None for a text that is no figure."""
    match = _FIGURE.fullmatch(text)
    if not text or match is None:
        return None
    return _Widths(_width(match[1]), _width(match[2] or ""))


def _width(text: str) -> float:
    return sum(_OTHER_WIDTHS.get(character, _DIGIT_WIDTH) for character in text)
