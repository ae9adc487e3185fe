"""The operations of an expression, each with its exact derivatives."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

Values = Any  # a float, or an array with one entry for each point or trial


class Operation(NamedTuple):
    value: Callable[..., Values]
    slopes: tuple[Callable[..., Values], ...]  # by each argument, from the arguments and the value
    higher: Callable[[Values, Values], tuple[Values, Values]] | None = None  # second and third, from x and the value


def power_derivative(x: Values, exponent: Values, order: int) -> Values:
    """A derivative of x**exponent. Where it vanishes, as the third of x² does, it is zero at x = 0 too."""
    coefficient = math.prod(exponent - step for step in range(order))
    return coefficient * np.power(x, np.where(coefficient == 0, 0, exponent - order))


def _function(value: Callable[..., Values], slope: Callable[..., Values], higher: Callable[..., Values]) -> Operation:
    return Operation(value, (slope,), higher)


def _logarithm(value: Callable[..., Values], base: float) -> Operation:
    scale = 1 / math.log(base)
    return _function(value, lambda x, y: scale / x, lambda x, y: (-scale / x**2, 2 * scale / x**3))


def _arcsine(value: Callable[..., Values], sign: int) -> Operation:
    return _function(
        value,
        lambda x, y: sign / np.sqrt(1 - x * x),
        lambda x, y: (sign * x / (1 - x * x) ** 1.5, sign * (1 + 2 * x * x) / (1 - x * x) ** 2.5),
    )


OPERATORS = {
    "+": Operation(np.add, (lambda a, b, y: 1.0, lambda a, b, y: 1.0)),
    "-": Operation(np.subtract, (lambda a, b, y: 1.0, lambda a, b, y: -1.0)),
    "*": Operation(np.multiply, (lambda a, b, y: b, lambda a, b, y: a)),
    "/": Operation(np.divide, (lambda a, b, y: 1 / b, lambda a, b, y: -y / b)),
    "^": Operation(np.power, (lambda a, b, y: power_derivative(a, b, 1), lambda a, b, y: y * np.log(a))),
}

FUNCTIONS = {
    "sqrt": _function(np.sqrt, lambda x, y: 0.5 / y, lambda x, y: (-0.25 / y**3, 0.375 / y**5)),
    "exp": _function(np.exp, lambda x, y: y, lambda x, y: (y, y)),
    "ln": _logarithm(np.log, math.e),
    "log10": _logarithm(np.log10, 10),
    "lg": _logarithm(np.log10, 10),
    "log2": _logarithm(np.log2, 2),
    "sin": _function(np.sin, lambda x, y: np.cos(x), lambda x, y: (-y, -np.cos(x))),
    "cos": _function(np.cos, lambda x, y: -np.sin(x), lambda x, y: (-y, np.sin(x))),
    "tan": _function(np.tan, lambda x, y: 1 + y * y, lambda x, y: (2 * y * (1 + y * y), (2 + 6 * y * y) * (1 + y * y))),
    "asin": _arcsine(np.arcsin, 1),
    "acos": _arcsine(np.arccos, -1),
    "atan": _function(
        np.arctan,
        lambda x, y: 1 / (1 + x * x),
        lambda x, y: (-2 * x / (1 + x * x) ** 2, (6 * x * x - 2) / (1 + x * x) ** 3),
    ),
    "sinh": _function(np.sinh, lambda x, y: np.cosh(x), lambda x, y: (y, np.cosh(x))),
    "cosh": _function(np.cosh, lambda x, y: np.sinh(x), lambda x, y: (y, np.sinh(x))),
    "tanh": _function(
        np.tanh, lambda x, y: 1 - y * y, lambda x, y: (-2 * y * (1 - y * y), (6 * y * y - 2) * (1 - y * y))
    ),
    # At a corner the slope of one side is taken: the mean of the two would drop the input's uncertainty.
    "abs": _function(np.abs, lambda x, y: np.where(x < 0, -1.0, 1.0), lambda x, y: (0.0, 0.0)),
    "max": Operation(np.maximum, (lambda a, b, y: 1.0 * (a >= b), lambda a, b, y: 1.0 * (a < b))),
    "min": Operation(np.minimum, (lambda a, b, y: 1.0 * (a <= b), lambda a, b, y: 1.0 * (a > b))),
    "atan2": Operation(np.arctan2, (lambda a, b, y: b / (a * a + b * b), lambda a, b, y: -a / (a * a + b * b))),
}

OPERATIONS = OPERATORS | FUNCTIONS
