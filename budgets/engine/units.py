"""Units: converted by scale, checked by dimension, never by offset. Pint is loaded when a symbol first needs it."""

import math
import re
import threading
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from budgets.engine import limits
from budgets.engine.errors import excerpt, refusal
from lims.core.messages import Message

Powers = tuple[tuple[str, float], ...]


def _combine(left: Powers, right: Powers, exponent: float) -> Powers:
    powers = dict(left)
    for name, power in right:
        powers[name] = powers.get(name, 0) + power * exponent
    return tuple((name, power) for name, power in powers.items() if abs(power) > 1e-9)


@dataclass(frozen=True)
class Unit:
    scale: float = 1.0
    dimension: Powers = ()
    symbols: Powers = ()

    def times(self, other: "Unit", exponent: float = 1) -> "Unit":
        """This unit multiplied by a power of another."""
        if abs(math.log10(self.scale) + exponent * math.log10(other.scale)) > 150:
            raise refusal(Message("The power is too large."))
        return Unit(
            self.scale * other.scale**exponent,
            _combine(self.dimension, other.dimension, exponent),
            _combine(self.symbols, other.symbols, exponent),
        )

    def factor_to(self, target: "Unit") -> float:
        if _combine(self.dimension, target.dimension, -1):
            raise refusal(Message("The units %(first)s and %(second)s do not match.", first=self, second=target))
        ratio = self.scale / target.scale
        tidy = float(f"{ratio:.12g}")  # so that nm to mm is 1e-6, not 1.0000000000000002e-6
        return tidy if abs(tidy - ratio) < 2e-15 * ratio else ratio

    def __str__(self) -> str:
        return "·".join(name if power == 1 else f"{name}^{power:g}" for name, power in self.symbols) or "1"


ONE = Unit()
SHARES = {"%": 1e-2, "‰": 1e-3, "ppm": 1e-6, "ppb": 1e-9}

_TEMPERATURE: Powers = (("[temperature]", 1),)
# Symbols that Pint lacks, or reads otherwise than a laboratory does. Revolutions are a dimension of their own,
# because r/min becomes Hz and rad/s by different factors.
_OWN: dict[str, tuple[float, Powers]] = {
    **{symbol: (scale, ()) for symbol, scale in SHARES.items()},
    **dict.fromkeys(["K", "°C", "degC", "celsius", "摄氏度"], (1, _TEMPERATURE)),
    **dict.fromkeys(["mK", "m°C"], (1e-3, _TEMPERATURE)),
    **dict.fromkeys(["°F", "degF", "fahrenheit"], (5 / 9, _TEMPERATURE)),
    **dict.fromkeys(["dB", "dBm"], (1, (("dB", 1),))),
    **dict.fromkeys(["r", "rev", "revolution", "转"], (1, (("r", 1),))),
    "rpm": (1 / 60, (("r", 1), ("[time]", -1))),
    "rps": (1, (("r", 1), ("[time]", -1))),
    "pH": (1, (("pH", 1),)),
    "°": (math.pi / 180, ()),
    **dict.fromkeys(["′", "'"], (math.pi / 10_800, ())),
    **dict.fromkeys(["′′", "''", '"'], (math.pi / 648_000, ())),
}
_SUPERSCRIPTS = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SUPERSCRIPT_DIGITS = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_TOKEN = re.compile(r"\^\(-?[0-9.]+\)|\^[+-]?[0-9]+(?:\.[0-9]+)?|[*/()]|[^\s*/()^]+|\^")
_PINT_LOCK = threading.Lock()


def lower_superscripts(text: str) -> str:
    """Write m² as m^2."""
    return _SUPERSCRIPTS.sub(lambda match: "^" + match[0].translate(_SUPERSCRIPT_DIGITS), text)


def spelling(text: str) -> str:
    """One spelling for look-alikes: ℃ and °C, the two μ, the two Ω, full-width letters."""
    plain = unicodedata.normalize("NFKC", lower_superscripts(text).replace("º", "°")).strip()
    return re.sub(
        r"[·⋅∙•×]|(?<=[^\W\d])\.(?=[^\W\d])", "*", plain.replace("**", "^").replace("−", "-").replace("% ", "%")
    )


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _from_pint(symbol: str) -> tuple[float, Powers] | None:
    with _PINT_LOCK:
        registry = _registry()
        readings = [reading for reading in registry.parse_unit_name(symbol) if not reading[2]]
        # Pint reads a last "s" as a plural, which would make Pas a pascal.
        if not readings or (symbol.endswith("s") and readings[0] in registry.parse_unit_name(symbol[:-1])):
            return None
        prefix, name, _ = readings[0]
        if not registry.Quantity(1, name)._is_multiplicative:
            return None
        scale = float(registry.get_root_units(prefix + name)[0])
        dimension = tuple(registry.get_dimensionality(name).items())
        return (scale, dimension) if scale > 0 else None


@lru_cache(maxsize=1024)
def _symbol(symbol: str) -> Unit:
    if torque := re.fullmatch("([mckMμ]?N)([cm]?m)", symbol):
        return _symbol(torque[1]).times(_symbol(torque[2]))
    if power := re.fullmatch("([kdcmμ]?m)([23])", symbol):
        return ONE.times(_symbol(power[1]), int(power[2]))
    scale, dimension = _OWN.get(symbol) or _from_pint(symbol.replace("Ohm", "ohm")) or (1, ((symbol, 1),))
    return Unit(scale, dimension, ((symbol.replace("°C", "℃"), 1),))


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
    if len(text) > limits.UNIT_LENGTH or not plain.isprintable() or re.search(r"[\[\]{}+,<>=]", plain):
        raise refusal(Message("“%(text)s” is not a unit.", text=excerpt(text)))
    tokens = _TOKEN.findall("1" + plain if plain[0] == "/" else plain)[::-1]
    try:
        unit = _product(tokens)
        if not tokens:
            return unit
    except (ValueError, IndexError):
        pass
    if re.fullmatch(r"[^\W\d]+\s*\d[\d\s./]*", plain):  # a scale with its test conditions, such as HBW 10/3000
        return Unit(1, ((plain.replace(" ", ""), 1),), ((plain, 1),))
    raise refusal(Message("“%(text)s” is not a unit.", text=excerpt(text)))


@lru_cache(maxsize=1024)
def conversion_factor(source: str, target: str) -> float:
    """What a number in `source` is multiplied by to be in `target`. Raises BudgetError if the dimensions differ."""
    return 1.0 if source == target else parse_unit(source).factor_to(parse_unit(target))
