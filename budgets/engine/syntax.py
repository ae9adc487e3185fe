"""Expressions, parsed into a tree of a few kinds of node. No text is ever handed to Python to run."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from budgets.engine import limits
from budgets.engine.errors import BudgetError, refusal
from budgets.engine.units import lower_superscripts
from lims.core import numbers
from lims.core.messages import Message, excerpt

PI = ("pi", "π")


@dataclass(frozen=True)
class Number:
    text: str


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Quantity:
    """A number, or a bracket, followed by its unit: 20[℃]."""

    operand: "Node"
    unit: str


@dataclass(frozen=True)
class Negative:
    operand: "Node"


@dataclass(frozen=True)
class Chain:
    """A sum (operators + and -) or a product (* and /), worked from left to right."""

    first: "Node"
    rest: tuple[tuple[str, "Node"], ...]

    @property
    def is_sum(self) -> bool:
        return self.rest[0][0] in "+-"


@dataclass(frozen=True)
class Power:
    base: "Node"
    exponent: "Node"


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple["Node", ...]


Node = Number | Name | Quantity | Negative | Chain | Power | Call

NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_NAME = r"[^\W\d]\w*"
_TOKEN = re.compile(rf"(?P<number>{NUMBER})|(?P<name>{_NAME})|(?P<unit>\[[^\[\]]*\])|(?P<sign>\*\*|\S)")
_AS_ASCII = str.maketrans("（）［］【】，＊×·⋅／÷＾％µ", "()[][],****//^%μ")


def clean(text: str) -> str:
    """Turn what a Chinese input method or a word processor makes of an expression into plain signs."""
    return text.strip() if text.isascii() else lower_superscripts(numbers.normalise(text).translate(_AS_ASCII))


def is_name(text: str) -> bool:
    return len(text) <= limits.NAME_LENGTH and text not in PI and re.fullmatch(_NAME, text) is not None


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = list(_TOKEN.finditer(text))[::-1]
        self.depth = 0

    def take(self, *signs: str) -> str | None:
        return self.tokens.pop()[0] if self.tokens and self.tokens[-1][0] in signs else None

    def unexpected(self) -> BudgetError:
        if not self.tokens:
            return refusal(Message("The expression ends too early. Is a bracket or a value missing?"))
        token = self.tokens[-1]
        return refusal(
            Message(
                "“%(text)s” is not expected at character %(position)s. Write products as 2*x and units as 20[℃].",
                text=excerpt(token[0]),
                position=token.start() + 1,
            )
        )

    def sum(self) -> Node:
        first, rest = self.product(), []
        while sign := self.take("+", "-"):
            rest.append((sign, self.product()))
        return Chain(first, tuple(rest)) if rest else first

    def product(self) -> Node:
        first, rest = self.signed(), []
        while sign := self.take("*", "/"):
            rest.append((sign, self.signed()))
        return Chain(first, tuple(rest)) if rest else first

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > limits.EXPRESSION_DEPTH:
            raise refusal(Message("An expression may nest at most %(limit)s deep.", limit=limits.EXPRESSION_DEPTH))
        if sign := self.take("+", "-"):
            node = Negative(self.signed()) if sign == "-" else self.signed()
        else:
            node = self.atom()
            if self.take("^", "**"):
                node = Power(node, self.signed())
        self.depth -= 1
        return node

    def atom(self) -> Node:
        kind = self.tokens[-1].lastgroup if self.tokens else None
        if kind == "name":
            name = self.tokens.pop()[0]
            if not self.take("("):
                return Name(name)
            arguments = [self.sum()]
            while self.take(","):
                arguments.append(self.sum())
            return self.closed(Call(name, tuple(arguments)))
        if kind == "number":
            node: Node = Number(self.tokens.pop()[0])
        elif self.take("("):
            node = self.closed(self.sum())
        else:
            raise self.unexpected()
        if self.tokens and self.tokens[-1].lastgroup == "unit":
            return Quantity(node, self.tokens.pop()[0][1:-1].strip())
        return node

    def closed(self, node: Node) -> Node:
        if not self.take(")"):
            raise self.unexpected()
        return node


@lru_cache(maxsize=1024)
def parse(text: str) -> Node:
    if len(text) > limits.EXPRESSION_LENGTH:
        raise refusal(Message("At most %(limit)s characters are allowed here.", limit=limits.EXPRESSION_LENGTH))
    parser = _Parser(clean(text))
    tree = parser.sum()
    if parser.tokens:
        raise parser.unexpected()
    return tree


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Quantity(operand) | Negative(operand):
            return (operand,)
        case Chain(first, rest):
            return (first, *(operand for _, operand in rest))
        case Power(base, exponent):
            return (base, exponent)
        case Call(_, arguments):
            return arguments
    return ()


def walk(node: Node) -> Iterator[Node]:
    """Every node of a tree, in reading order."""
    yield node
    for child in children(node):
        yield from walk(child)


def expression_names(expression: str) -> list[str]:
    """The quantities that an expression names.

    Args:
        expression: A model, or any other expression of a budget.

    Returns:
        Each name once, in the order of first use. Functions, units and π are left out.

    Raises:
        BudgetError: On bad syntax.

    Example:
        >>> from budgets.engine import expression_names
        >>> expression_names("pi*d^2/4*(h - 2[mm])")
        ['d', 'h']
    """
    names = (node.name for node in walk(parse(expression)) if isinstance(node, Name) and node.name not in PI)
    return list(dict.fromkeys(names))
