"""Propagation of distributions by Monte Carlo (JCGM 101, JJF 1059.2).

Trials come in blocks of a fixed size. Each block has a random stream of its own, made from the seed and the block's
number, so the result does not depend on which thread draws it. Only the output values are kept.
"""

import math
import os
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor

import numpy as np

from budgets.engine import limits
from budgets.engine.coverage import coverage_factor
from budgets.engine.distributions import Array
from budgets.engine.document import Budget, Simulation
from budgets.engine.errors import BudgetError, refusal
from budgets.engine.result import MonteCarlo, Result
from budgets.engine.sampling import Sampler
from budgets.engine.summaries import histogram, intervals, moments
from lims.core.messages import Message

Progress = Callable[[int, int], None]

_BLOCK = 25_000
_ROUND = 8  # batches that are drawn between two reports of progress, and before adaptive runs may stop
_MAX_THREADS = 4


def simulate(
    budget: Budget, result: Result, progress: Progress | None = None, threads: int | None = None
) -> tuple[MonteCarlo, list[Message]]:
    """Run the simulation that a budget asks for, beside its first-order result. Also gives the warnings."""
    plan = budget.simulation
    assert plan
    most = min(limits.MONTE_CARLO_WORK // budget.size, limits.TRIALS if plan.trials else limits.ADAPTIVE_TRIALS)
    if (plan.trials or 0) > most:
        message = Message("A budget of this size may have at most %(limit)s trials.", limit=most)
        raise refusal(message, "monte_carlo.trials")
    run = _Run(budget, plan, Sampler(budget, [each.u * each.used for each in result.components]), progress)
    with ThreadPoolExecutor(threads or min(os.cpu_count() or 1, _MAX_THREADS)) as pool:
        values = run.fixed(pool, plan.trials) if plan.trials else run.adaptive(pool, most)
    return run.summary(values, result), run.warnings


class _Run:
    def __init__(self, budget: Budget, plan: Simulation, sampler: Sampler, progress: Progress | None) -> None:
        self.budget, self.plan, self.sampler = budget, plan, sampler
        self.progress = progress or (lambda done, total: None)
        self.warnings = [block.warning for block in sampler.blocks if block.warning]
        tail = sampler.heaviest_tail
        self.has_mean, self.has_variance = (tail is None or tail.dof > order for order in (1, 2))
        if tail and not self.has_variance:
            message = Message(
                "%(id)s has a t distribution with %(dof)s degrees of freedom, which has no variance. "
                "Monte Carlo gives intervals but no u.",
                id=tail.id,
                dof=f"{tail.dof:g}",
            )
            self.warnings.append(message)

    def fill(self, values: Array, start: int, stop: int) -> Array:
        for first in range(start, stop, _BLOCK):
            size = min(_BLOCK, stop - first)
            stream = np.random.SeedSequence(self.plan.seed, spawn_key=(first // _BLOCK,))
            try:
                with np.errstate(all="ignore"):
                    inputs = self.sampler.draw(np.random.Generator(np.random.SFC64(stream)), size)
                values[first : first + size] = self.budget.model.measurand(inputs)
            except BudgetError as error:
                path, reason = error.errors[0]
                raise refusal(Message("In a Monte Carlo trial: %(reason)s", reason=reason), path) from None
        drawn = values[start:stop]
        if not max(drawn.max(), -drawn.min()) < 1e145:  # the sum of squares must fit a float
            raise refusal(Message("A value is too large to calculate."), "monte_carlo")
        return drawn

    def fixed(self, pool: Executor, trials: int) -> Array:
        values = np.empty(trials)
        for start in range(0, trials, _ROUND * _BLOCK):
            stop = min(start + _ROUND * _BLOCK, trials)
            firsts = range(start, stop, _BLOCK)
            list(pool.map(lambda first: self.fill(values, first, min(first + _BLOCK, trials)), firsts))
            self.progress(stop, trials)
        return values

    def adaptive(self, pool: Executor, most: int) -> Array:
        """JCGM 101 7.9, aiming at a fifth of the tolerance, as 8.2 advises when first order is to be validated."""
        size = _BLOCK * math.ceil(100 / (1 - self.plan.p) / _BLOCK - 1e-9)
        batches = max(most // size, 2)
        values = np.empty(0)
        figures: list[tuple[float, ...]] = []

        def batch(number: int) -> tuple[float, ...]:
            drawn = self.fill(values, number * size, (number + 1) * size)
            return (*intervals(drawn, self.plan.p)[0], *(moments(drawn) if self.has_variance else ()))

        while True:
            count = min(len(figures) + _ROUND, batches)
            values.resize(count * size, refcheck=False)  # in place; no view of it outlives a batch
            figures += pool.map(batch, range(len(figures), count))
            table = np.array(figures)
            means = table.mean(axis=0)
            u = math.sqrt(np.mean(table[:, 3] ** 2)) if self.has_variance else (means[1] - means[0]) / 4
            tolerance = _tolerance(u, self.plan.digits)
            scatter = 2 * (table - table[0]).std(axis=0, ddof=1).max() / math.sqrt(count)
            if scatter <= tolerance / 5 or count == batches:
                break
            needed = count * min(5 * scatter / tolerance, batches) ** 2 if tolerance else batches
            self.progress(count * size, min(math.ceil(needed), batches) * size)
        self.progress(count * size, count * size)
        if scatter > tolerance:
            self.warnings.append(Message("Monte Carlo had not settled after %(trials)s trials.", trials=count * size))
        return values

    def summary(self, values: Array, result: Result) -> MonteCarlo:
        p = self.plan.p
        mean, deviation = moments(values)
        (low, high), shortest = intervals(values, p)
        tolerance = _tolerance(result.u_c, self.plan.digits)
        half_width = self._first_order_factor(result) * result.u_c
        first_order = [result.y - half_width, result.y + half_width]
        validates = abs(first_order[0] - low) <= tolerance and abs(first_order[1] - high) <= tolerance  # JCGM 101 8.2
        return MonteCarlo(
            y=mean if self.has_mean else float(np.median(values)),
            u=deviation if self.has_variance else None,
            p=p,
            interval=[low, high],
            shortest=shortest,
            trials=len(values),
            adaptive=self.plan.trials is None,
            seed=self.plan.seed,
            first_order_interval=first_order,
            tolerance=tolerance,
            validates=validates,
            histogram=histogram(values, low, high),
        )

    def _first_order_factor(self, result: Result) -> float:
        if result.distribution == "rectangular":
            return self.plan.p * math.sqrt(3)
        return coverage_factor(self.plan.p, result.nu_eff or math.inf)


def _tolerance(u: float, digits: int) -> float:
    """Half a unit in the last of u's meaningful digits (JCGM 101 7.9.2)."""
    exponent = int(f"{u:.{digits - 1}e}".partition("e")[2])
    return float(f"5e{exponent - digits}") if u else 0.0
