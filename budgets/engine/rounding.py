"""Rounding a result for its report (JJF 1059.1 5.3.8, GB/T 8170)."""

from decimal import ROUND_CEILING, ROUND_HALF_EVEN, Context, Decimal
from typing import NamedTuple

MODES = ("up", "half_even")
DIGITS = ("auto", "1", "2")

_EXACT = Context(prec=800)  # enough for any float at any step
_TOLERANCE = Decimal("1e-6")  # of a step: float noise must not push a value over a boundary or off a tie


class Rule(NamedTuple):
    digits: int | str = "auto"
    mode: str = "up"


def _decimal(value: float | Decimal | str) -> Decimal:
    number = Decimal(str(value))
    if not number.is_finite():
        raise ValueError(f"{value} cannot be rounded")
    return number


def round_at(value: float | Decimal | str, exponent: int, mode: str = "half_even") -> Decimal:
    """Round to a given decimal place.

    Args:
        value: The number, or its text.
        exponent: The place as a power of ten: -2 for hundredths.
        mode: "half_even" (GB/T 8170), or "up", which moves away from zero.

    Returns:
        A multiple of 10**exponent. Zero has no sign.

    Example:
        >>> from budgets.engine.rounding import round_at
        >>> round_at("0.125", -2), round_at("0.121", -2, "up")
        (Decimal('0.12'), Decimal('0.13'))
    """
    if mode not in MODES:
        raise ValueError(f"mode must be one of {MODES}")
    number = _decimal(value)
    steps = number.copy_abs().scaleb(-exponent, _EXACT)
    half = _EXACT.divide(_EXACT.multiply(steps, 2).to_integral_value(ROUND_HALF_EVEN), 2)
    if _EXACT.subtract(steps, half).copy_abs() <= _TOLERANCE:
        steps = half
    whole = int(steps.to_integral_value(ROUND_CEILING if mode == "up" else ROUND_HALF_EVEN))
    return Decimal(-whole if number < 0 else whole).scaleb(exponent, _EXACT)


def round_uncertainty(U: float | Decimal | str, digits: int | str = "auto", mode: str = "up") -> Decimal:
    """Round an uncertainty to its significant digits (JJF 1059.1 5.3.8).

    Args:
        U: The uncertainty, or its text. It must not be negative.
        digits: 1 or 2, or "auto" for two when U begins with 1 or 2, and one otherwise.
        mode: "up" or "half_even".

    Returns:
        A Decimal whose exponent marks its last digit. Print it with `plain`.

    Example:
        >>> from budgets.engine.rounding import round_uncertainty
        >>> round_uncertainty(0.0123), round_uncertainty(0.0412), round_uncertainty(341.2, digits=2)
        (Decimal('0.013'), Decimal('0.05'), Decimal('3.5E+2'))
    """
    number = _decimal(U)
    if number < 0 or str(digits) not in DIGITS:
        raise ValueError(f"U must not be negative, and digits must be one of {DIGITS}")
    if not number:
        return Decimal(0)
    first = number.adjusted()
    begins_low = number.scaleb(-first) < 3 - _TOLERANCE
    count = (2 if begins_low else 1) if digits == "auto" else int(digits)
    rounded = round_at(number, first - count + 1, mode)
    if rounded.adjusted() > first and digits != "auto":  # a carry: 0.0996 is 0.10, not 0.100
        return round_at(rounded, first - count + 2)
    return rounded


def round_estimate(y: float | Decimal | str, U: Decimal | str) -> Decimal:
    """Round an estimate half-even to the last digit of its uncertainty.

    Args:
        y: The estimate, or its text.
        U: The uncertainty, already rounded. If it is 0, y keeps 15 significant digits.

    Returns:
        The estimate. Print it with `plain`.

    Example:
        >>> from budgets.engine.rounding import round_estimate
        >>> round_estimate(10.05762, "0.027")
        Decimal('10.058')
    """
    uncertainty = _decimal(U)
    if not uncertainty:
        return Decimal(f"{float(_decimal(y)) + 0.0:.15g}")
    return round_at(y, int(uncertainty.as_tuple().exponent))


def plain(number: Decimal) -> str:
    """Write a number as a report prints it.

    Args:
        number: What a rounding function returned.

    Returns:
        Its digits, with trailing zeros and without an exponent.

    Example:
        >>> from budgets.engine.rounding import plain, round_uncertainty
        >>> plain(round_uncertainty(341.2, digits=2))
        '350'
    """
    return f"{number:f}"
