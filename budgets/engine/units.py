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
        """Multiply this unit by a power of another.

        Args:
            other: The other unit.
            exponent: Its power: -1 to divide.

        Returns:
            The product.

        Raises:
            BudgetError: If the product is too large or too small to reckon with.

        Example:
            >>> from budgets.engine.units import parse_unit
            >>> print(parse_unit("V").times(parse_unit("mA"), -1))
            V·mA^-1
        """
        try:
            return super().times(other, exponent)
        except UnitError as error:
            raise refusal(error.message) from None

    def factor_to(self, target: unit_symbols.Unit) -> float:
        """The factor from this unit to another.

        Args:
            target: The other unit.

        Returns:
            How many of `target` make one of this unit.

        Raises:
            BudgetError: If their dimensions differ.

        Example:
            >>> from budgets.engine.units import parse_unit
            >>> parse_unit("V/mA").factor_to(parse_unit("Ω"))
            1000.0
        """
        try:
            return super().factor_to(target)
        except UnitError as error:
            raise refusal(error.message) from None


ONE = Unit()


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """Read a unit.

    Args:
        text: The unit as written. A symbol that is not known, such as HRC or 格, is a dimension of its own.

    Returns:
        The unit, with its `scale`, `dimension` and `symbols`.

    Raises:
        BudgetError: If the text is not a unit.

    Example:
        >>> from budgets.engine.units import parse_unit
        >>> print(parse_unit("m/s²"))
        m·s^-2
    """
    try:
        unit = unit_symbols.parse_unit(text)
    except UnitError as error:
        raise refusal(error.message) from None
    return Unit(unit.scale, unit.dimension, unit.symbols)


@lru_cache(maxsize=1024)
def conversion_factor(source: str, target: str) -> float:
    """The factor between two units. No offset is applied, so temperatures convert as differences.

    Args:
        source: The unit that a number is in.
        target: The unit that it is wanted in.

    Returns:
        What the number is multiplied by.

    Raises:
        BudgetError: If either is not a unit, or their dimensions differ.

    Example:
        >>> from budgets.engine.units import conversion_factor
        >>> conversion_factor("kPa", "Pa"), conversion_factor("mK", "℃")
        (1000.0, 0.001)
    """
    if source == target:
        return 1.0
    return parse_unit(source).factor_to(parse_unit(target))


def units_match(source: str, target: str) -> bool:
    """Whether a budget will take an amount in one unit for a quantity in another.

    Args:
        source: The amount's unit.
        target: The quantity's unit.

    Returns:
        False where `conversion_factor` would raise.

    Example:
        >>> from budgets.engine.units import units_match
        >>> units_match("mV", "V"), units_match("mV", "mA")
        (True, False)
    """
    try:
        conversion_factor(source, target)
    except BudgetError:
        return False
    return True
