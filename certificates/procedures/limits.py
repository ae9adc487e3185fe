"""The limits of a result, and the one test of whether a figure lies beyond them."""

from decimal import Decimal
from typing import Self

from pydantic import model_validator

from certificates.procedures.bench import Fact
from certificates.procedures.verdicts import Verdict
from lims.core import numbers

# Limits are worked out by formulas, some in binary floats. Digits beyond these are noise.
SIGNIFICANT_DIGITS = 12
DIGITS_ON_PAGES = 6


class Limits(Fact):
    """A lower limit, an upper limit or both, in the result's unit. A figure on a limit is within it.

    >>> Limits.within(Decimal("0.5")).exceeded_by(Decimal("-0.51"))
    True
    >>> Limits(upper=Decimal("2")).text
    '≤ 2'
    """

    lower: Decimal | None = None
    upper: Decimal | None = None

    @model_validator(mode="after")
    def _make_sense(self) -> Self:
        if self.lower is None and self.upper is None:
            raise ValueError("limits need a lower or an upper one")
        if self.lower is not None and self.upper is not None and self.lower > self.upper:
            raise ValueError("the lower limit is above the upper one")
        return self

    @classmethod
    def within(cls, mpe: Decimal | float | None) -> Self | None:
        """The limits ±`mpe`. An MPE that is missing or zero sets none."""
        if not mpe:
            return None
        size = abs(_rounded(mpe, SIGNIFICANT_DIGITS))
        return cls(lower=-size, upper=size)

    def margin_of(self, figure: Decimal) -> Decimal:
        """How far inside the nearer limit the figure is. It is negative beyond that limit."""
        margins = []
        if self.lower is not None:
            margins.append(figure - self.lower)
        if self.upper is not None:
            margins.append(self.upper - figure)
        return min(margins)

    def exceeded_by(self, figure: Decimal) -> bool:
        return self.margin_of(figure) < 0

    def simple_verdict(self, figure: Decimal) -> Verdict:
        """By simple acceptance, which takes no account of the uncertainty."""
        return Verdict.FAIL if self.exceeded_by(figure) else Verdict.PASS

    @property
    def half_width(self) -> Decimal | None:
        """Half the distance between the limits. A single limit has none."""
        if self.lower is None or self.upper is None:
            return None
        return (self.upper - self.lower) / 2

    @property
    def mpev(self) -> Decimal | None:
        """The absolute maximum permissible error, if the limits are ± that."""
        if self.upper is not None and self.lower == -self.upper:
            return self.upper
        return None

    @property
    def text(self) -> str:
        """As a certificate prints them: ±0.5, ≤ 2, ≥ 100 or −0.2～0.5."""
        if self.mpev is not None:
            return f"±{self.mpev:f}"
        if self.lower is None:
            return numbers.typeset(f"≤ {self.upper:f}")
        if self.upper is None:
            return numbers.typeset(f"≥ {self.lower:f}")
        return numbers.typeset(f"{self.lower:f}～{self.upper:f}")

    @property
    def short_text(self) -> str:
        """For a page's table, where a limit that a formula gave would be too long."""
        shortened = {}
        for side, limit in (("lower", self.lower), ("upper", self.upper)):
            if limit is not None:
                shortened[side] = _rounded(limit, DIGITS_ON_PAGES)
        return Limits(**shortened).text


def _rounded(number: Decimal | float, digits: int) -> Decimal:
    """To significant digits, without trailing zeros."""
    return Decimal(f"{float(number):.{digits}g}")
