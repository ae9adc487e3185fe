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
    """The names of the worked examples.

    Returns:
        The names that `load_example` takes, sorted.

    Example:
        >>> from budgets.engine.examples import example_names
        >>> "jjf1059-a31-gauge-block" in example_names()
        True
    """
    return sorted(file.name.removesuffix(".json") for file in files(__name__).iterdir() if file.name.endswith(".json"))


def load_example(name: str) -> Example:
    """One worked example.

    Args:
        name: One of `example_names`.

    Returns:
        A fresh copy, with its `budget` and the figures to `expect`.

    Raises:
        KeyError: For an unknown name.

    Example:
        >>> from budgets.engine import evaluate
        >>> from budgets.engine.examples import load_example
        >>> evaluate(load_example("jjf1059-a31-gauge-block").budget).reported.y
        '50.000838'
    """
    if name not in example_names():
        raise KeyError(name)
    return Example(name, **json.loads((files(__name__) / f"{name}.json").read_text(encoding="utf-8")))


def load_examples() -> list[Example]:
    """Every worked example.

    Returns:
        Fresh copies, in the order of their names.

    Example:
        >>> from budgets.engine.examples import load_examples
        >>> [example.name for example in load_examples() if example.name.startswith("jjf1059-a31")]
        ['jjf1059-a31-gauge-block', 'jjf1059-a31-second-order']
    """
    return [load_example(name) for name in example_names()]


def compare(result: Result, expect: dict[str, Any]) -> list[Check]:
    """Check a result against expected figures.

    Args:
        result: What `evaluate` returned.
        expect: Figures by the keys of the JSON result, such as an example's `expect`. With y it needs u_c.

    Returns:
        One check for each figure. Numbers must agree within `TOLERANCE`, and everything else exactly.

    Example:
        >>> from budgets.engine import evaluate
        >>> from budgets.engine.examples import compare
        >>> x = {"name": "x", "value": 5, "components": [{"kind": "standard", "u": 0.1}]}
        >>> result = evaluate({"model": "2*x", "inputs": [x]})
        >>> [(check.figure, check.passed) for check in compare(result, {"u_c": 0.2, "U": 0.5})]
        [('u_c', True), ('U', False)]
    """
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
