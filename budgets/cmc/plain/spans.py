"""Ranges and classes as a scope writes them: `125 HBW < x ≤ 225 HBW`, `40 Hz ≤ frequency`, `type = K | N`."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from budgets.engine import BudgetError
from budgets.engine.errors import refusal
from budgets.engine.units import parse_unit, spelling
from lims.core import numbers
from lims.core.messages import Message
from lims.quantities.units import convert_point, same_scale

LARGEST = Decimal("1e30")
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_AMOUNT = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,2})?)\s*(.*)")
_FROM_TO = re.compile(r"\(?([^()~]+)~([^()~]+)(?:\)(.*))?")
_SIGNS = str.maketrans("＜＞＝；｜（）～≦≧⩽⩾", "<>=;|()~≤≥≤≥")


class Amount(NamedTuple):
    value: Decimal
    unit: str = ""

    def __str__(self) -> str:
        return f"{numbers.typeset(f'{self.value:f}')} {self.unit}".strip()

    def on(self, unit: str) -> Decimal | None:
        """This point in another unit. None on another temperature scale, where a share of it would differ."""
        if not same_scale(self.unit, unit):
            return None
        return convert_point(self.value, self.unit, unit)


def amount_in(text: str) -> Amount | None:
    """A number with its unit, if that is what the text is."""
    match = _AMOUNT.fullmatch(numbers.normalise(text))
    value = numbers.parse(match[1]) if match else None
    if match is None or value is None or abs(value) >= LARGEST:
        return None
    try:
        parse_unit(match[2])
    except BudgetError:
        return None
    return Amount(value, match[2])


@dataclass(frozen=True)
class Span:
    """Each end says whether it belongs to the span. An end that is None is unlimited."""

    name: str
    low: Amount | None
    high: Amount | None
    with_low: bool = True
    with_high: bool = True

    @property
    def ends(self) -> list[Amount]:
        return [end for end in (self.low, self.high) if end]

    @property
    def unit(self) -> str:
        return self.ends[-1].unit

    def holds(self, point: Amount | None) -> bool:
        if point is None or point.on(self.unit) is None:
            return False
        return _in_order(self.low, point, self.with_low) and _in_order(point, self.high, self.with_high)

    def admits(self, text: str) -> bool:
        return self.holds(amount_in(text))

    def meets(self, other: "Span | Classes") -> bool:
        if isinstance(other, Classes):
            return other.meets(self)
        return (
            other.ends[0].on(self.unit) is not None
            and _in_order(self.low, other.high, self.with_low and other.with_high)
            and _in_order(other.low, self.high, other.with_low and self.with_high)
        )

    def written(self, name: str = "") -> str:
        name, below, above = name or self.name, "<≤"[self.with_low], "<≤"[self.with_high]
        if self.low and self.high:
            return f"{self.low} {below} {name} {above} {self.high}"
        return f"{name} {above} {self.high}" if self.high else f"{name} {'>≥'[self.with_low]} {self.low}"


@dataclass(frozen=True)
class Classes:
    name: str
    members: tuple[str, ...]

    def admits(self, text: str) -> bool:
        return any(_same(member, text) for member in self.members)

    def meets(self, other: "Span | Classes") -> bool:
        return any(map(other.admits, self.members))

    def written(self, name: str = "") -> str:
        return f"{name or self.name} = {' | '.join(self.members)}"


def _in_order(first: Amount | None, second: Amount | None, or_equal: bool) -> bool:
    if first is None or second is None:
        return True
    value = first.on(second.unit)
    return value is not None and (value <= second.value if or_equal else value < second.value)


def _same(one: str, other: str) -> bool:
    """1 kHz is 1000 Hz. Other texts are compared without regard to case or spaces."""
    first, second = amount_in(one), amount_in(other)
    if first and second:
        return first.on(second.unit) == second.value
    return spelling(one).replace(" ", "").casefold() == spelling(other).replace(" ", "").casefold()


def _signs(text: str) -> str:
    return text.translate(_SIGNS).replace("<=", "≤").replace(">=", "≥").strip()


@lru_cache(maxsize=4096)
def read_span(text: str) -> Span:
    """An inequality, or `(1~2000) N·m`, which includes both ends. An end without a unit has the other's."""
    plain = _signs(text)
    parts = [part.strip() for part in re.split("([<≤>≥])", plain)]
    if len(parts) > 1 and set(parts[1::2]) <= set(">≥"):
        parts = [{">": "<", "≥": "≤"}.get(part, part) for part in reversed(parts)]
    low: str | None = None
    high: str | None = None
    match parts:
        case [whole] if ends := _FROM_TO.fullmatch(whole):
            low, below, name, above, high = ends[1], "≤", "x", "≤", ends[2] + (ends[3] or "")
        case [low, "<" | "≤" as below, name, "<" | "≤" as above, high]:
            pass
        case [name, "<" | "≤" as above, end] if _NAME.fullmatch(name):
            below, high = "≤", end
        case [low, "<" | "≤" as below, name]:
            above = "≤"
        case _:
            name = below = above = ""
    first, last = (None if end is None else amount_in(end) for end in (low, high))
    if not _NAME.fullmatch(name) or (low is not None and not first) or (high is not None and not last):
        raise refusal(Message("“%(text)s” is not a range. Write it like 1 V < x ≤ 10 V.", text=text[:60]))
    if first and last:
        first, last = first._replace(unit=first.unit or last.unit), last._replace(unit=last.unit or first.unit)
        if first.on(last.unit) is None:
            raise refusal(
                Message("The units %(first)s and %(second)s do not match.", first=first.unit, second=last.unit)
            )
        if not _in_order(first, last, below == above == "≤"):
            raise refusal(Message("Nothing lies in the range “%(text)s”. Write the lower end first.", text=text[:60]))
    return Span(name, first, last, below == "≤", above == "≤")


@lru_cache(maxsize=4096)
def read_conditions(text: str) -> tuple[Span | Classes, ...]:
    """Ranges and classes of further quantities, parted by semicolons."""
    found: list[Span | Classes] = []
    for part in filter(str.strip, _signs(text).split(";")):
        name, equals, rest = (piece.strip() for piece in part.partition("="))
        members = tuple(member.strip() for member in rest.split("|"))
        if equals and not (_NAME.fullmatch(name) and all(members)):
            raise refusal(Message("“%(text)s” is not a class. Write it like type = K | N.", text=part[:60]))
        found.append(Classes(name, members) if equals else read_span(part))
    if len({each.name for each in found}) < len(found):
        raise refusal(Message("A condition is named twice."))
    return tuple(found)
