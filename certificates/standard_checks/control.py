"""Shewhart charts of a check's mean and spread, and the rules that they are read by. Imports no Django."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

from lims.core import numbers
from lims.core.messages import Message
from lims.quantities import series

BASELINE = 20
# The expected range of two normal values, in standard deviations.
_D2 = Decimal("1.128")

FAILURES = {
    "tolerance": Message("The mean is outside the tolerance."),
    "repeatability": Message("The standard deviation is above the permitted one."),
    "limit": Message("The mean is beyond a control limit."),
    "spread": Message("The spread is beyond its control limit."),
}
WARNINGS = {
    "side": Message("Nine in a row lie on one side of the centre line."),
    "trend": Message("Six in a row rise or fall."),
    "two_of_three": Message("Two of three lie beyond 2σ on one side."),
    "four_of_five": Message("Four of five lie beyond 1σ on one side."),
    "stray": Message("One reading is far from the others."),
}


@dataclass(frozen=True)
class Group:
    """The readings of one check."""

    readings: Sequence[Decimal]

    @cached_property
    def mean(self) -> Decimal:
        return sum(self.readings, Decimal(0)) / len(self.readings)

    @cached_property
    def s(self) -> Decimal | None:
        return series.deviation(self.readings) if len(self.readings) > 1 else None

    @property
    def decimals(self) -> int:
        return max(map(numbers.decimals, self.readings))


@dataclass(frozen=True)
class Limits:
    centre: Decimal
    sigma: Decimal
    # None for checks of a single reading.
    s_centre: Decimal | None
    s_upper: Decimal | None
    decimals: int
    # Half the smallest move that a mean can make. Nearer to the centre than this, it is on neither side.
    dead_band: Decimal

    @property
    def lower(self) -> Decimal:
        return self.centre - 3 * self.sigma

    @property
    def upper(self) -> Decimal:
        return self.centre + 3 * self.sigma

    def as_text(self) -> dict[str, str]:
        """Levels have two decimals more than the readings."""
        levels = {name: f"{getattr(self, name):z.{self.decimals + 2}f}" for name in ("centre", "lower", "upper")}
        spreads = {name: getattr(self, name) for name in ("sigma", "s_centre", "s_upper")}
        return levels | {name: "" if value is None else figures(value) for name, value in spreads.items()}


def limits_from(baseline: Sequence[Group]) -> Limits:
    """σ comes from the moving range of the means.

    The spread within a check leaves out what changes from day to day, so limits from it would be too tight; the
    means' standard deviation would grow with a drift during the baseline, and hide it.
    """
    means, size = [group.mean for group in baseline], len(baseline[0].readings)
    decimals = max(group.decimals for group in baseline)
    step = Decimal(1).scaleb(-decimals)
    # The uncertainty of a difference of two rounded readings. With it, a move of one last digit is never a signal.
    least = step / Decimal(6).sqrt()
    sigma = _average([abs(later - earlier) for earlier, later in pairwise(means)]) / _D2
    s_centre = s_upper = None
    if size > 1:
        s_centre = _average([group.s or Decimal(0) for group in baseline])
        s_upper = upper_factor(size) * max(s_centre, least)
    return Limits(_average(means), max(sigma, least), s_centre, s_upper, decimals, step / (2 * size))


def upper_factor(size: int) -> Decimal:
    """B₄ of the s chart."""
    c4 = math.sqrt(2 / (size - 1)) * math.gamma(size / 2) / math.gamma((size - 1) / 2)
    return Decimal(1 + 3 * math.sqrt(1 - c4**2) / c4)


def signals(groups: Sequence[Group], limits: Limits) -> list[list[str]]:
    """For each check, the keys of the rules that it breaks or completes."""
    offsets = [group.mean - limits.centre for group in groups]
    return [list(_broken(group, offsets[max(0, at - 8) : at + 1], limits)) for at, group in enumerate(groups)]


def _broken(group: Group, offsets: Sequence[Decimal], limits: Limits) -> Iterator[str]:
    side = 1 if offsets[-1] > 0 else -1

    def beyond(distance: Decimal, count: int, of_last: int) -> bool:
        outside = [side * offset > distance for offset in offsets[-of_last:]]
        return outside[-1] and sum(outside) >= count

    if beyond(3 * limits.sigma, 1, 1):
        yield "limit"
    if group.s and limits.s_upper and group.s > limits.s_upper:
        yield "spread"
    if beyond(limits.dead_band, 9, 9):
        yield "side"
    moves = [later - earlier for earlier, later in pairwise(offsets[-6:])]
    if len(moves) == 5 and (min(moves) > 0 or max(moves) < 0):
        yield "trend"
    if beyond(2 * limits.sigma, 2, 3):
        yield "two_of_three"
    if beyond(limits.sigma, 4, 5):
        yield "four_of_five"


def _average(values: Sequence[Decimal]) -> Decimal:
    return sum(values, Decimal(0)) / len(values)


def figures(value: Decimal, digits: int = 3) -> str:
    """Rounded half-even to so many significant digits."""
    return f"{Decimal(f'{value:.{digits - 1}e}'):f}" if value else "0"
