"""One budget at many points: parsed once, and propagated with arrays."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from budgets.engine import limits
from budgets.engine.document import Budget, read_budget
from budgets.engine.errors import BudgetError, Problem, refusal
from budgets.engine.propagation import Array, Sweep, propagate
from lims.core.messages import Message, excerpt


def sweep(
    document: Mapping[str, Any], values: Mapping[str, ArrayLike], uncertainties: Mapping[str, ArrayLike] | None = None
) -> Sweep:
    """Evaluate one budget at many points. Monte Carlo is not run, and nothing is rounded.

    Args:
        document: The budget.
        values: Arrays by the names of inputs, each in its input's unit. Amounts such as "1%" follow them.
        uncertainties: Arrays, or single numbers, that replace the u of components, by id.

    Returns:
        Arrays `y`, `u_c`, `nu_eff`, `k`, `U` and `U_rel`, with an entry for each point.

    Raises:
        BudgetError: If the document or the arrays are at fault, or a point cannot be evaluated.

    Example:
        >>> from budgets.engine import sweep
        >>> x = {"name": "x", "value": 5, "components": [{"kind": "standard", "u": "1%"}]}
        >>> points = sweep({"model": "2*x", "inputs": [x]}, {"x": [1, 10]})
        >>> points.y.tolist(), points.u_c.round(3).tolist()
        ([2.0, 20.0], [0.02, 0.2])
    """
    budget = read_budget(document)
    names, ids = [quantity.name for quantity in budget.inputs], [source.id for source in budget.sources]
    new_values, new_u = _columns(values, names, "values"), _columns(uncertainties or {}, ids, "uncertainties")
    for name, column in new_u.items():
        if np.any(column < 0):
            raise refusal(Message("This must not be negative."), f"uncertainties.{name}")
    lengths = {len(column) for column in (*new_values.values(), *new_u.values()) if column.ndim}
    if len(lengths) > 1:
        raise refusal(Message("The arrays must have the same number of points."), "values")
    points = lengths.pop() if lengths else 1
    if points > (most := limits.SWEEP_CELLS // budget.size):
        raise refusal(Message("A budget of this size may have at most %(limit)s points.", limit=most), "values")

    table = np.empty((len(names), points))
    for row, quantity in enumerate(budget.inputs):
        table[row] = new_values.get(quantity.name, quantity.value)
    replaced = {name: np.broadcast_to(column, points) for name, column in new_u.items()}
    try:
        return _propagate(budget, table, replaced, slice(None))
    except BudgetError as error:
        raise _first_failure(budget, table, replaced, error) from None


def _columns(given: Mapping[str, ArrayLike], known: Collection[str], section: str) -> dict[str, Array]:
    columns = {}
    for name, entries in given.items():
        path = f"{section}.{excerpt(name)}"
        if name not in known:
            raise refusal(Message("The name “%(name)s” is not defined.", name=excerpt(name)), path)
        try:
            column = np.asarray(entries, dtype=float)
        except (TypeError, ValueError, OverflowError):
            column = None
        if column is None or column.ndim > 1 or not np.isfinite(column).all():
            raise refusal(Message("A list of finite numbers is expected here."), path)
        columns[name] = column
    return columns


def _propagate(budget: Budget, table: Array, replaced: dict[str, Array], points: slice) -> Sweep:
    values = table[:, points]
    rows = list(values)
    u = np.empty((len(budget.sources), values.shape[1]))
    for row, source in enumerate(budget.sources):
        u[row] = replaced[source.id][points] if source.id in replaced else source.amount(rows) / source.divisor
    return propagate(budget, values, u, np.array([source.dof for source in budget.sources], float)[:, None])


def _first_failure(budget: Budget, table: Array, replaced: dict[str, Array], error: BudgetError) -> BudgetError:
    """Find the first point that is at fault, by halving."""
    start, stop = 0, table.shape[1]
    while stop - start > 1:
        middle = (start + stop) // 2
        try:
            _propagate(budget, table, replaced, slice(start, middle))
            start = middle
        except BudgetError as earlier:
            stop, error = middle, earlier
    return BudgetError(
        Problem(path, Message("At point %(point)s: %(reason)s", point=start + 1, reason=reason))
        for path, reason in error.errors
    )
