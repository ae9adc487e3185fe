"""An expression as MathML Core, for pages to typeset. All text in it is escaped."""

import re
import unicodedata
from html import escape

from budgets.engine import syntax
from budgets.engine.syntax import Call, Chain, Name, Negative, Node, Number, Power, Quantity
from lims.core.numbers import typeset

_GREEK = {unicodedata.name(letter).split()[-1].lower(): letter for letter in "αβγδεζηθκμνρστφχψω"} | {"lambda": "λ"}
_GREEK |= {name.title(): letter.upper() for name, letter in _GREEK.items()} | {"pi": "π"}


def mathml(expression: str, measurand: str = "", *, block: bool = True) -> str:
    """Typeset an expression.

    Args:
        expression: A model, or any other expression of a budget.
        measurand: If it is given, the formula reads `measurand = expression`.
        block: Whether the formula stands on a line of its own.

    Returns:
        A <math> element. All text in it is escaped, so it can go straight into a page.

    Raises:
        BudgetError: On bad syntax.

    Example:
        >>> from budgets.engine import mathml
        >>> mathml("x^2", block=False)
        '<math display="inline"><mrow><msup><mi>x</mi><mn>2</mn></msup></mrow></math>'
    """
    left = _name(measurand) + _tag("mo", "=") if measurand else ""
    return f'<math display="{"block" if block else "inline"}">{_row(left, _node(syntax.parse(expression)))}</math>'


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"


def _row(*parts: str) -> str:
    return f"<mrow>{''.join(parts)}</mrow>"


def _fenced(inner: str, opening: str = "(", closing: str = ")") -> str:
    return _row(_tag("mo", opening), inner, _tag("mo", closing))


def _name(name: str) -> str:
    """alpha_s and R0 get subscripts, and the names of Greek letters become the letters."""
    if parts := re.fullmatch(r"([^\W_]+)_(\w+)", name) or re.fullmatch(r"([^\W\d_]+)([0-9]+)", name):
        subscript = _tag("mn" if parts[2].isdigit() else "mtext", _GREEK.get(parts[2], parts[2]))
        return f"<msub>{_letters(parts[1])}{subscript}</msub>"
    return _letters(name)


def _letters(name: str) -> str:
    """One element for each letter, because browsers set only a single letter in italics."""
    letters = "d" + _GREEK[name[1:]] if name[0] == "d" and name[1:] in _GREEK else _GREEK.get(name, name)
    return _row(*(_tag("mi", letter) for letter in letters)) if 1 < len(letters) < 4 else _tag("mi", letters)


def _number(text: str) -> str:
    mantissa, _, exponent = text.lower().partition("e")
    if not exponent:
        return _tag("mn", text)
    digits = re.sub(r"^[+]?(-?)0*(?=.)", r"\1", exponent)
    power = f"<msup><mn>10</mn>{_tag('mn', typeset(digits))}</msup>"
    return _row(_tag("mn", mantissa), _tag("mo", "×"), power)


def _operand(node: Node) -> str:
    """A term or a factor, which needs brackets if it is a sum or has a sign."""
    loose = isinstance(node, Negative) or (isinstance(node, Chain) and node.is_sum)
    return _fenced(_node(node)) if loose else _node(node)


def _product(chain: Chain) -> str:
    """Each division draws a fraction under the factors since the last fraction."""
    done: list[str] = []
    factors = [chain.first]
    for sign, operand in chain.rest:
        if sign == "*":
            factors.append(operand)
            continue
        above = done.pop() if not factors else _node(factors[0]) if len(factors) == 1 else _times(factors)
        done.append(f"<mfrac>{above}{_node(operand)}</mfrac>")
        factors = []
    return _row(_tag("mo", "⋅").join([*done, _times(factors, leading=not done)] if factors else done))


def _times(factors: list[Node], *, leading: bool = True) -> str:
    parts = [_operand(factor) for factor in factors[1:]]
    first = _node(factors[0]) if leading and isinstance(factors[0], Negative) else _operand(factors[0])
    return _row(_tag("mo", "⋅").join([first, *parts]))


def _node(node: Node) -> str:
    match node:
        case Number(text):
            return _number(text)
        case Name(name):
            return _name(name)
        case Quantity(operand, unit):
            return _row(_operand(operand), '<mspace width="0.2em"></mspace>', _tag("mtext", re.sub("^1/", "/", unit)))
        case Negative(operand):
            return _row(_tag("mo", "−"), _operand(operand))
        case Chain(first, rest) if node.is_sum:
            return _row(_node(first), *(_tag("mo", typeset(sign)) + _operand(term) for sign, term in rest))
        case Chain():
            return _product(node)
        case Power(base, exponent):
            simple = isinstance(base, Name) or (isinstance(base, Number) and "e" not in base.text.lower())
            return f"<msup>{_node(base) if simple else _fenced(_node(base))}{_node(exponent)}</msup>"
        case Call("sqrt", (argument,)):
            return f"<msqrt>{_node(argument)}</msqrt>"
        case Call("abs", (argument,)):
            return _fenced(_node(argument), "|", "|")
        case Call(function, arguments):
            return _row(_tag("mi", function), _fenced(_row(_tag("mo", ",").join(map(_node, arguments)))))
    raise AssertionError(node)
