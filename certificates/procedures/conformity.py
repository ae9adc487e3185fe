"""Statements of conformity (JJF 1094 5.3.1, ILAC-G8).

Verdicts compare the figures as they are printed, in decimal arithmetic, so that a reader of the certificate arrives
at the same ones.
"""

import math
from decimal import Decimal
from enum import StrEnum
from statistics import NormalDist
from typing import TYPE_CHECKING

from budgets.engine import coverage_factor
from certificates.procedures.bench import Fact
from lims.core import numbers
from lims.core.messages import Message
from lims.core.numbers import fixed

if TYPE_CHECKING:
    from certificates.procedures.snapshot import Result


class Verdict(StrEnum):
    PASS = "pass"
    CONDITIONAL_PASS = "conditional_pass"
    UNDETERMINED = "undetermined"
    CONDITIONAL_FAIL = "conditional_fail"
    FAIL = "fail"


VERDICTS = {
    Verdict.PASS: Message("Conforms"),
    Verdict.CONDITIONAL_PASS: Message("Conditional pass"),
    Verdict.UNDETERMINED: Message("Undetermined"),
    Verdict.CONDITIONAL_FAIL: Message("Conditional fail"),
    Verdict.FAIL: Message("Does not conform"),
}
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


class Conformity(Fact):
    mpev: str
    U95: str
    # MPEV/U
    ratio: float
    # That the true error is within ±MPEV (JCGM 106 7.3).
    probability: float
    # None unless the order names a rule.
    verdict: Verdict | None = None


def judged(result: "Result", rule: str) -> "Result":
    """The result with its `conformity`, if it has a limit. Call it last, once U is final. `rule` may be empty."""
    if not result.mpe:
        return result
    error, U = Decimal(result.reported.y), Decimal(result.reported.U)
    mpev = Decimal(f"{result.mpe:.12g}")
    U95 = _at_95_percent(U, result)
    u = result.U / result.k
    upper, lower = (share_below((limit - result.y) / u, result.nu_eff) for limit in (result.mpe, -result.mpe))
    conformity = Conformity(
        mpev=f"{mpev:f}",
        U95=f"{U95:f}",
        ratio=float(mpev / U),
        probability=upper - lower,
        verdict=decide(rule, error=error, mpev=mpev, U=U, U95=U95) if rule else None,
    )
    return result.model_copy(update={"conformity": conformity})


def decide(rule: str, *, error: Decimal, mpev: Decimal, U: Decimal, U95: Decimal) -> Verdict:
    size = abs(error)
    if rule == "simple" or (rule == "jjf1094" and mpev >= 3 * U95):
        return Verdict.PASS if size <= mpev else Verdict.FAIL
    if rule == "jjf1094":
        return Verdict.PASS if size <= mpev - U95 else Verdict.FAIL if size >= mpev + U95 else Verdict.UNDETERMINED
    if rule not in RULES:
        raise ValueError(f"There is no decision rule called {rule}.")
    if size <= mpev - U:
        return Verdict.PASS
    if rule == "guard_band" or size > mpev + U:
        return Verdict.FAIL
    return Verdict.CONDITIONAL_PASS if size <= mpev else Verdict.CONDITIONAL_FAIL


def share_below(t: float, nu_eff: float | None) -> float:
    """The distribution function of Student's t, or of the normal distribution if ν_eff is infinite."""
    if nu_eff is None:
        return NormalDist().cdf(t)
    from scipy.special import stdtr

    return float(stdtr(nu_eff, t))


def _at_95_percent(U: Decimal, result: "Result") -> Decimal:
    """U with k = 2 stands for U₉₅ (JJF 1094 5.3.1.4), unless ν_eff is so small that the t quantile is larger."""
    factor = max(2, coverage_factor(0.95, result.nu_eff or math.inf))
    if result.p == 0.95 or factor == result.k:
        return U
    scaled = U * Decimal(f"{factor / result.k:.12g}")
    return Decimal(fixed(scaled, max(numbers.decimals(U), 1 - scaled.adjusted())))
