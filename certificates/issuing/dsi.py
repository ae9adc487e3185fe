"""Units as the D-SI writes them, such as ``\\milli\\volt`` for mV."""

import re
import unicodedata

_PREFIXES = {
    **{"T": "tera", "G": "giga", "M": "mega", "k": "kilo", "h": "hecto", "d": "deci", "c": "centi"},
    **{"m": "milli", "μ": "micro", "u": "micro", "n": "nano", "p": "pico", "f": "femto"},
}
_PREFIXED = {
    **{"m": "metre", "g": "gram", "s": "second", "A": "ampere", "K": "kelvin", "mol": "mole", "cd": "candela"},
    **{"Hz": "hertz", "N": "newton", "Pa": "pascal", "J": "joule", "W": "watt", "C": "coulomb", "V": "volt"},
    **{"F": "farad", "Ω": "ohm", "ohm": "ohm", "S": "siemens", "Wb": "weber", "T": "tesla", "H": "henry"},
    **{"lm": "lumen", "lx": "lux", "Bq": "becquerel", "Gy": "gray", "Sv": "sievert", "rad": "radian"},
    **{"sr": "steradian", "L": "litre", "l": "litre"},
}
_WHOLE = {
    **{"kg": "kilogram", "°C": "degreecelsius", "degC": "degreecelsius", "min": "minute", "h": "hour", "d": "day"},
    **{"°": "degree", "t": "tonne", "dB": "decibel", "%": "percent", "%RH": "percent", "ppm": "ppm", "1": "one"},
}
# Acidity, water hardness and the gauss, which are no henries and seconds.
_AMBIGUOUS = ("pH", "dH", "Gs")
_FACTOR = re.compile(r"(1|[^-0-9^]+)\^?(-?[0-9]+)?")


def dsi_unit(unit: str) -> str | None:
    """None for a unit that the D-SI has no name for, such as HBW or ℉, and for one that could be read two ways."""
    plain = unicodedata.normalize("NFKC", unit).replace("−", "-").replace("**", "^").replace("% RH", "%RH").strip()
    above, slash, below = (plain or "1").partition("/")
    if re.search(r"[·⋅*\s]", below.strip()) and not below.strip().startswith("("):
        return None
    spelt = []
    for side, sign in [(above, 1), (below, -1)][: 2 if slash else 1]:
        for factor in re.split(r"[·⋅*\s]+", side.strip().removeprefix("(").removesuffix(")")):
            if not (match := _FACTOR.fullmatch(factor)) or not (name := _name(match[1])):
                return None
            power = sign * int(match[2] or 1)
            spelt.append(name if power == 1 else f"{name}\\tothe{{{power}}}")
    return "".join(name for name in spelt if name != "\\one") or "\\one"


def _name(symbol: str) -> str | None:
    if name := _WHOLE.get(symbol) or _PREFIXED.get(symbol):
        return f"\\{name}"
    if symbol[0] in _PREFIXES and symbol[1:] in _PREFIXED and symbol not in _AMBIGUOUS:
        return f"\\{_PREFIXES[symbol[0]]}\\{_PREFIXED[symbol[1:]]}"
    return None
