"""The law of propagation of uncertainty (JJF 1059.1 4.4 and 4.5), at many points at once."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from budgets.engine.correlations import Relations, root
from budgets.engine.document import Budget
from budgets.engine.errors import refusal
from budgets.engine.second_order import higher_variance
from lims.core.messages import Message

Array = NDArray[np.float64]

NEGLIGIBLE = 0.1  # the change of u_c that does not matter


@dataclass(frozen=True)
class Sweep:
    """Unrounded results, with an entry for each point. `u`, `c` and `used` have a row for each component."""

    y: Array
    u_c: Array
    nu_eff: Array  # NaN where it is not defined
    k: Array
    U: Array
    U_rel: Array | None
    ids: tuple[str, ...]
    u: Array
    c: Array
    used: NDArray[np.bool_]
    u_first_order: Array

    @property
    def contributions(self) -> Array:
        return np.abs(self.c) * self.u


def propagate(budget: Budget, values: Array, u: Array, dof: Array) -> Sweep:
    """`values` has a row for each input, `u` and `dof` for each component, and all a column for each point."""
    points = values.shape[1]
    program = budget.model.measurand
    slots = program.run(values, keep=True)
    y = np.full(points, slots[program.output]) + 0.0
    c = np.empty_like(u)
    for row, slope in enumerate(program.gradient(slots, [source.input for source in budget.sources])):
        c[row] = slope
    if not np.isfinite(c).all():
        name = budget.inputs[budget.sources[int(np.argmin(np.isfinite(c).all(axis=1)))].input].name
        raise refusal(Message("The model has no finite derivative by %(name)s at these values.", name=name), "model")

    with np.errstate(all="ignore"):
        signed = c * u
        used = _select(budget.relations, np.abs(signed), u)
        signed *= used
        scale = np.abs(signed).max(axis=0, initial=0)  # keeps fourth powers within a float's range
        signed /= np.where(scale > 0, scale, 1)
        variance = _variance(signed, budget.relations)
        nu_eff = _effective_dof(signed, variance, dof, budget.relations)
        u_c = u_first_order = scale * np.sqrt(variance)
        if budget.order == 2:
            u_c = _second_order(budget, values, u * used, u_first_order)
        if budget.coverage.k is None and np.isnan(nu_eff).any() and np.isfinite(u_c).all():
            message = Message(
                "Correlated components with finite degrees of freedom leave ν_eff undefined, so p gives no k. "
                "State k instead, and use Monte Carlo for an interval at p."
            )
            raise refusal(message, "coverage.p")
        _require_finite(u_c, "model")
        k = budget.coverage.factors(nu_eff)
        U = _require_finite(k * u_c, "coverage")
        U_rel = _relative(budget, values, U)
    return Sweep(y, u_c, nu_eff, k, U, U_rel, tuple(source.id for source in budget.sources), u, c, used, u_first_order)


def _require_finite(values: Array, path: str) -> Array:
    if not np.isfinite(values).all():
        raise refusal(Message("A value is too large to calculate."), path)
    return values


def _select(relations: Relations, contributions: Array, u: Array) -> NDArray[np.bool_]:
    """Which components count. Of equals, the first listed does; where none contributes, the one with the largest u."""
    used = np.ones(u.shape, dtype=bool)
    for group in relations.larger_of:
        rows = list(group)
        sizes = np.where(contributions[rows].any(axis=0), contributions[rows], u[rows])
        winner = np.argmax(sizes >= sizes.max(axis=0) * (1 - 1e-12), axis=0)
        used[rows] &= np.arange(len(rows))[:, None] == winner
    return used


def _total(rows: Array) -> Array:
    """The sum of rows, in an order that does not depend on how many points there are."""
    return sum(rows, np.zeros(rows.shape[1]))


def _covariances(signed: Array, relations: Relations) -> Array:
    """Each component's part of the variance: its square, and half of each correlation term that it is in."""
    parts = signed * signed
    for first, second, r in relations.pairs:
        term = r * signed[first] * signed[second]
        parts[first] += term
        parts[second] += term
    return parts


