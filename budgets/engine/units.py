"""Units as budgets use them: converted by scale in floats, checked by dimension, never by offset.

This is the engine's front to `lims.quantities.unit_symbols`. It refuses with BudgetError.
"""

from functools import lru_cache
from typing import Self

from budgets.engine.errors import BudgetError, refusal
from lims.quantities import unit_symbols
from lims.quantities.unit_symbols import SHARES, Powers, UnitError, lower_superscripts, spelling

__all__ = [
    "ONE",
    "SHARES",
    "Powers",
    "Unit",
    "conversion_factor",
    "lower_superscripts",
    "parse_unit",
    "spelling",
    "units_match",
]


class Unit(unit_symbols.Unit):
    def times(self, other: unit_symbols.Unit, exponent: float = 1) -> Self:
        try:
            return super().times(other, exponent)
        except UnitError as error:
            raise refusal(error.message) from None

    def factor_to(self, target: unit_symbols.Unit) -> float:
        try:
            return super().factor_to(target)
        except UnitError as error:
            raise refusal(error.message) from None


ONE = Unit()


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """The unit written as `text`. A symbol that is not known, such as HRC or 格, is a dimension of its own."""
    try:
        unit = unit_symbols.parse_unit(text)
    except UnitError as error:
        raise refusal(error.message) from None
    return Unit(unit.scale, unit.dimension, unit.symbols)


@lru_cache(maxsize=1024)
def conversion_factor(source: str, target: str) -> float:
    """What a number in `source` is multiplied by to be in `target`. Raises BudgetError if the dimensions differ."""
    if source == target:
        return 1.0
    return parse_unit(source).factor_to(parse_unit(target))


def units_match(source: str, target: str) -> bool:
    """Whether a budget will take an amount in `source` for a quantity in `target`."""
    try:
        conversion_factor(source, target)
    except BudgetError:
        return False
    return True
