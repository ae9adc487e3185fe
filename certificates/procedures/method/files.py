"""Reading a definition from JSON or from a file, writing one, and the methods that come with the software."""

import json
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from budgets.engine import BudgetError, Problem, read_document
from budgets.engine.errors import refusal
from certificates.procedures.method.definition import KEY, MAX_BYTES, SLUG, Method
from lims.core.messages import Message, excerpt

MOST_PROBLEMS = 50
TOO_LARGE = Message("A method may take at most %(limit)s kB.", limit=MAX_BYTES // 1000)


def read_method(data: object) -> Method:
    """The method in this JSON, or BudgetError with the path of each part that has the wrong shape."""
    if isinstance(data, dict):
        if str(data.get("format", 1)) not in ("1", "1.0"):
            raise refusal(Message("This method has a format that this version of the software cannot read."), "format")
        data = data | {"format": 1}
    try:
        method = Method.model_validate(data)
    except ValidationError as error:
        faults = error.errors(include_url=False)[:MOST_PROBLEMS]
        raise BudgetError(Problem(_path(fault["loc"]), _why(fault)) for fault in faults) from None
    if len(write_file(method)) > MAX_BYTES:
        raise refusal(TOO_LARGE)
    return method


def _path(steps: tuple[int | str, ...]) -> str:
    return "".join(f"[{step}]" if isinstance(step, int) else f".{excerpt(step)}" for step in steps).removeprefix(".")


def _why(fault: Any) -> Message:
    context = fault.get("ctx", {})
    match fault["type"]:
        case "missing" | "too_short":
            return Message("This value is required.")
        case "value_error" | "string_unicode":
            return Message("This holds a character that cannot be stored, or is nested too deeply.")
        case "extra_forbidden":
            return Message("A method has no such key.")
        case "string_too_long":
            return Message("At most %(limit)s characters are allowed here.", limit=context["max_length"])
        case "too_long":
            return Message("At most %(limit)s entries are allowed here.", limit=context["max_length"])
        case "string_pattern_mismatch" if context["pattern"] == KEY:
            return Message("A key starts with a Latin letter, and has up to 24 such letters, digits or _.")
        case "string_pattern_mismatch" if context["pattern"] == SLUG:
            return Message("An identifier starts with a letter, and has 2 to 40 small Latin letters, digits or -.")
        case "less_than_equal":
            return Message("This must not be more than %(limit)s.", limit=context["le"])
        case "greater_than_equal":
            return Message("This must not be less than %(limit)s.", limit=context["ge"])
        case "literal_error":
            choices = context["expected"].replace("'", "").replace(" or ", ", ")
            return Message("“%(text)s” is not one of: %(choices)s.", text=excerpt(fault["input"]), choices=choices)
    return Message("“%(text)s” is not what is expected here.", text=excerpt(fault["input"]).replace("\0", " "))


def read_file(content: bytes) -> Method:
    if len(content) > MAX_BYTES:
        raise refusal(TOO_LARGE)
    data = read_document(content)
    if "slug" not in data:
        raise refusal(Message("This is not a method's file. Export one from a method's page to see the form."))
    return read_method(data)


def write_file(method: Method) -> bytes:
    data = {"format": method.format} | method.model_dump(mode="json", exclude_defaults=True)
    spread = (json.dumps(data, ensure_ascii=False, indent=1) + "\n").encode()
    return spread if len(spread) <= MAX_BYTES else json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode()


@cache
def shipped() -> dict[str, Method]:
    """Annexes B to L of the CNAS report on CMC, by slug."""
    methods = [read_file(path.read_bytes()) for path in sorted((Path(__file__).parent / "shipped").glob("*.json"))]
    return {method.slug: method for method in methods}
