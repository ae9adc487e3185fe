"""The measurement model with its definitions, compiled once for all the documents that share it."""

from functools import lru_cache
from typing import NamedTuple

from budgets.engine import syntax
from budgets.engine.compiler import Compiler, Scope, Term
from budgets.engine.errors import Place
from budgets.engine.program import Program
from budgets.engine.units import ONE, parse_unit


class Model(NamedTuple):
    measurand: Program  # in the result's unit
    reference: Program | None  # what U is divided by for U_rel, in the same unit
    constants: tuple[tuple[float, str], ...]  # the numbers written with a unit


@lru_cache(maxsize=256)
def compile_model(
    scope: Scope, definitions: tuple[tuple[str, str], ...], expression: str, unit: str, symbol: str, relative_to: str
) -> Model:
    compiler = Compiler(scope)
    for index, (name, text) in enumerate(definitions):
        with Place(path := f"definitions[{index}].model"):
            compiler.names[name] = compiler.compile(text, path)
    with Place("model"):
        term = compiler.compile(expression, "model")
    with Place("unit"):
        result_unit = parse_unit(unit)
        output = compiler.convert(term, result_unit)
    measurand, reference = compiler.program(output), None
    if relative_to == symbol and symbol not in compiler.names:
        reference = measurand
    elif relative_to:
        compiler.names.setdefault(symbol, Term(output, result_unit))
        with Place("relative_to"):
            term = compiler.compile(relative_to, "relative_to")
            bare = term.unit == ONE and compiler.slots[term.slot] is not None
            reference = compiler.program(term.slot if bare else compiler.convert(term, result_unit))
    constants = tuple(
        (float(node.operand.text), node.unit)
        for text in (expression, *(text for _, text in definitions))
        for node in syntax.walk(syntax.parse(text))
        if isinstance(node, syntax.Quantity) and isinstance(node.operand, syntax.Number)
    )
    return Model(measurand, reference, constants)
