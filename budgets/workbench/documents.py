"""What may be stored as a budget document: anything that the editor can show, finished or not."""

import math
import re
from collections.abc import Mapping
from typing import IO, Any

from budgets import engine
from budgets.engine.document import read_budget
from lims.core.errors import Refused
from lims.core.messages import Message

Document = dict[str, Any]

MAX_BYTES = 1_000_000
MAX_DEPTH = 12
MAX_ENTRIES = 1_000  # inputs, components and so on together: each is a form on the page
_EXACT_IN_A_BROWSER = 2**53
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def read_json(source: IO[bytes] | Any) -> Document:
    """The object in an upload or a request. Numbers with a point become strings, which keeps their trailing zeros."""
    data = source.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise Refused(Message("The file is larger than %(limit)s MB.", limit=MAX_BYTES // 10**6))
    try:
        return engine.read_document(data)
    except engine.BudgetError as error:
        raise Refused(error.errors[0].message, error.errors[0].path) from None


def storable(document: object) -> Document:
    """A copy that the database and the editor can hold, or `Refused`. Whether it evaluates is another matter."""
    copy = _object(_plain(document, "", 0), "")
    count = len([_list(group, path) for group, path in _entries(copy, "larger_of")])
    for key in ("coverage", "rounding", "monte_carlo", "meta"):
        _object(copy.get(key, {}), key)
    for key in ("inputs", "definitions", "fits", "correlations"):
        for entry, path in _entries(copy, key):
            components = _entries(_object(entry, path), "components", f"{path}.")
            count += 1 + len([_object(*component) for component in components])
    if count > MAX_ENTRIES:
        raise Refused(Message("At most %(limit)s entries are allowed here.", limit=MAX_ENTRIES))
    return copy


def first_order(document: Mapping[str, Any]) -> engine.Result:
    """The result without Monte Carlo, which belongs in the worker. Its settings are checked all the same."""
    if document.get("monte_carlo") is not None:
        read_budget(document)
    return engine.evaluate({key: value for key, value in document.items() if key != "monte_carlo"})


def _plain(node: object, path: str, depth: int) -> Any:
    if depth > MAX_DEPTH:
        raise Refused(Message("The document is nested too deeply."), path)
    if isinstance(node, Mapping):
        given = {_plain(key, path, depth): value for key, value in node.items() if value is not None}
        return {key: _plain(value, f"{path}.{key}".lstrip("."), depth + 1) for key, value in given.items()}
    if isinstance(node, list | tuple):
        return [_plain(value, f"{path}[{index}]", depth + 1) for index, value in enumerate(node)]
    if isinstance(node, str) and _UNSTORABLE.search(node):
        raise Refused(Message("This text holds a character that cannot be stored."), path)
    if isinstance(node, int | float) and not (abs(node) < _EXACT_IN_A_BROWSER and math.isfinite(node)):
        return str(node)
    return node


def _object(node: object, path: str) -> Document:
    if not isinstance(node, dict):
        raise Refused(Message("An object with keys and values is expected here."), path)
    return node


def _list(node: object, path: str) -> list[Any]:
    if not isinstance(node, list):
        raise Refused(Message("A list is expected here."), path)
    return node


def _entries(owner: Document, key: str, prefix: str = "") -> list[tuple[Any, str]]:
    return [(entry, f"{prefix}{key}[{index}]") for index, entry in enumerate(_list(owner.get(key, []), prefix + key))]
