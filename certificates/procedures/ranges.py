"""Which range of a multi-range standard serves a value, and what its specification comes to there."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from budgets.engine import t_quantile
from certificates.procedures.bench import Bench, Dial, Standard, StandardRange
from certificates.procedures.calculation import Working
from lims.core import numbers
from lims.core.messages import Message
from lims.quantities import functions
from lims.quantities.limits import parse_confidence, parse_limit
from lims.quantities.units import convert_difference, convert_point

ZERO = Decimal(0)
DIAL_POSITIONS = 10


@dataclass(frozen=True)
class Need:
    """A value that a standard has to source or to measure."""

    direction: str
    function: str
    value: Decimal
    unit: str
    hertz: Decimal | None = None


@dataclass(frozen=True)
class RangeInUse:
    """A standard on one of its ranges. Every figure that it gives is in `unit`."""

    standard: Standard
    range: StandardRange
    unit: str

    @property
    def label(self) -> str:
        return f"{self.standard.number or self.standard.name} {self.range.range_text}"

    @property
    def dials(self) -> Sequence[Dial]:
        return self.standard.dials if self.range.function == "resistance" else ()

    @property
    def resolution(self) -> Decimal | None:
        return self._figure(self.range.resolution)

    @property
    def fineness(self) -> Decimal | None:
        steps = [convert_difference(Decimal(dial.step), "Ω", self.unit) for dial in self.dials]
        return self._figure(self.range.fineness) or min(steps, default=None)

    @property
    def k(self) -> Decimal | None:
        """The specification's coverage factor; None where it is a rectangular bound."""
        return _coverage_factor(self.range.confidence)

    def limit(self, value: Decimal) -> Decimal:
        total = self._at(self.range.specification, value)
        if self.dials:
            ohms = dial_limit(self.dials, convert_point(value, self.unit, "Ω"))
            total += convert_difference(ohms, "Ω", self.unit)
        return total

    def stability(self, value: Decimal) -> Decimal:
        return self._at(self.range.stability, value)

    def expanded(self, value: Decimal) -> Decimal:
        """U of the standard alone, at k = 2."""
        specified = self.limit(value) / (self.k or Decimal(3).sqrt())
        traced = self._at(self.range.traceability, value) / Decimal(self.range.traceability_k)
        return 2 * (specified**2 + traced**2).sqrt()

    def settable(self, value: Decimal) -> Decimal:
        """The nearest value to which the source can be set."""
        step = self.fineness
        if step is None or (value % step == 0 and numbers.decimals(step.normalize()) >= numbers.decimals(value)):
            return value
        return round(value / step) * step.normalize()

    def values(self, value: Decimal) -> dict[str, str | None]:
        """For the placeholders of `budget_parts.STANDARD`."""
        limit, k = f"{self.limit(value).normalize():f}", self.k
        return {
            "specified_U": limit if k else None,
            "specified_k": f"{k:f}" if k else None,
            "specified_limit": None if k else limit,
            "traceability_U": f"{self._at(self.range.traceability, value).normalize():f}",
            "traceability_k": self.range.traceability_k,
        }

    def _figure(self, text: str) -> Decimal | None:
        return convert_difference(Decimal(text), self.range.unit, self.unit) if text else None

    def _at(self, text: str, value: Decimal) -> Decimal:
        if not text:
            return ZERO
        if (limit := parse_limit(text, self.range.unit)) is None:
            raise ValueError(f"the register holds a limit that cannot be read: {text}")
        own = convert_point(value, self.unit, self.range.unit)
        size = limit.at(own, full_scale=self.range.full_scale, resolution=numbers.parse(self.range.resolution) or ZERO)
        return convert_difference(size, self.range.unit, self.unit)


@lru_cache(maxsize=64)
def _coverage_factor(confidence: str) -> Decimal | None:
    if (stated := parse_confidence(confidence)) is None:
        return None
    return stated[1] if stated[0] == "k" else Decimal(f"{t_quantile(float(stated[1]), math.inf):.4f}")


def dial_limit(dials: Sequence[Dial], ohms: Decimal) -> Decimal:
    """The sum over the dials, each turned as far as the value allows (JJF(吉) 31 appendix A, example 5)."""
    total = ZERO
    for dial in sorted(dials, key=lambda dial: Decimal(dial.step), reverse=True):
        share = min(ohms // Decimal(dial.step), Decimal(DIAL_POSITIONS)) * Decimal(dial.step)
        total += share * Decimal(dial.percent) / 100
        ohms -= share
    return total


def able(standards: Sequence[Standard], direction: str, function: str) -> list[Standard]:
    """Those that have this function at all."""
    wanted = (direction, function)
    return [each for each in standards if any((span.direction, span.function) == wanted for span in each.ranges)]


def range_in_use(standard: Standard, need: Need) -> RangeInUse | None:
    """The smallest range that covers the value. On the border of two bands of frequency, the wider limit counts."""
    found = [RangeInUse(standard, span, need.unit) for span in standard.ranges if _covers(span, need)]
    if len(found) > 1:
        smallest = min(each.range.size for each in found)
        return max((each for each in found if each.range.size == smallest), key=lambda each: each.limit(need.value))
    return found[0] if found else None


def _covers(span: StandardRange, need: Need) -> bool:
    if (span.direction, span.function) != (need.direction, need.function):
        return False
    if span.from_hz and not (need.hertz and Decimal(span.from_hz) <= need.hertz <= Decimal(span.to_hz)):
        return False
    value = convert_point(need.value, need.unit, span.unit)
    # Data sheets give a DC range by its magnitude.
    return span.low <= (abs(value) if span.function in functions.DIRECT and span.low >= 0 else value) <= span.high


def fewest(needs: Sequence[Need], usable: Sequence[Standard], *, named: str, kind: str = "") -> list[Standard]:
    """The fewest standards that meet the needs: the one `named` first, then that `kind`, then the most accurate."""
    left, chosen = list(needs), []

    def merit(standard: Standard) -> tuple[int, bool, bool, Decimal]:
        sizes = [used.expanded(need.value) for need in left if (used := range_in_use(standard, need))]
        return len(sizes), str(standard.id) == named, standard.kind == kind, -sum(sizes, ZERO)

    while (best := max(usable, key=merit, default=None)) and merit(best)[0]:
        chosen.append(best)
        left = [need for need in left if not range_in_use(best, need)]
    return chosen


def standard_for(working: Working, bench: Bench, need: Need, *, point: str, choice: str) -> RangeInUse | None:
    """The standard named in the cell `choice` if it covers the value, else the only one that does.

    If none does, the cell `point` is in error.
    """
    covering = [found for standard in bench.standards if (found := range_in_use(standard, need))]
    if len(covering) == 1:
        return covering[0]
    if covering:
        named = working.choice(choice) if choice in working.cells else ""
        found = next((each for each in covering if str(each.standard.id) == named), None)
        if found is None and (named or choice not in working.cells):
            working.reject(point, Message("Several standards cover it. Name one of them, or remove the others."))
        return found
    working.reject(point, lack(need))
    return None


def lack(need: Need) -> Message:
    amount = numbers.typeset(f"{need.value:f} {need.unit}") + (f", {need.hertz:f} Hz" if need.hertz else "")
    if need.direction == "source":
        return Message("None of the record's standards has a range that sources %(value)s.", value=amount)
    return Message("None of the record's standards has a range that measures %(value)s.", value=amount)
