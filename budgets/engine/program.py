"""A compiled expression: a flat list of NumPy operations that runs on numbers and on arrays alike."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from budgets.engine.errors import BudgetError, refusal
from budgets.engine.functions import OPERATIONS, Values
from lims.core.messages import Message


class Step(NamedTuple):
    target: int
    operation: str
    arguments: tuple[int, ...]
    path: str  # of the expression that it came from


def failure(operation: str, arguments: Sequence[Values], error: FloatingPointError, path: str = "") -> BudgetError:
    if operation == "/" and np.any(arguments[1] == 0):
        return refusal(Message("Division by zero."), path)
    if "overflow" in str(error):
        return refusal(Message("A value is too large to calculate."), path)
    return refusal(Message("“%(operation)s” is not defined for the value that it is given.", operation=operation), path)


@dataclass(frozen=True, eq=False)
class Program:
    """Values live in numbered slots. The first hold the inputs, each in its own unit."""

    slots: tuple[float | None, ...]  # constants, and None where an input or a step's value goes
    steps: tuple[Step, ...]
    output: int

    def run(self, inputs: Iterable[Values], *, keep: bool = False) -> list[Values]:
        """Fill the slots. Unless they are kept, values are dropped after their last use, to spare memory."""
        slots: list[Values] = list(self.slots)
        for index, value in enumerate(inputs):
            slots[index] = value
        with np.errstate(all="raise", under="ignore"):
            for step, spent in zip(self.steps, self.spent, strict=True):
                arguments = [slots[slot] for slot in step.arguments]
                try:
                    slots[step.target] = OPERATIONS[step.operation].value(*arguments)
                except FloatingPointError as error:
                    raise failure(step.operation, arguments, error, step.path) from None
                if not keep:
                    for slot in spent:
                        slots[slot] = None
        return slots

    def __call__(self, inputs: Iterable[Values]) -> Values:
        return self.run(inputs)[self.output]

    @cached_property
    def spent(self) -> list[list[int]]:
        """For each step, the slots that nothing reads after it."""
        last = {slot: index for index, step in enumerate(self.steps) for slot in step.arguments}
        spent: list[list[int]] = [[] for _ in self.steps]
        for slot, index in last.items():
            if slot != self.output:
                spent[index].append(slot)
        return spent

    @cached_property
    def reads(self) -> frozenset[int]:
        """The slots that the output depends on."""
        return frozenset({self.output, *(slot for step in self.steps for slot in step.arguments)})

    def varying(self, inputs: Iterable[int]) -> set[int]:
        """The slots that depend on these inputs."""
        slots = set(inputs)
        for step in self.steps:
            if not slots.isdisjoint(step.arguments):
                slots.add(step.target)
        return slots

    def is_linear(self, inputs: Iterable[int]) -> bool:
        varying = self.varying(inputs)
        for step in self.steps:
            moves = [slot in varying for slot in step.arguments]
            scales = (step.operation == "*" and not all(moves)) or (step.operation == "/" and not moves[1])
            if any(moves) and step.operation not in ("+", "-") and not scales:
                return False
        return True

    def gradient(self, slots: list[Values], inputs: Sequence[int]) -> list[Values]:
        """The output's exact derivatives by these inputs, in one backward pass over the kept slots of a run."""
        varying = self.varying(inputs)
        slopes: dict[int, Values] = {self.output: 1.0}
        with np.errstate(all="ignore"):
            for step in reversed(self.steps):
                if step.target in varying:
                    outer = slopes.pop(step.target)
                    values = [slots[slot] for slot in (*step.arguments, step.target)]
                    for slot, slope in zip(step.arguments, OPERATIONS[step.operation].slopes, strict=True):
                        if slot in varying:
                            term = outer * slope(*values)
                            slopes[slot] = slopes[slot] + term if slot in slopes else term
        return [slopes.get(index, 0.0) for index in inputs]
