"""Reading a budget document from the bytes of a JSON file, however an editor saved it."""

import json
from typing import Any

from budgets.engine import limits
from budgets.engine.errors import refusal
from lims.core.messages import Message, excerpt


def read_document(data: bytes) -> dict[str, Any]:
    """Read a budget document from a JSON file. A worked example's file gives its budget.

    Args:
        data: The file's bytes, in UTF-8, UTF-16 or GBK.

    Returns:
        The document, not yet checked. Numbers with a point come back as strings, which keeps their trailing zeros.

    Raises:
        BudgetError: If the file is too large, or is not a JSON object.

    Example:
        >>> from budgets.engine import read_document
        >>> read_document(b'{"model": "x", "inputs": [{"name": "x", "value": 20.10}]}')
        {'model': 'x', 'inputs': [{'name': 'x', 'value': '20.10'}]}
    """
    from lims.core import tables

    if len(data) > limits.FILE_BYTES:
        raise refusal(Message("The file is larger than %(limit)s MB.", limit=limits.FILE_BYTES // 10**6))
    try:
        text = tables.decode(data)
    except tables.TableError:
        raise refusal(Message("The file's characters cannot be read. Save it as JSON in UTF-8.")) from None
    try:
        document = json.loads(text, parse_float=str, parse_int=_whole, parse_constant=str, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        place = {"line": error.lineno, "column": error.colno}
        raise refusal(Message("This is not valid JSON: see line %(line)s, column %(column)s.", **place)) from None
    except RecursionError:
        document = None
    if not isinstance(document, dict):
        raise refusal(Message("An object with keys and values is expected here."))
    return document["budget"] if "model" not in document and isinstance(document.get("budget"), dict) else document


def _whole(text: str) -> int | str:
    return int(text) if len(text) <= 20 else text


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise refusal(Message("“%(name)s” is used twice.", name=excerpt(key)))
        found[key] = value
    return found
