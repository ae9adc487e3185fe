"""Worked examples from four standards, each with the figures that an evaluation must give."""

import json
import math
from dataclasses import dataclass
from importlib.resources import files
from typing import Any, NamedTuple

from budgets.engine.result import Result

TOLERANCE = 1e-6  # relative; for y, of u_c


@dataclass(frozen=True)
class Example:
    name: str
    reference: str  # the standard and its clause
    printed: str  # the figures that the standard prints
    budget: dict[str, Any]
    expect: dict[str, Any]  # calculated without intermediate rounding
    note: str = ""  # explains a misprint


class Check(NamedTuple):
    figure: str  # such as "u_c" or "reported.U"
    expected: Any
    calculated: Any
    passed: bool


def example_names() -> list[str]:
    return sorted(file.name.removesuffix(".json") for file in files(__name__).iterdir() if file.name.endswith(".json"))


def load_example(name: str) -> Example:
    """A fresh copy of one example. Raises KeyError for an unknown name."""
    if name not in example_names():
        raise KeyError(name)
    return Example(name, **json.loads((files(__name__) / f"{name}.json").read_text(encoding="utf-8")))


def load_examples() -> list[Example]:
    return [load_example(name) for name in example_names()]


def compare(result: Result, expect: dict[str, Any]) -> list[Check]:
    """One check for each expected figure. Numbers must agree within the tolerance, and everything else exactly."""
    calculated = result.to_json()
    checks = []
    for figure, expected in expect.items():
        if figure == "reported":
            for key, text in expected.items():
                found = calculated["reported"][key]
                checks.append(Check(f"reported.{key}", text, found, found == text))
        elif figure == "unused":
            unused = [component.id for component in result.components if not component.used]
            checks.append(Check(figure, expected, unused, sorted(unused) == sorted(expected)))
        else:
            found = calculated[figure]
            if isinstance(expected, int | float) and isinstance(found, int | float):
                allowed = TOLERANCE * abs(expect["u_c"] if figure == "y" else expected)
                checks.append(Check(figure, expected, found, math.fabs(found - expected) <= allowed))
            else:
                checks.append(Check(figure, expected, found, found == expected))
    return checks
