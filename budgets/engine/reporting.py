"""The rounded figures of a result, and its one-line statement."""

import math
from decimal import Decimal

from budgets.engine.coverage import truncate
from budgets.engine.document import Budget
from budgets.engine.result import Reported
from budgets.engine.rounding import plain, round_estimate, round_uncertainty


def percent(p: float) -> str:
    """The subscript of U_p: 95 for 0.95."""
    return f"{p * 100:.10g}"


def with_unit(number: str, unit: str) -> str:
    if unit in ("", "1"):
        return number
    return (
        number + unit if unit in ("°", "′", "″") else f"{number} {unit.removeprefix('1') if '1/' in unit[:2] else unit}"
    )


def _degrees(nu_eff: float | None) -> str | None:
    if nu_eff is None or nu_eff == math.inf:
        return None if nu_eff is None else "∞"
    whole = float(truncate(nu_eff))
    return f"{whole:.0f}" if whole >= 1 else f"{whole:.2g}"


def report(budget: Budget, y: float, u_c: float, nu_eff: float | None, k: float, U_rel: float | None) -> Reported:
    rule, p = budget.rule, budget.coverage.p
    rounded = round_uncertainty(k * u_c, *rule)
    estimate, U, degrees = plain(round_estimate(y, rounded)), plain(rounded), _degrees(nu_eff)
    factor = plain(Decimal(f"{k:.6g}")) if p is None else f"{k:.2f}"
    statement = (
        f"{budget.measurand} = {with_unit(estimate, budget.unit)}, "
        f"U{'' if p is None else percent(p)} = {with_unit(U, budget.unit)}, k = {factor}"
    )
    if budget.coverage.k is None:
        statement += f", ν_eff = {degrees}"
    relative = None if U_rel is None else plain(round_uncertainty(U_rel, *rule))
    return Reported(estimate, U, relative, plain(round_uncertainty(u_c, 2, rule.mode)), factor, degrees, statement)
