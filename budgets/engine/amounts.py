"""Amounts: a number, a number with a unit, a share of the input's value, or an expression over the inputs."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from budgets.engine import limits, syntax
from budgets.engine.compiler import Compiler, Scope
from budgets.engine.errors import Place, refusal
from budgets.engine.fields import Fields, read_number
from budgets.engine.functions import Values
from budgets.engine.units import ONE, SHARES, conversion_factor, parse_unit, spelling
from lims.core.messages import Message, excerpt

Amount = Callable[[Sequence[Values]], Values]  # from the inputs' values to a size in its own input's unit

# What follows the number is a unit unless it starts like the rest of an expression. "2e-6/℃" can only be a unit.
_WITH_UNIT = re.compile(rf"([+-]?{syntax.NUMBER})(?![0-9.])\s*((?:[^-+*/^,.()\[\d\s]|1/|/\s*[℃°]).*)?", re.DOTALL)


def split_amount(text: str) -> tuple[str, str] | None:
    """The number and the unit (which may be empty) of "40 mK"; None for an expression."""
    plain = syntax.clean(text)
    number = re.match(rf"[+-]?{syntax.NUMBER}", plain)
    match = _WITH_UNIT.fullmatch(plain)
    return (match[1], match[2] or "") if number and match and match[1] == number[0] else None


def _not_negative(value: Values, path: str = "") -> Values:
    if value < 0 if isinstance(value, float) else np.any(value < 0):
        raise refusal(Message("This must not be negative."), path)
    return value


def read_amount(fields: Fields, key: str, scope: Scope, index: int) -> Amount:
    """The amount under `key`, in a component of the input at `index`."""
    text, path = fields.text(key, limit=limits.AMOUNT_LENGTH), fields.at(key)
    with Place(path):
        return _amount(text, scope, index, path)


@lru_cache(maxsize=4096)
def _amount(text: str, scope: Scope, index: int, path: str) -> Amount:
    own = scope[index][1]
    if not (parts := split_amount(text)):
        return _expression(text, scope, own, path)
    number, unit = _not_negative(float(read_number(parts[0]))), parts[1]
    if unit in SHARES and spelling(own) not in SHARES:
        share = number * SHARES[unit]
        return lambda values: share * abs(values[index])
    size = number * conversion_factor(unit or own, own)
    return lambda values: size


def _expression(text: str, scope: Scope, own: str, path: str) -> Amount:
    if text.lower().lstrip("+-") in ("nan", "inf", "infinity") and text not in dict(scope):
        raise refusal(Message("“%(text)s” is not a number.", text=excerpt(text)))
    compiler = Compiler(scope)
    term, unit = compiler.compile(text, path), parse_unit(own)
    # A pure number is in the input's unit. But 0.01*x with x in %, rad or mV/V already has a unit, and is converted;
    # and 1[%]/2 for an input in volts is a mismatch, not 0.005 V.
    is_factor = unit.dimension and syntax.expression_names(text)
    has_unit = term.unit.dimension or (_has_ratio(syntax.parse(text), scope) and not is_factor)
    program = compiler.program(compiler.convert(term, unit if has_unit else ONE))
    return lambda values: _not_negative(program(values), path)


def _units_in(tree: syntax.Node, scope: Scope) -> list[str]:
    """The units that pass into an expression's value. An inverse trigonometric function passes on "angle"."""
    match tree:
        case syntax.Name(name):
            return [unit for each, unit in scope if each == name and unit not in ("", "1")]
        case syntax.Quantity(_, unit):
            return [unit] if unit not in ("", "1") else []
        case syntax.Call(function) if function not in ("abs", "sqrt", "min", "max"):
            return ["angle"] if function in ("asin", "acos", "atan", "atan2") else []
    return [unit for child in syntax.children(tree) for unit in _units_in(child, scope)]


def _has_ratio(tree: syntax.Node, scope: Scope) -> bool:
    return any(not parse_unit(unit).dimension for unit in _units_in(tree, scope))


def is_doubtful(text: str, scope: Scope, own: str) -> bool:
    """Whether an amount may have been meant otherwise than it is read: 2% of %RH, or 1[μm]/L for an input in ppm."""
    if parts := split_amount(text):
        return parts[1] == "%" and spelling(own).startswith("%") and spelling(own) != "%"
    unit, tree = parse_unit(own), syntax.parse(text)
    return not unit.dimension and unit.scale != 1 and bool(_units_in(tree, scope)) and not _has_ratio(tree, scope)


def read_share(fields: Fields, key: str) -> float:
    """A share written as 0.01%, 14 ppm or a bare fraction; zero if it is left out."""
    text = fields.text(key, "0", limits.AMOUNT_LENGTH)
    with Place(fields.at(key)):
        if parts := split_amount(text):
            return _not_negative(float(read_number(parts[0])) * conversion_factor(parts[1], ""))
        compiler = Compiler(())
        return _not_negative(float(compiler.program(compiler.convert(compiler.compile(text), ONE))([])))
