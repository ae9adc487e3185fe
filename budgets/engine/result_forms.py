"""The ways of stating a result in JJF 1059.1 5.2 and 5.3.1, with digits grouped in threes."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from budgets.engine.reporting import percent, with_unit
from budgets.engine.result import Result
from budgets.engine.rounding import plain, round_estimate, round_uncertainty
from budgets.engine.units import conversion_factor
from lims.core.messages import Message
from lims.core.numbers import typeset

SPACE = "\N{NO-BREAK SPACE}"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def group_digits(number: str | Decimal) -> str:
    """Group a number's digits in threes, counted from the point.

    Args:
        number: A Decimal, or its text without an exponent.

    Returns:
        The text, with spaces that do not break and a true minus sign.

    Example:
        >>> from budgets.engine import group_digits
        >>> group_digits("-1100.02147").split()
        ['−1', '100.021', '47']
    """
    whole, point, fraction = (number if isinstance(number, str) else plain(number)).partition(".")
    whole = re.sub(r"(?<=\d)(?=(?:\d{3})+$)", SPACE, whole)
    return typeset(whole + point + re.sub(r"(\d{3})(?=\d)", r"\1" + SPACE, fraction))


def _scientific(number: Decimal) -> str:
    exponent = number.adjusted()
    return f"{plain(number.scaleb(-exponent))}×10{str(exponent).translate(_SUPERSCRIPTS)}" if exponent else str(number)


def _last_digits(uncertainty: Decimal) -> str:
    """What goes in the brackets of 100.021 47(35): the uncertainty in units of the estimate's last printed digit."""
    return plain(uncertainty).replace(".", "").lstrip("0") or "0"


def statements(result: Result | Mapping[str, Any], uncertainty_unit: str | None = None) -> dict[str, Message]:
    """The ways of stating a result that JJF 1059.1 5.2 and 5.3.1 give.

    Args:
        result: What `evaluate` returned, or its JSON.
        uncertainty_unit: For the forms that give the uncertainty by itself: mg beside a result in g.

    Returns:
        Each form that applies, under the number of its clause.

    Raises:
        BudgetError: If `uncertainty_unit` does not match the result's.

    Example:
        >>> from budgets.engine import evaluate, statements
        >>> x = {"name": "x", "value": 5, "unit": "g", "components": [{"kind": "standard", "u": "2 mg"}]}
        >>> result = evaluate({"measurand": "m", "model": "x", "unit": "g", "inputs": [x]})
        >>> statements(result, uncertainty_unit="mg")["5.2.2.1 a"]
        'm = 5.000 g, U = 4 mg, k = 2'
    """
    figures = result.to_json() if isinstance(result, Result) else result
    name, unit, rule, reported = figures["measurand"], figures["unit"], figures["rounding"], figures["reported"]
    other = unit if uncertainty_unit is None else uncertainty_unit
    factor = Decimal(repr(conversion_factor(unit, other)))

    def forms(unrounded: float) -> tuple[str, str, str, str, str]:
        """The result alone, its uncertainty alone, with ±, with last digits in brackets, and with all in brackets."""
        size = round_uncertainty(unrounded, **rule)
        y, full = group_digits(round_estimate(figures["y"], size)), group_digits(size)
        apart = group_digits(round_uncertainty(Decimal(repr(unrounded)) * factor, **rule))
        numbers = (y, f"({y} ± {full})", f"{y}({_last_digits(size)})", f"{y}({full})")
        alone, *joined = (f"{name} = {with_unit(number, unit)}" for number in numbers)
        return alone, with_unit(apart, other), joined[0], joined[1], joined[2]

    alone, u_c, _, concise, bracketed = forms(figures["u_c"])
    stated = {
        "5.2.1 a": Message("%(result)s; combined standard uncertainty u_c = %(u)s", result=alone, u=u_c),
        "5.2.1 b": _concise(concise, "u_c"),
        "5.2.1 c": _bracketed(bracketed, "u_c"),
    }

    alone, U, interval, concise, bracketed = forms(figures["U"])
    k = f"k = {reported['k']}"
    if figures["p"] is None:
        clause, symbol, basis = "5.2.2.1", "U", k
        stated[f"{clause} a"] = _formula(f"{alone}, U = {U}", basis)
        stated[f"{clause} b"] = _formula(interval, basis)
    else:
        clause, symbol = "5.2.2.2", f"U{percent(figures['p'])}"
        # ν_eff says where k came from, which it does not for a result that was declared rectangular.
        basis = f"ν_eff = {reported['nu_eff']}" if figures["distribution"] == "t" else k
        stated[f"{clause} a"] = _formula(f"{alone}, {symbol} = {U}", basis)
        stated[f"{clause} b"] = Message(
            "%(result)s; the number after ± is %(symbol)s", result=_formula(interval, basis), symbol=symbol
        )
    stated[f"{clause} c"] = _concise(_formula(concise, basis), symbol)
    stated[f"{clause} d"] = _bracketed(_formula(bracketed, basis), symbol)

    if figures["y"] and figures["U"] and figures["U"] < abs(figures["y"]):
        # y(1 ± U_rel) only holds for U relative to y itself, whatever `relative_to` says.
        of_y = _scientific(round_uncertainty(figures["U"] / abs(figures["y"]), **rule))
        product = with_unit(f"{group_digits(reported['y'])}(1 ± {of_y})", unit)
        stated["5.3.1 a"] = Message(
            "%(result)s; the number after ± is %(symbol)s",
            result=_formula(f"{name} = {product}", basis),
            symbol=_relative(symbol),
        )
        stated["5.3.1 b"] = _formula(f"{alone}, {_relative(symbol)} = {of_y}", basis)
    if figures["U_rel"]:
        relative = _scientific(round_uncertainty(figures["U_rel"], **rule))
        stated["5.3.1 b"] = _formula(f"{alone}, {_relative(symbol)} = {relative}", basis)
    return stated


def _relative(symbol: str) -> str:
    return "U_rel" if symbol == "U" else f"{symbol}rel"


def _formula(result: str, basis: str) -> Message:
    return Message("%(result)s, %(basis)s", result=result, basis=basis)


def _concise(result: str, symbol: str) -> Message:
    return Message(
        "%(result)s; the brackets hold %(symbol)s, aligned with the last digits", result=result, symbol=symbol
    )


def _bracketed(result: str, symbol: str) -> Message:
    return Message("%(result)s; the brackets hold %(symbol)s, in the same unit", result=result, symbol=symbol)
