"""Evaluating documents: one, or many at once."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from budgets.engine.cautions import cautions
from budgets.engine.document import Budget, read_budget
from budgets.engine.errors import BudgetError, Problems
from budgets.engine.monte_carlo import Progress, simulate
from budgets.engine.propagation import Sweep, importance, input_covariance, propagate
from budgets.engine.reporting import report
from budgets.engine.result import Component, Correlation, Fit, Input, Result

Document = Mapping[str, Any]
Stated = tuple[Budget, list[float]]  # with the amount of each component


def evaluate(document: Document, *, progress: Progress | None = None, threads: int | None = None) -> Result:
    """Evaluate a budget: its estimate, its uncertainties and the figures to report.

    Args:
        document: The budget, as docs/budget-format.md describes it.
        progress: If the document asks for Monte Carlo, `progress(done, total)` is called in this thread as trials
            finish. It may raise to stop the run.
        threads: How many threads Monte Carlo uses. It changes the speed and never the result.

    Returns:
        The result, unrounded. Its `reported` holds the rounded figures.

    Raises:
        BudgetError: With a problem for each fault in the document.

    Example:
        >>> from budgets.engine import evaluate
        >>> x = {"name": "x", "value": 5, "components": [{"kind": "standard", "u": 0.1}]}
        >>> evaluate({"measurand": "y", "model": "2*x", "inputs": [x]}).reported.statement
        'y = 10.0, U = 0.4, k = 2'
    """
    stated = _read(document)
    return _simulated(stated[0], _together([stated])[0], progress, threads)


def evaluate_many(documents: Iterable[Document]) -> list[Result | BudgetError]:
    """Evaluate several budgets. Those that share a model are propagated together, which is faster.

    Args:
        documents: The budgets.

    Returns:
        For each, in their order, what `evaluate` would return or raise.

    Example:
        >>> from budgets.engine import evaluate_many
        >>> x = {"name": "x", "value": 5, "components": [{"kind": "standard", "u": 0.1}]}
        >>> good, bad = evaluate_many([{"model": "2*x", "inputs": [x]}, {"model": "2*z", "inputs": [x]}])
        >>> good.y, bad.errors[0].path
        (10.0, 'model')
    """
    outcomes: dict[int, Result | BudgetError] = {}
    batches: dict[Hashable, dict[int, Stated]] = {}
    for position, document in enumerate(documents):
        try:
            budget, amounts = _read(document)
        except BudgetError as error:
            outcomes[position] = error
        else:
            inputs = tuple(source.input for source in budget.sources)
            shape = (budget.model, inputs, budget.relations, budget.coverage, budget.order)
            batches.setdefault(shape, {})[position] = budget, amounts
    for batch in batches.values():
        outcomes.update(zip(batch, _outcomes(list(batch.values())), strict=True))
    return [outcomes[position] for position in range(len(outcomes))]


def _read(document: Document) -> Stated:
    budget = read_budget(document)
    values, amounts, problems = budget.values, [], Problems()
    for source in budget.sources:
        with problems:
            amounts.append(float(source.amount(values)))
    problems.raise_any()
    return budget, amounts


def _outcomes(batch: Sequence[Stated]) -> list[Result | BudgetError]:
    try:
        results = _together(batch)
    except BudgetError as error:  # halve the batch until the documents at fault stand alone
        middle = len(batch) // 2
        return _outcomes(batch[:middle]) + _outcomes(batch[middle:]) if middle else [error]
    outcomes: list[Result | BudgetError] = []
    for (budget, _), result in zip(batch, results, strict=True):
        try:
            outcomes.append(_simulated(budget, result))
        except BudgetError as error:
            outcomes.append(error)
    return outcomes


def _simulated(budget: Budget, result: Result, progress: Progress | None = None, threads: int | None = None) -> Result:
    if budget.simulation:
        result.monte_carlo, warnings = simulate(budget, result, progress, threads)
        result.warnings += warnings
    return result


def _together(batch: Sequence[Stated]) -> list[Result]:
    first = batch[0][0]
    values = np.array([budget.values for budget, _ in batch]).T
    u = np.array([[a / each.divisor for a, each in zip(amounts, b.sources, strict=True)] for b, amounts in batch]).T
    dof = np.array([[source.dof for source in budget.sources] for budget, _ in batch], dtype=float).T
    swept = propagate(first, np.ascontiguousarray(values), u, dof)

    shares, negligible = importance(swept, first.relations)
    columns = (swept.u, swept.c + 0.0, swept.used, shares + 0.0, negligible)
    rows = zip(*(column.T.tolist() for column in columns), strict=True)
    return [_result(*batch[point], swept, point, zip(*row, strict=True)) for point, row in enumerate(rows)]


def _result(budget: Budget, amounts: list[float], swept: Sweep, point: int, rows: Iterable[tuple[Any, ...]]) -> Result:
    components = [
        Component(
            id=source.id,
            input=budget.inputs[source.input].name,
            kind=source.kind,
            type=source.type,
            source=source.description,
            distribution=source.distribution,
            amount=amount,
            divisor=source.divisor,
            u=u,
            unit=budget.inputs[source.input].unit,
            c=c,
            contribution=abs(c) * u,
            dof=source.dof,
            used=used,
            share=share,
            negligible=negligible,
        )
        for source, amount, (u, c, used, share, negligible) in zip(budget.sources, amounts, rows, strict=True)
    ]
    y, u_c, k = float(swept.y[point]), float(swept.u_c[point]), float(swept.k[point])
    nu_eff = None if math.isnan(swept.nu_eff[point]) else float(swept.nu_eff[point])
    U_rel = None if swept.U_rel is None else float(swept.U_rel[point])
    digits, mode = budget.rule
    fitted = [quantity.name for quantity in budget.inputs[len(budget.inputs) - 2 * len(budget.lines) :]]
    result = Result(
        title=budget.title,
        measurand=budget.measurand,
        unit=budget.unit,
        y=y,
        u_c=u_c,
        nu_eff=nu_eff,
        k=int(k) if k.is_integer() else k,
        p=budget.coverage.p,
        distribution=budget.coverage.distribution,
        U=float(swept.U[point]),
        U_rel=U_rel,
        order=budget.order,
        u_first_order=float(swept.u_first_order[point]),
        rounding={"digits": digits if digits == "auto" else int(digits), "mode": mode},
        reported=report(budget, y, u_c, nu_eff, k, U_rel),
        inputs=_inputs(budget, [component.u * component.used for component in components]),
        components=components,
        correlations=[Correlation([components[a].id, components[b].id], r) for a, b, r in budget.relations.pairs],
        fits=[Fit(fitted[2 * n], fitted[2 * n + 1], line.r, line.s, line.dof) for n, line in enumerate(budget.lines)],
    )
    result.warnings += cautions(budget, result)
    return result


def _inputs(budget: Budget, u: list[float]) -> list[Input]:
    sizes = [0.0] * len(budget.inputs)
    for source, size in zip(budget.sources, u, strict=True):
        sizes[source.input] = math.hypot(sizes[source.input], size)
    if any(budget.sources[a].input == budget.sources[b].input for a, b, _ in budget.relations.pairs):
        sizes = np.sqrt(np.maximum(input_covariance(budget, u).diagonal(), 0)).tolist()
    pairs = zip(budget.inputs, sizes, strict=True)
    return [Input(each.name, each.value, each.unit, each.description, size) for each, size in pairs]
