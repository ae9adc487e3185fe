"""Templates: budget documents whose strings hold {placeholders}, which a procedure fills for each point."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from budgets.engine import syntax
from budgets.engine.amounts import split_amount
from budgets.engine.errors import BudgetError, Place, Problem, refusal
from budgets.engine.fields import number_text
from budgets.engine.units import parse_unit
from lims.core import numbers
from lims.core.messages import Message

_PLACEHOLDER = re.compile(r"\{([^\W\d]\w*)\}")
_FREE_TEXT = ("title", "source", "description", "meta")
_LABELS = ("measurand", "name", "id", "between", "larger_of", "intercept", "slope")
_UNITS = ("unit", "x_unit", "y_unit")
_MAX_DEPTH = 10  # a document has 7 levels


def placeholders(template: Mapping[str, Any]) -> set[str]:
    """The names that a template needs values for.

    Args:
        template: A document whose strings hold {placeholders}.

    Returns:
        The names, without their braces.

    Example:
        >>> from budgets.engine import placeholders
        >>> placeholders({"model": "t", "inputs": [{"name": "t", "value": "{reading}"}]})
        {'reading'}
    """
    return set(_names(template, 0))


def _names(node: object, depth: int) -> Iterator[str]:
    if isinstance(node, str):
        yield from _PLACEHOLDER.findall(node)
    elif isinstance(node, Mapping) and depth < _MAX_DEPTH:
        for key, value in node.items():
            if key not in _FREE_TEXT:
                yield from _names(value, depth + 1)
    elif isinstance(node, list | tuple) and depth < _MAX_DEPTH:
        for value in node:
            yield from _names(value, depth + 1)


def fill_template(template: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """Make a budget document from a template.

    Args:
        template: A document whose strings hold {placeholders}. It is not changed.
        values: By placeholder. None means "does not apply here": the component that holds it is dropped, from
            `larger_of` and `correlations` too.

    Returns:
        The document, ready for `evaluate`.

    Raises:
        BudgetError: With the path of each placeholder that cannot be filled.

    Example:
        >>> from budgets.engine import fill_template
        >>> fill_template({"model": "t", "inputs": [{"name": "t", "value": "{reading}"}]}, {"reading": "20.10"})
        {'model': 't', 'inputs': [{'name': 't', 'value': '20.10'}]}
    """
    if not isinstance(template, Mapping):
        raise refusal(Message("An object with keys and values is expected here."))
    filler = _Filler(values)
    document = filler.fill(template, ())
    if filler.problems:
        raise BudgetError(filler.problems)
    if filler.dropped:
        _drop(document, filler.dropped)
    return document


def _path(keys: tuple[Any, ...]) -> str:
    return "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in keys).removeprefix(".")


class _Filler:
    def __init__(self, values: Mapping[str, Any]) -> None:
        self.values = values
        self.problems: list[Problem] = []
        self.dropped: set[tuple[int, int]] = set()  # positions of an input and of its component

    def fill(self, node: Any, keys: tuple[Any, ...]) -> Any:
        if isinstance(node, str):
            return self.text(node, keys) if "{" in node else node
        if len(keys) >= _MAX_DEPTH:
            return node
        if isinstance(node, list | tuple):
            return [self.fill(value, (*keys, index)) for index, value in enumerate(node)]
        if isinstance(node, Mapping):
            return {key: value if key in _FREE_TEXT else self.fill(value, (*keys, key)) for key, value in node.items()}
        return node

    def text(self, text: str, keys: tuple[Any, ...]) -> Any:
        if not all([self.has_value(name, keys) for name in _PLACEHOLDER.findall(text)]):  # noqa: C419 (note them all)
            return text
        if whole := _PLACEHOLDER.fullmatch(text.strip()):
            return _as_json(self.values[whole[1]])
        key = next(key for key in reversed(keys) if not isinstance(key, int))
        try:
            with Place(_path(keys)):
                return _PLACEHOLDER.sub(lambda match: _embedded(self.values[match[1]], match, key), text)
        except BudgetError as error:
            self.problems += error.errors
            return text

    def has_value(self, name: str, keys: tuple[Any, ...]) -> bool:
        if name not in self.values:
            self.problems.append(Problem(_path(keys), Message("There is no value for {%(name)s}.", name=name)))
        elif self.values[name] is not None:
            return True
        elif keys[:3:2] == ("inputs", "components") and len(keys) > 4 and all(type(n) is int for n in keys[1:4:2]):
            self.dropped.add((keys[1], keys[3]))
        else:
            message = Message("{%(name)s} does not apply here, but only a component can be left out.", name=name)
            self.problems.append(Problem(_path(keys), message))
        return False


def _as_json(value: Any) -> Any:
    """A copy that can be stored as JSON. A Decimal becomes a string, which keeps its trailing zeros."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list | tuple):
        return [_as_json(entry) for entry in value]
    if isinstance(value, Mapping):
        return {key: _as_json(entry) for key, entry in value.items()}
    return value if isinstance(value, str | int | float) else number_text(value)


def _embedded(value: object, match: re.Match[str], key: str) -> str:
    """A value as part of a longer string, bracketed where it could otherwise change the meaning."""
    text = number_text(value)
    if text is None:
        raise refusal(Message("{%(name)s} is inside a longer text, so it must be a single value.", name=match[1]))
    if key in _LABELS:
        return text
    before, after = match.string[: match.start()], match.string[match.end() :]
    if numbers.parse(text) is not None:
        text = numbers.normalise(text).removeprefix("+")
        is_amount = not before.strip() and split_amount("1" + after)
        return f"({text})" if text[0] == "-" and not is_amount else text
    ends_amount = not after.strip() and re.fullmatch(rf"\s*({syntax.NUMBER}|\{{\w+\}})\s+", before)
    if ends_amount or (before.endswith("[") and after.startswith("]")):
        return _checked_unit(text)
    if key in _UNITS or before.count("[") > before.count("]"):
        return f"({_checked_unit(text)})" if re.search(r"[/*·^\s]", text) else _checked_unit(text)
    if parts := split_amount(text):
        text = f"{parts[0]}[{parts[1]}]"
    syntax.parse(text)  # whole by itself, so that it cannot close the bracket around it
    return f"({text})"


def _checked_unit(text: str) -> str:
    parse_unit(text)
    return text


def _drop(document: dict[str, Any], dropped: set[tuple[int, int]]) -> None:
    gone = []
    for index, position in sorted(dropped, reverse=True):
        quantity = document["inputs"][index]
        gone.append(quantity["components"].pop(position).get("id") or quantity.get("name"))

    def remains(ids: object) -> bool:
        """Take the dropped ids out of a list. What is malformed stays, for the evaluation to point at."""
        if not isinstance(ids, list) or not any(each in gone for each in ids):
            return True
        ids[:] = [each for each in ids if each not in gone]
        return len(ids) > 1

    if isinstance(groups := document.get("larger_of"), list):
        groups[:] = filter(remains, groups)
    if isinstance(entries := document.get("correlations"), list):
        entries[:] = [entry for entry in entries if not isinstance(entry, dict) or remains(entry.get("between"))]
