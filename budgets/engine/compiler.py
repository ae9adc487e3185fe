"""From expression trees to programs. Units are checked here, once, and become plain factors."""

import math
from typing import NamedTuple

import numpy as np

from budgets.engine import limits, syntax
from budgets.engine.errors import refusal
from budgets.engine.fields import read_number
from budgets.engine.functions import FUNCTIONS, OPERATIONS
from budgets.engine.program import Program, Step, failure
from budgets.engine.units import ONE, Unit, parse_unit
from lims.core.messages import Message, excerpt

Scope = tuple[tuple[str, str], ...]  # each input's name and unit


class Term(NamedTuple):
    slot: int
    unit: Unit


class Compiler:
    def __init__(self, scope: Scope) -> None:
        self.names = {name: Term(slot, parse_unit(unit)) for slot, (name, unit) in enumerate(scope)}
        self.slots: list[float | None] = [None] * len(scope)
        self.steps: list[Step] = []
        self.path = ""

    def compile(self, text: str, path: str = "") -> Term:
        self.path = path
        return self.term(syntax.parse(text))

    def program(self, output: int) -> Program:
        """The steps that lead to one slot."""
        needed, steps = {output}, []
        for step in reversed(self.steps):
            if step.target in needed:
                needed.update(step.arguments)
                steps.append(step)
        return Program(tuple(self.slots), tuple(reversed(steps)), output)

    def convert(self, term: Term, unit: Unit) -> int:
        factor = term.unit.factor_to(unit)
        return term.slot if factor == 1 else self.apply("*", term.slot, self.constant(factor))

    def constant(self, value: float) -> int:
        self.slots.append(np.float64(value))
        return len(self.slots) - 1

    def apply(self, operation: str, *arguments: int) -> int:
        known = [self.slots[slot] for slot in arguments]
        if None not in known:
            try:
                with np.errstate(all="raise", under="ignore"):
                    return self.constant(OPERATIONS[operation].value(*known))
            except FloatingPointError as error:
                raise failure(operation, known, error) from None
        if len(self.steps) >= limits.OPERATIONS:
            raise refusal(Message("A model may have at most %(limit)s operations.", limit=limits.OPERATIONS))
        self.steps.append(Step(len(self.slots), operation, arguments, self.path))
        self.slots.append(None)
        return len(self.slots) - 1

    def term(self, node: syntax.Node) -> Term:
        match node:
            case syntax.Number(text):
                return Term(self.constant(float(read_number(text))), ONE)
            case syntax.Name(name):
                if name in syntax.PI:
                    return Term(self.constant(math.pi), ONE)
                if name not in self.names:
                    raise refusal(Message("The name “%(name)s” is not defined.", name=excerpt(name)))
                return self.names[name]
            case syntax.Quantity(operand, unit):
                return Term(self.convert(self.term(operand), ONE), parse_unit(unit))
            case syntax.Negative(operand):
                inner = self.term(operand)
                return Term(self.apply("*", inner.slot, self.constant(-1)), inner.unit)
            case syntax.Chain(first, rest):
                left = self.term(first)
                for sign, operand in rest:
                    left = self.join(sign, left, self.term(operand))
                return left
            case syntax.Power(base, exponent):
                return self.power(self.term(base), self.convert(self.term(exponent), ONE))
            case syntax.Call(function, arguments):
                return self.call(function, [self.term(argument) for argument in arguments])

    def join(self, operation: str, left: Term, right: Term) -> Term:
        if operation in ("*", "/"):
            unit = left.unit.times(right.unit, 1 if operation == "*" else -1)
            return Term(self.apply(operation, left.slot, right.slot), unit)
        return Term(self.apply(operation, left.slot, self.convert(right, left.unit)), left.unit)

    def power(self, base: Term, exponent: int) -> Term:
        known = self.slots[exponent]
        if known is not None and abs(known) > limits.EXPONENT:
            raise refusal(Message("The power is too large."))
        if not base.unit.dimension:
            return Term(self.apply("^", self.convert(base, ONE), exponent), ONE)
        if known is None:
            raise refusal(Message("A quantity in %(unit)s can only be raised to a fixed number.", unit=base.unit))
        return Term(self.apply("^", base.slot, exponent), ONE.times(base.unit, float(known)))

    def call(self, name: str, arguments: list[Term]) -> Term:
        if name not in FUNCTIONS:
            known = ", ".join(FUNCTIONS)
            raise refusal(Message("“%(name)s” is not a function. Use: %(known)s.", name=excerpt(name), known=known))
        if len(arguments) != (count := len(FUNCTIONS[name].slopes)):
            raise refusal(Message("%(name)s takes %(count)s argument(s).", name=name, count=count))
        first = arguments[0]
        if count == 2:
            joined = self.join(name, *arguments)
            return Term(joined.slot, ONE) if name == "atan2" else joined
        if name == "abs":
            return Term(self.apply(name, first.slot), first.unit)
        if name == "sqrt":
            return Term(self.apply(name, first.slot), ONE.times(first.unit, 0.5))
        return Term(self.apply(name, self.convert(first, ONE)), ONE)
