"""Numbers as people type them and as certificates print them. Imports no Django."""

import re
from decimal import ROUND_HALF_EVEN, Context, Decimal

MINUS = "\N{MINUS SIGN}"
MAX_LENGTH = 40

# Not NFKC, which would also read "10²" as 102 and "①" as 1.
_AS_ASCII = str.maketrans("０１２３４５６７８９。．｡＋Ｅｅ−－–—‐‑﹣", "0123456789...+Ee-------")
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,2})?")
_WIDE = Context(prec=400, rounding=ROUND_HALF_EVEN)


def normalise(text: str) -> str:
    """Turn what a Chinese input method makes of digits, point and sign into ASCII. Trailing zeros stay."""
    return text.translate(_AS_ASCII).strip()


def parse(text: str) -> Decimal | None:
    """The number that was typed, or None if the text is not one. A comma is never guessed at."""
    plain = normalise(text)
    return Decimal(plain) if len(plain) <= MAX_LENGTH and _NUMBER.fullmatch(plain) else None


def whole_number(sent: object) -> int | None:
    """An id or a version from a request, or None if it is not one."""
    text = str(sent)
    return int(text) if text.isdecimal() and len(text) < 10 else None


def decimals(number: Decimal) -> int:
    """How many digits follow the point, trailing zeros included."""
    return max(0, -int(number.as_tuple().exponent))


def typeset(number: object) -> str:
    """A number with a true minus sign."""
    return str(number).replace("-", MINUS)


def fixed(value: Decimal, places: int) -> str:
    """Rounded half-even (GB/T 8170), and never a negative zero."""
    rounded = value.quantize(Decimal(1).scaleb(-places), context=_WIDE)
    return f"{rounded if rounded else abs(rounded):f}"


def exact(value: Decimal, places: int) -> str:
    """With at least `places` decimals, and up to two more where it needs them, as a mean of four does."""
    return fixed(value, min(max(places, decimals(value.normalize())), places + 2))
