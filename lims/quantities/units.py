"""The converter of units. A caller says whether its number is a point on a scale or a difference.

The two part ways for temperatures: as a point, 20 ℃ is 293.15 K, and as a difference it is 20 K.
docs/units.md states the rules.
"""

import math
import re
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache

from lims.quantities import unit_symbols
from lims.quantities.unit_symbols import Unit, UnitError

__all__ = [
    "UnitError",
    "convert_difference",
    "convert_point",
    "convertible",
    "difference_factor",
    "same_scale",
    "spelled",
]

# Wide enough that no product or sum of measured numbers is rounded.
_EXACT = Context(prec=1000)
# For a quotient that may not end, such as 1 mm in inches.
_QUOTIENT = Context(prec=28)

# Where each scale that does not start at absolute zero has its zero, in K.
_ZEROS = {
    **dict.fromkeys([*unit_symbols.CELSIUS, unit_symbols.MILLICELSIUS], Fraction("273.15")),
    **dict.fromkeys(unit_symbols.FAHRENHEIT, Fraction("459.67") * 5 / 9),
}

# Data sheets write KΩ for kΩ. The engine's grammar does not know it, and its behaviour is public.
_CAPITAL_KILO = re.compile(r"(?<![^\W\d])K(?=[\N{GREEK CAPITAL LETTER OMEGA}\N{OHM SIGN}]|[Oo]hm)")
_SPELLINGS = {"\N{MICRO SIGN}": "μ", "u": "μ", "\N{OHM SIGN}": "Ω", "ohm": "Ω", "Ohm": "Ω", "°C": "℃", "KΩ": "kΩ"}

_PREFIXES = {"n": -9, "μ": -6, "m": -3, "": 0, "k": 3, "M": 6, "G": 9}
_ELECTRICAL = re.compile(f"([{''.join(_PREFIXES)}]?)(V|A|Ω|Hz)")


def convert_difference(value: Decimal, source: str, target: str) -> Decimal:
    """An error, a limit, an uncertainty, a step or a span in another unit. Raises UnitError.

    >>> print(convert_difference(Decimal("20.0"), "mK", "℃"))
    0.0200
    """
    return _scaled(value, _ratio(source, target))


def convert_point(value: Decimal, source: str, target: str) -> Decimal:
    """A nominal value, a reading or the end of a range in another unit. Raises UnitError.

    >>> print(convert_point(Decimal("20"), "℃", "mK"))
    293150
    """
    ratio = _ratio(source, target)
    if same_scale(source, target):
        return _scaled(value, ratio)
    offset = (_zero(source) - _zero(target)) * _ratio("K", target)
    return _linear(value, ratio, offset)


def convertible(source: str, target: str) -> bool:
    """Whether both are units, and of one dimension."""
    try:
        _ratio(source, target)
    except UnitError:
        return False
    return True


def same_scale(source: str, target: str) -> bool:
    """Whether the units are convertible and share their zero, as K and mK do, and K and ℃ do not."""
    if source == target or _prefix_ratio(source, target):
        return True
    return convertible(source, target) and _zero(source) == _zero(target)


def difference_factor(source: str, target: str) -> Decimal | None:
    """What a difference is multiplied by, for a caller that reckons in floats. None unless `convertible`."""
    if not convertible(source, target):
        return None
    return convert_difference(Decimal(1), source, target)


def spelled(unit: str) -> str:
    """An electrical unit or ℃ as it is printed: μV for uV."""
    for typed, printed in _SPELLINGS.items():
        unit = unit.replace(typed, printed)
    return unit


@lru_cache(maxsize=1024)
def _ratio(source: str, target: str) -> Fraction:
    if source == target:
        return Fraction(1)
    return _prefix_ratio(source, target) or _read(source).ratio_to(_read(target))


@lru_cache(maxsize=1024)
def _prefix_ratio(source: str, target: str) -> Fraction | None:
    """Between two multiples of one electrical unit. Entry pages ask for these, and need not wait for Pint to load."""
    one = _ELECTRICAL.fullmatch(spelled(source))
    other = _ELECTRICAL.fullmatch(spelled(target))
    if one is None or other is None or one[2] != other[2]:
        return None
    return Fraction(10) ** (_PREFIXES[one[1]] - _PREFIXES[other[1]])


def _read(text: str) -> Unit:
    return unit_symbols.parse_unit(_CAPITAL_KILO.sub("k", text))


@lru_cache(maxsize=1024)
def _zero(unit: str) -> Fraction:
    """In K. Inside a compound unit, such as μV/℃, a degree is a difference and has no zero of its own."""
    match _read(unit).symbols:
        case [(symbol, 1)]:
            return _ZEROS.get(unit_symbols.spelling(symbol), Fraction(0))
    return Fraction(0)


def _scaled(value: Decimal, ratio: Fraction) -> Decimal:
    """A decimal prefix only moves the point, so that the value keeps its significant digits."""
    power = round(math.log10(ratio))
    if ratio == Fraction(10) ** power:
        return value.scaleb(power, _EXACT)
    return _linear(value, ratio, Fraction(0))


def _linear(value: Decimal, ratio: Fraction, offset: Fraction) -> Decimal:
    """value × ratio + offset. It divides once and last, so that 60 min is 1 h and not 0.99…"""
    denominator = math.lcm(ratio.denominator, offset.denominator)
    numerator = _EXACT.fma(value, int(ratio * denominator), int(offset * denominator))
    return _QUOTIENT.divide(numerator, denominator)
