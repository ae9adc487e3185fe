"""Reading a unit's text into its symbols, dimension and size. Pint is loaded when a symbol first needs it.

To convert a number, use `lims.quantities.units`.
"""

import math
import re
import threading
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, Self

from lims.core.messages import Message, excerpt

MAX_LENGTH = 40
# Beyond this power a size is not kept exact, because its digits grow with the power.
_MAX_EXACT_POWER = 100

Powers = tuple[tuple[str, float], ...]


class UnitError(ValueError):
    """A text that is no unit, or two units that do not match."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


def _combine(left: Powers, right: Powers, exponent: float) -> Powers:
    powers = dict(left)
    for name, power in right:
        powers[name] = powers.get(name, 0) + power * exponent
    return tuple((name, power) for name, power in powers.items() if abs(power) > 1e-9)


@dataclass(frozen=True)
class Unit:
    # The size in Pint's base units, as the budget engine reckons with it.
    scale: float = 1.0
    dimension: Powers = ()
    symbols: Powers = ()

    def times(self, other: "Unit", exponent: float = 1) -> Self:
        """This unit multiplied by a power of another."""
        if abs(math.log10(self.scale) + exponent * math.log10(other.scale)) > 150:
            raise UnitError(Message("The power is too large."))
        return type(self)(
            self.scale * other.scale**exponent,
            _combine(self.dimension, other.dimension, exponent),
            _combine(self.symbols, other.symbols, exponent),
        )

    def factor_to(self, target: "Unit") -> float:
        """How many of `target` make one of this unit, as a float."""
        if _combine(self.dimension, target.dimension, -1):
            raise UnitError(Message("The units %(first)s and %(second)s do not match.", first=self, second=target))
        ratio = self.scale / target.scale
        tidy = float(f"{ratio:.12g}")  # so that nm to mm is 1e-6, not 1.0000000000000002e-6
        return tidy if abs(tidy - ratio) < 2e-15 * ratio else ratio

    def ratio_to(self, target: "Unit") -> Fraction:
        """How many of `target` make one of this unit, exactly: 127/5 from inches to mm."""
        factor = self.factor_to(target)
        ratio = Fraction(1)
        for symbol, power in _combine(self.symbols, target.symbols, -1):
            if power % 1 or abs(power) > _MAX_EXACT_POWER:
                return Fraction(repr(factor))  # A root, as in V/kHz^0.5, has no exact ratio.
            ratio *= _exact_size(symbol) ** int(power)
        return ratio

    def __str__(self) -> str:
        return "·".join(name if power == 1 else f"{name}^{power:g}" for name, power in self.symbols) or "1"


ONE = Unit()
SHARES = {"%": 1e-2, "‰": 1e-3, "ppm": 1e-6, "ppb": 1e-9}

CELSIUS = ("°C", "degC", "celsius", "摄氏度")
MILLICELSIUS = "m°C"
FAHRENHEIT = ("°F", "degF", "fahrenheit")

_TEMPERATURE: Powers = (("[temperature]", 1),)
# To the digits that Pint has, so that its `deg` and our ° are the same size.
_PI = Fraction("3.1415926535897932384626433832795028841971693993751")
# Symbols that Pint lacks, or reads otherwise than a laboratory does. Revolutions are a dimension of their own,
# because r/min becomes Hz and rad/s by different factors.
_OWN: dict[str, tuple[Fraction, Powers]] = {
    **{symbol: (Fraction(repr(share)), ()) for symbol, share in SHARES.items()},
    **dict.fromkeys(["K", *CELSIUS], (Fraction(1), _TEMPERATURE)),
    **dict.fromkeys(["mK", MILLICELSIUS], (Fraction(1, 1000), _TEMPERATURE)),
    **dict.fromkeys(FAHRENHEIT, (Fraction(5, 9), _TEMPERATURE)),
    **dict.fromkeys(["dB", "dBm"], (Fraction(1), (("dB", 1),))),
    **dict.fromkeys(["r", "rev", "revolution", "转"], (Fraction(1), (("r", 1),))),
    "rpm": (Fraction(1, 60), (("r", 1), ("[time]", -1))),
    "rps": (Fraction(1), (("r", 1), ("[time]", -1))),
    "pH": (Fraction(1), (("pH", 1),)),
    "°": (_PI / 180, ()),
    **dict.fromkeys(["′", "'"], (_PI / 10_800, ())),
    **dict.fromkeys(["′′", "''", '"'], (_PI / 648_000, ())),
}
_SUPERSCRIPTS = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SUPERSCRIPT_DIGITS = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_TOKEN = re.compile(r"\^\(-?[0-9.]+\)|\^[+-]?[0-9]+(?:\.[0-9]+)?|[*/()]|[^\s*/()^]+|\^")
_PINT_LOCK = threading.Lock()


def lower_superscripts(text: str) -> str:
    """Write raised powers on the line.

    Args:
        text: A unit or an expression.

    Returns:
        The text with ^ before each power.

    Example:
        >>> from budgets.engine.units import lower_superscripts
        >>> lower_superscripts("m·s⁻²")
        'm·s^-2'
    """
    return _SUPERSCRIPTS.sub(lambda match: "^" + match[0].translate(_SUPERSCRIPT_DIGITS), text)


def spelling(text: str) -> str:
    """One spelling for look-alikes: ℃ and °C, the two μ, the two Ω, full-width letters.

    Args:
        text: A unit as written.

    Returns:
        The text to compare or to parse. It is not meant for printing.

    Example:
        >>> from budgets.engine.units import spelling
        >>> spelling("Ｗ/(m²·℃)")
        'W/(m^2*°C)'
    """
    plain = unicodedata.normalize("NFKC", lower_superscripts(text).replace("º", "°")).strip()
    return re.sub(
        r"[·⋅∙•×]|(?<=[^\W\d])\.(?=[^\W\d])", "*", plain.replace("**", "^").replace("−", "-").replace("% ", "%")
    )


@cache
def _registry(number_type: type) -> Any:
    import pint

    return pint.UnitRegistry(non_int_type=number_type)


def _from_pint(symbol: str, number_type: type) -> tuple[float | Fraction, Powers] | None:
    with _PINT_LOCK:
        registry = _registry(number_type)
        readings = [reading for reading in registry.parse_unit_name(symbol) if not reading[2]]
        # Pint reads a last "s" as a plural, which would make Pas a pascal.
        if not readings or (symbol.endswith("s") and readings[0] in registry.parse_unit_name(symbol[:-1])):
            return None
        prefix, name, _ = readings[0]
        if not registry.Quantity(1, name)._is_multiplicative:
            return None
        scale = registry.get_root_units(prefix + name)[0]
        dimension = tuple(registry.get_dimensionality(name).items())
        return (scale, dimension) if scale > 0 else None


def _look_up(symbol: str, number_type: type) -> tuple[float | Fraction, Powers]:
    """A symbol's size and dimension. One that is not known is a dimension of its own.

    Pint multiplies its definitions out in `number_type`. Its floats are a bit or two off its fractions, and
    are kept because every stored budget was evaluated with them.
    """
    if symbol in _OWN:
        return _OWN[symbol]
    return _from_pint(symbol.replace("Ohm", "ohm"), number_type) or (1, ((symbol, 1),))


@lru_cache(maxsize=1024)
def _exact_size(symbol: str) -> Fraction:
    size, _ = _look_up(symbol.replace("℃", "°C"), Fraction)
    return Fraction(size)


@lru_cache(maxsize=1024)
def _symbol(symbol: str) -> Unit:
    if torque := re.fullmatch("([mckMμ]?N)([cm]?m)", symbol):
        return _symbol(torque[1]).times(_symbol(torque[2]))
    if power := re.fullmatch("([kdcmμ]?m)([23])", symbol):
        return ONE.times(_symbol(power[1]), int(power[2]))
    scale, dimension = _look_up(symbol, float)
    return Unit(float(scale), dimension, ((symbol.replace("°C", "℃"), 1),))


def _product(tokens: list[str]) -> Unit:
    """Read factors off the end of `tokens`, up to a closing bracket. Raises ValueError or IndexError on bad syntax."""
    unit, divided = ONE, False
    while True:
        token = tokens.pop()
        if token == "(":
            factor = _product(tokens)
            tokens.pop()
        elif token[0] in "*/)^.+-0123456789" and token != "1":
            raise ValueError(token)
        else:
            factor = ONE if token == "1" else _symbol(token)
        exponent = float(tokens.pop().strip("^()")) if tokens and tokens[-1][0] == "^" else 1
        unit = unit.times(factor, -exponent if divided else exponent)
        if not tokens or tokens[-1] == ")":
            return unit
        # All that follows the solidus is in the denominator: W/m·K is W/(m·K).
        if tokens[-1] in ("*", "/") and tokens.pop() == "/":
            divided = True


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """The unit written as `text`. A symbol that is not known, such as HRC or 格, is a dimension of its own."""
    plain = spelling(text)
    if not plain:
        return ONE
    if len(text) > MAX_LENGTH or not plain.isprintable() or re.search(r"[\[\]{}+,<>=]", plain):
        raise UnitError(Message("“%(text)s” is not a unit.", text=excerpt(text)))
    tokens = _TOKEN.findall("1" + plain if plain[0] == "/" else plain)[::-1]
    try:
        unit = _product(tokens)
        if not tokens:
            return unit
    except (ValueError, IndexError):
        pass
    if re.fullmatch(r"[^\W\d]+\s*\d[\d\s./]*", plain):  # a scale with its test conditions, such as HBW 10/3000
        return Unit(1, ((plain.replace(" ", ""), 1),), ((plain, 1),))
    raise UnitError(Message("“%(text)s” is not a unit.", text=excerpt(text)))
