"""Measuring ranges: their full scale, and how they are written."""

from decimal import Decimal

from lims.core import numbers
from lims.quantities import functions


def span(low: Decimal, high: Decimal) -> Decimal:
    """The distance between a range's limits (量程): 80 for (−20～60) ℃."""
    return high - low


def full_scale(low: Decimal, high: Decimal, function: str = "") -> Decimal:
    """What a limit or an uncertainty in %FS is a share of. It has two meanings.

    - For a range of an electrical `function`, it is the larger limit, by which data sheets name the range:
      10 for (−10～10) V, and 20 for (4～20) mA.
    - For a temperature range, and for the single range of an instrument that names no function, it is the span:
      1570 for (−200～1370) ℃, and 0.6 for (−0.1～0.5) MPa.
    """
    if function in functions.ELECTRICAL:
        return max(abs(low), abs(high))
    return span(low, high)


def range_text(low: str, high: str, unit: str) -> str:
    """A range as certificates write it, with its limits as typed: (−20～60) ℃. Empty unless both are numbers."""
    if numbers.parse(low) is None or numbers.parse(high) is None:
        return ""
    return f"({numbers.typeset(low)}～{numbers.typeset(high)}) {unit}".strip()
