"""Interlaboratory comparisons: E_n with the laboratory's CMC as its uncertainty (CNAS report, clause 6)."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal

from budgets.cmc.plain.points import read_lines
from budgets.cmc.plain.segments import Scope, Site
from budgets.cmc.plain.spans import Amount
from budgets.engine.errors import refusal
from budgets.engine.rounding import round_at
from lims.core.messages import Message
from lims.quantities.units import convert_difference, convertible

EXAMPLE = "20 ℃; 0.05 ℃; 0.02 ℃; 0.03 ℃"


def normalised_error(value: float, reference: float, U: float, U_reference: float) -> float:
    return (value - reference) / math.hypot(U, U_reference)


@dataclass(frozen=True)
class Compared:
    """One point, with every figure in the unit of the laboratory's result."""

    site: Site
    value: Decimal
    reference: Decimal
    U_reference: Decimal
    # None outside the scope.
    cmc: float | None = None

    @property
    def difference(self) -> Decimal:
        return self.value - self.reference

    @property
    def E_n(self) -> Decimal | None:
        """To two decimals, which is also what is judged."""
        if self.cmc is None:
            return None
        return round_at(normalised_error(float(self.difference), 0, self.cmc, float(self.U_reference)), -2)

    @property
    def satisfactory(self) -> bool | None:
        return None if self.E_n is None else abs(self.E_n) <= 1


def read_results(text: str) -> list[Compared]:
    """A line has the point, the laboratory's result, the reference value, its U at k = 2, and any conditions."""
    rows = []
    for (nominal, value, stated, stated_U), conditions in read_lines(text, 4, EXAMPLE):
        reference = stated.on(value.unit)
        if reference is None or not convertible(stated_U.unit, value.unit):
            raise refusal(Message("%(point)s: the result and the reference need units of one kind.", point=nominal))
        U = convert_difference(stated_U.value, stated_U.unit, value.unit)
        if U <= 0:
            raise refusal(Message("%(cell)s: %(why)s", cell=nominal, why=Message("It must be greater than zero.")))
        # A result of another kind than its point, such as a calibration factor at a frequency, is its own base.
        base = None if convertible(nominal.unit, value.unit) else abs(float(value.value))
        rows.append(Compared(Site(nominal, value.unit, conditions, base), value.value, reference, U))
    return rows


def compare(text: str, scope: Scope, quantity: str, full_scale: Amount | None = None) -> list[Compared]:
    rows = []
    for row in read_results(text):
        site = row.site
        if full_scale and convertible(full_scale.unit, site.unit):
            size = convert_difference(abs(full_scale.value), full_scale.unit, site.unit)
            site = replace(site, full_scale=float(size))
        segment = scope.segment_at(quantity, site)
        rows.append(replace(row, cmc=segment.at(site) if segment else None))
    return rows
