"""The higher-order terms of JJF 1059.1 formula (25), from exact second and third derivatives.

The inputs are written as x = x₀ + L·z, with z independent and of unit variance, and the model is expanded in z.
For independent inputs that is formula (25); for correlated ones it is the same expansion for a joint normal law.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from budgets.engine.functions import FUNCTIONS, OPERATIONS, Values, power_derivative
from budgets.engine.program import Program


class Jet(NamedTuple):
    """A value with the derivatives that formula (25) needs."""

    value: Values
    first: Values  # ∂f/∂zᵢ
    second: Values  # ∂²f/∂zᵢ∂zⱼ
    third: Values  # Σⱼ ∂³f/∂zᵢ∂zⱼ²

    def scaled(self, factor: Values) -> "Jet":
        return Jet(*(factor * part for part in self))

    def plus(self, other: "Jet") -> "Jet":
        return Jet(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))

    def times(self, other: "Jet") -> "Jet":
        cross = np.outer(self.first, other.first)
        return Jet(
            self.value * other.value,
            self.value * other.first + other.value * self.first,
            self.value * other.second + other.value * self.second + cross + cross.T,
            self._third_with(other) + other._third_with(self),
        )

    def _third_with(self, other: "Jet") -> Values:
        return self.value * other.third + self.first * other.second.trace() + 2 * other.second @ self.first

    def through(self, value: Values, d1: Values, d2: Values, d3: Values) -> "Jet":
        """The chain rule, for a function with these derivatives."""
        g, h = self.first, self.second
        third = d1 * self.third + d2 * (g * h.trace() + 2 * h @ g) + d3 * g * (g @ g)
        return Jet(value, d1 * g, d1 * h + d2 * np.outer(g, g), third)

    def power(self, exponent: float) -> "Jet":
        return self.through(self.value**exponent, *(power_derivative(self.value, exponent, n) for n in (1, 2, 3)))

    def call(self, name: str) -> "Jet":
        function = FUNCTIONS[name]
        assert function.higher
        value = function.value(self.value)
        return self.through(value, function.slopes[0](self.value, value), *function.higher(self.value, value))


def _binary(operation: str, a: Jet, b: Jet) -> Jet:
    match operation:
        case "+" | "-":
            return a.plus(b if operation == "+" else b.scaled(-1))
        case "*" | "/":
            return a.times(b if operation == "*" else b.power(-1))
        case "^":
            varies = b.first.any() or b.second.any() or b.third.any()
            return a.call("ln").times(b).call("exp") if varies else a.power(b.value)
        case "atan2":  # the angle from the estimate's own direction, which is smooth in every quadrant
            across, along = a.scaled(b.value).plus(b.scaled(-a.value)), a.scaled(a.value).plus(b.scaled(b.value))
            return across.times(along.power(-1)).call("atan")._replace(value=np.arctan2(a.value, b.value))
        case _:
            return a if OPERATIONS[operation].value(a.value, b.value) == a.value else b


def higher_variance(program: Program, values: Sequence[float], spread: NDArray[np.float64]) -> float:
    """What formula (25) adds to u_c². `spread` is L, with a row for each input. NaN where a derivative is missing."""
    size = spread.shape[1]
    zeros, flat = np.zeros(size), np.zeros((size, size))
    slots: list[Values] = [*map(np.float64, values), *program.slots[len(values) :]]
    for index in np.flatnonzero(spread.any(axis=1)):
        slots[index] = Jet(slots[index], spread[index], flat, zeros)
    with np.errstate(all="ignore"):
        for step, spent in zip(program.steps, program.spent, strict=True):
            arguments = [slots[slot] for slot in step.arguments]
            if any(isinstance(argument, Jet) for argument in arguments):
                jets = [each if isinstance(each, Jet) else Jet(each, zeros, flat, zeros) for each in arguments]
                slots[step.target] = _binary(step.operation, *jets) if jets[1:] else jets[0].call(step.operation)
            else:
                slots[step.target] = OPERATIONS[step.operation].value(*arguments)
            for slot in spent:
                slots[slot] = None
        result = slots[program.output]
        return float(np.sum(result.second**2) / 2 + result.first @ result.third) if isinstance(result, Jet) else 0.0
