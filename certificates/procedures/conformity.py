"""Statements of conformity (JJF 1094 5.3.1, ILAC-G8).

Verdicts compare the figures as they are printed, in decimal arithmetic, so that a reader of the certificate arrives
at the same ones.
"""

import math
from collections.abc import Sequence
from decimal import Decimal
from statistics import NormalDist
from typing import TypeVar

from budgets.engine import coverage_factor
from certificates.procedures.limits import Limits
from certificates.procedures.measurands import Phase
from certificates.procedures.outcomes import Conformity, Outcome, Result
from certificates.procedures.verdicts import Verdict, worst_of
from lims.core import numbers
from lims.core.messages import Message
from lims.core.numbers import fixed

AnyOutcome = TypeVar("AnyOutcome", bound=Outcome)

RULES = {
    "jjf1094": Message(
        "Decision rule: JJF 1094. Where <i>U</i><sub>95</sub> ≤ MPEV/3, a result conforms if |<i>Δ</i>| ≤ MPEV."
        " Otherwise it conforms up to MPEV − <i>U</i><sub>95</sub>, does not conform from"
        " MPEV + <i>U</i><sub>95</sub>, and is undetermined between."
    ),
    "simple": Message("Decision rule: simple acceptance (ILAC-G8). A result conforms if |<i>Δ</i>| ≤ MPEV."),
    "guard_band": Message(
        "Decision rule: guard band <i>w</i> = <i>U</i>, binary (ILAC-G8)."
        " A result conforms if |<i>Δ</i>| ≤ MPEV − <i>U</i>."
    ),
    "guard_band_conditional": Message(
        "Decision rule: guard band <i>w</i> = <i>U</i>, non-binary (ILAC-G8). A result conforms up to"
        " MPEV − <i>U</i>, is a conditional pass up to MPEV and a conditional fail up to MPEV + <i>U</i>,"
        " and does not conform beyond."
    ),
}


def judged(outcome: AnyOutcome, rule: str) -> AnyOutcome:
    """The outcome with its `conformity`, if it has limits. Call it last, once U is final.

    `rule` is a key of `RULES`, or empty if the order asks for no statement.
    """
    if outcome.limits is None:
        return outcome
    if isinstance(outcome, Result):
        conformity = _conformity_of(outcome, outcome.limits, rule)
    elif rule:
        # Without U there is no band to guard, so every rule comes to simple acceptance.
        conformity = Conformity(verdict=outcome.limits.simple_verdict(Decimal(outcome.reported.y)))
    else:
        conformity = Conformity()
    return outcome.model_copy(update={"conformity": conformity})


def overall_verdict(outcomes: Sequence[Outcome], *, check_failed: bool) -> Verdict | None:
    """The one verdict on a record: the worst of its outcomes' as the instrument was left, and of its checks.

    An outcome from before an adjustment counts unless its very point was read again, since nothing else shows that
    the adjustment mended it. There is no verdict if nothing has a limit and no check failed.
    """
    if check_failed:
        return Verdict.FAIL
    read_again = {_point_of(outcome) for outcome in outcomes if outcome.phase == Phase.AS_LEFT}
    verdicts = []
    for outcome in outcomes:
        is_replaced = outcome.as_found and _point_of(outcome) in read_again
        if outcome.verdict and not is_replaced:
            verdicts.append(outcome.verdict)
    return worst_of(verdicts)


def _point_of(outcome: Outcome) -> tuple[object, ...]:
    conditions = frozenset(outcome.conditions.items())
    return outcome.quantity, outcome.series_key, Decimal(outcome.nominal), outcome.nominal_unit, conditions


def decide(rule: str, *, figure: Decimal, limits: Limits, U: Decimal, U95: Decimal) -> Verdict:
    """The verdict on one printed figure. Where a rule has a guard band, each limit is guarded by itself."""
    if rule not in RULES:
        raise ValueError(f"There is no decision rule called {rule}.")
    simple_verdict = limits.simple_verdict(figure)
    margin = limits.margin_of(figure)

    if rule == "simple":
        return simple_verdict

    if rule == "jjf1094":
        # A single limit has no MPEV against which U₉₅ could be negligible.
        if limits.half_width is not None and limits.half_width >= 3 * U95:
            return simple_verdict
        if margin >= U95:
            return Verdict.PASS
        if margin <= -U95:
            return Verdict.FAIL
        return Verdict.UNDETERMINED

    if margin >= U:
        return Verdict.PASS
    if rule == "guard_band" or margin < -U:
        return Verdict.FAIL
    return Verdict.CONDITIONAL_PASS if simple_verdict == Verdict.PASS else Verdict.CONDITIONAL_FAIL


def _conformity_of(result: Result, limits: Limits, rule: str) -> Conformity:
    U = Decimal(result.reported.U)
    U95 = _at_95_percent(U, result)
    verdict = None
    if rule:
        verdict = decide(rule, figure=Decimal(result.reported.y), limits=limits, U=U, U95=U95)
    ratio = None
    if limits.half_width is not None:
        ratio = float(limits.half_width / U)
    return Conformity(verdict=verdict, U95=f"{U95:f}", ratio=ratio, probability=_probability_within(limits, result))


def _probability_within(limits: Limits, result: Result) -> float:
    u = result.U / result.k
    below_upper, below_lower = 1.0, 0.0
    if limits.upper is not None:
        below_upper = share_below((float(limits.upper) - result.y) / u, result.nu_eff)
    if limits.lower is not None:
        below_lower = share_below((float(limits.lower) - result.y) / u, result.nu_eff)
    return below_upper - below_lower


def share_below(t: float, nu_eff: float | None) -> float:
    """The distribution function of Student's t, or of the normal distribution if ν_eff is infinite."""
    if nu_eff is None:
        return NormalDist().cdf(t)
    from scipy.special import stdtr

    return float(stdtr(nu_eff, t))


def _at_95_percent(U: Decimal, result: Result) -> Decimal:
    """U with k = 2 stands for U₉₅ (JJF 1094 5.3.1.4), unless ν_eff is so small that the t quantile is larger."""
    factor = max(2, coverage_factor(0.95, result.nu_eff or math.inf))
    if result.p == 0.95 or factor == result.k:
        return U
    scaled = U * Decimal(f"{factor / result.k:.12g}")
    return Decimal(fixed(scaled, max(numbers.decimals(U), 1 - scaled.adjusted())))
