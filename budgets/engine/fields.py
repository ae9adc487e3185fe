"""Reading the keys of one object in a document, with errors that say which key is wrong."""

from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from budgets.engine import limits
from budgets.engine.errors import BudgetError, refusal
from lims.core import numbers
from lims.core.messages import Message, excerpt


def number_text(value: object) -> str | None:
    """A string as it is and a number as it is written; None for anything else."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool) or (isinstance(value, int) and abs(value) >= 10**numbers.MAX_LENGTH):
        return None
    return str(value) if isinstance(value, Real | Decimal) else None


def read_number(value: object, path: str = "") -> Decimal:
    text = number_text(value)
    number = None if text is None else numbers.parse(text)
    if number is None:
        raise refusal(Message("“%(text)s” is not a number.", text=excerpt(value)), path)
    return number


def read_list(value: object, path: str, limit: int) -> Sequence[Any]:
    if not (isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim)):
        raise refusal(Message("A list is expected here."), path)
    if len(value) > limit:
        raise refusal(Message("At most %(limit)s entries are allowed here.", limit=limit), path)
    return list(value)


def read_series(value: object, path: str, least: int = 2) -> list[Decimal]:
    entries = read_list(value, path, limits.READINGS)
    series = [read_number(entry, f"{path}[{index}]") for index, entry in enumerate(entries)]
    if len(series) < least:
        raise refusal(Message("At least %(count)s readings are needed.", count=least), path)
    return series


class Fields:
    """One JSON object. A key that is null or blank counts as left out, as an empty form field does."""

    def __init__(self, source: object, path: str = "") -> None:
        if not isinstance(source, Mapping):
            raise refusal(Message("An object with keys and values is expected here."), path)
        self.path = path
        self.given = {
            key: value
            for key, value in source.items()
            if value is not None and not (isinstance(value, str) and not value.strip())
        }

    def __contains__(self, key: str) -> bool:
        return key in self.given

    def at(self, key: str) -> str:
        return f"{self.path}.{key}" if self.path else key

    def error(self, key: str, message: Message) -> BudgetError:
        return refusal(message, self.at(key))

    def allow(self, keys: Collection[str]) -> None:
        """Refuse other keys, because a misspelt one would change the result unnoticed. `meta` is the caller's."""
        for key in self.given:
            if key not in keys and key != "meta":
                message = Message("This key is not known here. Use: %(keys)s.", keys=", ".join(keys))
                raise self.error(excerpt(key), message)

    def either(self, first: str, second: str) -> None:
        if first in self and second in self:
            raise self.error(second, Message("Give %(first)s or %(second)s, not both.", first=first, second=second))

    def required(self, key: str) -> Any:
        if key not in self.given:
            raise self.error(key, Message("This value is required."))
        return self.given[key]

    def text(self, key: str, default: str | None = None, limit: int = limits.TEXT_LENGTH) -> str:
        if default is not None and key not in self.given:
            return default
        text = number_text(self.required(key))
        if text is None or "\0" in text or not (text.isascii() or text.encode(errors="replace").decode() == text):
            raise self.error(key, Message("Text is expected here."))
        if len(text) > limit:
            raise self.error(key, Message("At most %(limit)s characters are allowed here.", limit=limit))
        return text.strip()

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        text = self.text(key, default)
        if text not in choices:
            message = Message("“%(text)s” is not one of: %(choices)s.", text=excerpt(text), choices=", ".join(choices))
            raise self.error(key, message)
        return text

    def number(self, key: str) -> float:
        return float(read_number(self.required(key), self.at(key)))

    def positive(self, key: str) -> float:
        if (number := self.number(key)) <= 0:
            raise self.error(key, Message("This must be greater than zero."))
        return number

    def between(self, key: str, low: float, high: float) -> float:
        if not low <= (number := self.number(key)) <= high:
            raise self.error(key, Message("This must be from %(low)s to %(high)s.", low=low, high=high))
        return number

    def whole(self, key: str, default: int, low: int, high: int) -> int:
        if key not in self.given:
            return default
        number = read_number(self.given[key], self.at(key))
        if not low <= number <= high or number != int(number):
            raise self.error(key, Message("This must be a whole number from %(low)s to %(high)s.", low=low, high=high))
        return int(number)

    def probability(self, key: str, *, certain: bool = False) -> float:
        p = self.number(key)
        if not (0 < p < 1 or (certain and p == 1)):
            raise self.error(key, Message("A probability lies between 0 and 1: write 0.95 for 95 %."))
        return p

    def entries(self, key: str, limit: int) -> list[tuple[Any, str]]:
        """The entries of an optional list, each with its path."""
        if key not in self.given:
            return []
        path = self.at(key)
        return [(entry, f"{path}[{index}]") for index, entry in enumerate(read_list(self.given[key], path, limit))]

    def section(self, key: str, keys: Collection[str]) -> "Fields":
        section = Fields(self.given.get(key, {}), self.at(key))
        section.allow(keys)
        return section