def _variance(signed: Array, relations: Relations) -> Array:
    variance = _total(_covariances(signed, relations))
    return np.where(variance < 1e-15, 0, variance)  # the largest term is 1, so this much is noise from cancelling


def _effective_dof(signed: Array, variance: Array, dof: Array, relations: Relations) -> Array:
    """Welch–Satterthwaite, formula (38). Components estimated from the same data count as one term."""
    leader = {member: group[0] for group in relations.together for member in group}
    terms = signed * signed
    for member, first in leader.items():
        if member != first:
            terms[first] += terms[member]
            terms[member] = 0
    undefined = np.zeros(variance.shape, dtype=bool)
    for first, second, r in relations.pairs:
        term = 2 * r * signed[first] * signed[second]
        if leader.get(first, first) == leader.get(second, second):
            terms[leader[first]] += term
        else:
            undefined |= (term != 0) & np.isfinite(np.minimum(dof[first], dof[second]))
    nu_eff = np.where(variance > 0, variance * variance / _total(terms * terms / dof), np.inf)
    return np.where(undefined, np.nan, nu_eff)


def input_covariance(budget: Budget, u: Sequence[float] | Array) -> Array:
    """The inputs' covariance matrix at one point, from the u of each component (zero where it is not used)."""
    loads = np.zeros((len(budget.inputs), len(budget.sources)))
    loads[[source.input for source in budget.sources], range(len(budget.sources))] = u
    return loads @ budget.relations.matrix(len(u)) @ loads.T if budget.relations.pairs else loads @ loads.T


def higher_terms(budget: Budget, values: Sequence[float], u: Sequence[float] | Array) -> float:
    """What second order adds to u_c² at one point."""
    covariance = input_covariance(budget, u)
    deviations = np.sqrt(np.maximum(covariance.diagonal(), 0))
    uncertain = np.flatnonzero(deviations)
    spread = np.diag(deviations)[:, uncertain]
    if budget.relations.pairs and uncertain.size:
        sizes = deviations[uncertain]
        spread = spread @ root(covariance[np.ix_(uncertain, uncertain)] / sizes / sizes[:, None])
    return higher_variance(budget.model.measurand, values, spread)


def _second_order(budget: Budget, values: Array, u: Array, u_first_order: Array) -> Array:
    _require_finite(u * u, "order")
    added = np.array([higher_terms(budget, at.tolist(), u[:, point]) for point, at in enumerate(values.T)])
    variance = u_first_order**2 + added
    if not np.all(variance >= 0):
        raise refusal(Message("The second-order expansion does not hold at these values. Use Monte Carlo."), "order")
    return np.sqrt(variance)


def _relative(budget: Budget, values: Array, U: Array) -> Array | None:
    if budget.model.reference is None:
        return None
    reference = np.abs(budget.model.reference(values))
    if not np.all(reference):
        raise refusal(Message("This is zero, so there is no relative uncertainty."), "relative_to")
    return _require_finite(U / reference, "relative_to")


def importance(swept: Sweep, relations: Relations) -> tuple[Array, NDArray[np.bool_]]:
    """Each component's share of u_c², and whether u_c would change by at most a tenth without it."""
    u_c = np.where(swept.u_c > 0, swept.u_c, np.inf)
    signed = swept.c * swept.u * swept.used / u_c
    shares = _covariances(signed, relations)
    # Second-order terms belong to no single component, so the mark must hold whether they stay or go with it.
    rest = signed * signed - 2 * shares
    without = np.sqrt(np.maximum([1 + rest, (swept.u_first_order / u_c) ** 2 + rest], 0))
    return shares, np.all(np.abs(without - 1) <= NEGLIGIBLE + 1e-12, axis=0) | (swept.u * swept.used == 0)
