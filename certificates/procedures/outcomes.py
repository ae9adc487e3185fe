"""What an evaluation gives: one list of outcomes, and one verdict on them all.

An `Outcome` is any figure that a certificate reports. A `Result` is an outcome that has an uncertainty budget.
"""

from collections.abc import Iterable
from decimal import Decimal
from typing import Annotated, Any

from pydantic import Field

from certificates.procedures.bench import Fact
from certificates.procedures.findings import LATER_CHECKS, Finding
from certificates.procedures.measurands import Measurand
from certificates.procedures.verdicts import Verdict
from lims.core.messages import Message


class Figures(Fact):
    """An outcome as it is printed. Nothing downstream rounds again."""

    y: str
    U: str | None = None
    k: str | None = None
    U_rel: str | None = None
    # Only where k comes from a coverage probability.
    nu_eff: str | None = None


class Reported(Figures):
    """The figures of a result, which always has U and k."""

    U: str
    k: str


class Capability(Fact):
    """Where a result stands in the accredited scope."""

    # The CMC at the point, in the result's unit at k = 2. None outside the scope.
    cmc: float | None = None
    # The scope's own words for it.
    stated: Message | None = None
    # What the budget gave, if the CMC is printed in its place.
    evaluated: Reported | None = None


class Conformity(Fact):
    """How an outcome stands to its limits. Without U it has only a verdict."""

    # By the order's decision rule. None unless the order names one, and then the certificate states none.
    verdict: Verdict | None = None
    U95: str | None = None
    # MPEV/U. A single limit has no MPEV.
    ratio: float | None = None
    # That the true value is within the limits (JCGM 106 7.3).
    probability: float | None = None


class Outcome(Measurand):
    """A figure that the certificate reports, with or without an uncertainty."""

    y: float
    unit: str
    reported: Figures
    # None where no scope was in force, or there is no U to hold to it.
    capability: Capability | None = None
    # None where there are no limits.
    conformity: Conformity | None = None

    @property
    def outside_scope(self) -> bool:
        return self.capability is not None and self.capability.cmc is None

    @property
    def beyond_limits(self) -> bool:
        """Judged on the printed figure, as the verdict is, so that the two never contradict each other."""
        return self.limits is not None and self.limits.exceeded_by(Decimal(self.reported.y))

    @property
    def stated_verdict(self) -> Verdict | None:
        """The verdict that the certificate prints."""
        return self.conformity.verdict if self.conformity else None

    @property
    def verdict(self) -> Verdict | None:
        """The verdict that staff see: by the order's rule, or else by simple acceptance. None without limits."""
        if self.limits is None:
            return None
        if self.stated_verdict:
            return self.stated_verdict
        return self.limits.simple_verdict(Decimal(self.reported.y))


class Result(Outcome):
    """An outcome with a budget.

    `U` and `reported` are never below the CMC, and `nu_eff` follows. `u_c` and `budget` stay as evaluated.
    """

    reported: Reported
    u_c: float
    U: float
    k: float
    p: float | None = None
    # None where it is infinite or undefined.
    nu_eff: float | None = None
    template: str
    # The budget document that the engine was given, and its answer.
    document: dict[str, Any]
    budget: dict[str, Any]


def by_series(outcomes: Iterable[Outcome]) -> list[list[Outcome]]:
    """The outcomes that share a table: those of one series in one phase, in their order."""
    tables: dict[tuple[str, str, str], list[Outcome]] = {}
    for outcome in outcomes:
        tables.setdefault((outcome.quantity, outcome.series_key, outcome.phase), []).append(outcome)
    return list(tables.values())


class Evaluation(Fact):
    """What follows from a sheet and a bench."""

    # Figures that were worked out on the way, such as means and corrections, by key.
    outputs: dict[str, str]
    findings: tuple[Finding, ...]
    outcomes: tuple[Annotated[Result | Outcome, Field(union_mode="left_to_right")], ...]
    # See `conformity.overall_verdict`.
    verdict: Verdict | None = None
    # Those of `findings.LATER_CHECKS` that the software made.
    later_checks: tuple[str, ...] = LATER_CHECKS

    @property
    def results(self) -> tuple[Result, ...]:
        """The outcomes that have a budget."""
        return tuple(outcome for outcome in self.outcomes if isinstance(outcome, Result))

    @property
    def unjudged(self) -> tuple[Outcome, ...]:
        """The outcomes that have no limits, of which the verdict says nothing."""
        return tuple(outcome for outcome in self.outcomes if outcome.limits is None)

    @property
    def obstacles(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level.blocks]

    @property
    def accredited(self) -> bool:
        """Whether the certificate may carry the accreditation mark: some result lies inside the scope."""
        return any(outcome.capability and not outcome.outside_scope for outcome in self.outcomes)
