"""Series of repeated readings: their standard deviation, and readings that cannot belong. Imports no Django."""

from collections.abc import Sequence
from decimal import Decimal
from statistics import mean, median

from lims.core import numbers

# In standard deviations, estimated from the median so that several slips cannot hide one another.
_STRAY = 8


def degrees_of_freedom(groups: Sequence[Sequence[object]]) -> int:
    return sum(len(group) - 1 for group in groups)


def deviation(*groups: Sequence[Decimal]) -> Decimal:
    """The experimental standard deviation of a single reading, pooled over the groups (JJF 1059.1 4.3.2.4)."""
    squares = Decimal(0)
    for group in groups:
        middle = mean(group)
        squares += sum((reading - middle) ** 2 for reading in group)
    return (squares / degrees_of_freedom(groups)).sqrt()


def strays(readings: Sequence[Decimal]) -> list[int]:
    """The positions of readings so far from the rest that a digit has probably slipped."""
    middle = median(readings)
    step = Decimal(1).scaleb(-max(map(numbers.decimals, readings)))
    distances = sorted(abs(reading - middle) for reading in readings)
    # A display may move in steps of several counts, so the smallest move that it made is never a slip.
    smallest = next((distance for distance in distances if distance), step)
    scale = max(Decimal("1.4826") * median(distances), min(smallest, 5 * step), step)
    return [index for index, reading in enumerate(readings) if abs(reading - middle) > _STRAY * scale]


def two_digits(value: Decimal) -> str:
    """Rounded half-even to two significant digits."""
    return f"{Decimal(f'{value:.1e}'):f}" if value else "0"
