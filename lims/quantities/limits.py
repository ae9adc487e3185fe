"""Limits of error as people write them: ``±0.5 ℃``, ``±(0.01%RD + 0.005%FS + 2 counts)``. Imports no Django."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from lims.core import numbers
from lims.quantities import units

_AS_ASCII = str.maketrans("（）％＊×", "()%**")
_TERM = re.compile(r"([0-9]*\.?[0-9]+(?:e-?[0-9]{1,2})?)\*?(%|ppm)?(?:of|\*)?(.*)", re.IGNORECASE)
_READING = {"rd", "rdg", "reading", "读数", "示值", "输出", "output", "|t|"}
_RANGE = {"fs", "f.s", "f.s.", "range", "量程", "满量程"}
_COUNTS = {"d", "digit", "digits", "count", "counts", "字", "个字"}
_SHARES = {"": Decimal(1), "%": Decimal("1e-2"), "ppm": Decimal("1e-6")}


@dataclass(frozen=True)
class Limit:
    of_reading: Decimal = Decimal(0)
    of_range: Decimal = Decimal(0)
    counts: Decimal = Decimal(0)
    fixed: Decimal = Decimal(0)

    def at(self, reading: Decimal, *, full_scale: Decimal, resolution: Decimal) -> Decimal:
        return self.of_reading * abs(reading) + self.of_range * abs(full_scale) + self.counts * resolution + self.fixed


@lru_cache(maxsize=1024)
def parse_limit(text: str, unit: str) -> Limit | None:
    """The limit, with its fixed part in `unit`; None if it cannot be read. A bare ``1%`` does not say of what."""
    plain = "".join(numbers.normalise(text).translate(_AS_ASCII).split()).removeprefix("±").removeprefix("+/-")
    outer = unit
    if bracketed := re.fullmatch(r"\((.*)\)(.*)", plain):
        plain, outer = bracketed[1], bracketed[2] or unit
    parts = dict.fromkeys(("of_reading", "of_range", "counts", "fixed"), Decimal(0))
    for term in plain.split("+"):
        if not (match := _TERM.fullmatch(term)):
            return None
        share, rest = (match[2] or "").lower(), match[3]
        amount = Decimal(match[1]) * _SHARES[share]
        if rest.lower() in _READING:
            parts["of_reading"] += amount
        elif rest.lower() in _RANGE:
            parts["of_range"] += amount
        elif not share and rest.lower() in _COUNTS:
            parts["counts"] += amount
        elif not share and units.convertible(rest or outer, unit):
            parts["fixed"] += units.convert_difference(amount, rest or outer, unit)
        else:
            return None
    return Limit(**parts) if any(parts.values()) else None


def parse_confidence(text: str) -> tuple[str, Decimal] | None:
    """What a standard's limit means: ("k", 2.58) for ``k=2.58``, ("p", 0.99) for ``99%``."""
    plain = "".join(numbers.normalise(text).translate(_AS_ASCII).split()).lower().replace("＝", "=")
    if plain.endswith("%"):
        percent = numbers.parse(plain[:-1].removeprefix("p="))
        return ("p", percent / 100) if percent and 50 <= percent <= Decimal("99.99") else None
    k = numbers.parse(plain.removeprefix("k="))
    return ("k", k) if k and 1 <= k <= 6 else None
