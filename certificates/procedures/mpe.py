"""Maximum permissible errors as people write them, such as ``±0.5 ℃`` or ``±(0.01%RD + 0.005%FS + 2 counts)``."""

import re
from dataclasses import dataclass
from decimal import Decimal

from budgets.engine import units
from lims.core import numbers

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


def parse_mpe(text: str, unit: str) -> Limit | None:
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
        elif not share and (factor := _factor(rest or outer, unit)) is not None:
            parts["fixed"] += amount * factor
        else:
            return None
    return Limit(**parts) if any(parts.values()) else None


def _factor(source: str, target: str) -> Decimal | None:
    try:
        return Decimal(f"{units.conversion_factor(source, target):.12g}")
    except ValueError:
        return None
