"""A plan's verdicts and next date, worked out afresh in the transaction of every change, and who hears of a failure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db import transaction

from certificates.standard_checks import control
from certificates.standard_checks.models import Conclusion, Plan, Result, Verdict
from lims.accounts.models import User
from lims.core.dates import add_months
from lims.core.messages import Message
from lims.core.roles import Role
from lims.notices.telling import notify
from lims.quantities import series

# Among fewer readings, none can be told from the rest.
_ENOUGH_FOR_STRAYS = 5


@dataclass(frozen=True)
class Period:
    """The results from the start of one baseline to the next, oldest first, without those that were set aside."""

    results: Sequence[Result]

    @cached_property
    def baseline(self) -> list[Result]:
        return [each for each in self.results if not _out_of_tolerance(each)][: control.BASELINE]

    @cached_property
    def limits(self) -> control.Limits | None:
        complete = len(self.baseline) == control.BASELINE and self.baseline[0].plan.is_check
        return control.limits_from([each.group for each in self.baseline]) if complete else None


def results_of(plan: Plan) -> list[Result]:
    return list(plan.results.select_related("conclusion", "by").order_by("made_on", "pk"))


def periods(results: Sequence[Result]) -> list[Period]:
    """The last is the present one, and may be empty."""
    parts: list[list[Result]] = [[]]
    for result in results:
        if not (result.concluded and result.concluded.set_aside):
            parts[-1].append(result)
        if result.concluded and result.concluded.new_baseline:
            parts.append([])
    return [Period(part) for part in parts]


def after_change(instance: Plan | Result | Conclusion, raw: bool = False, **signal: Any) -> None:
    if not raw:
        row = instance.result if isinstance(instance, Conclusion) else instance
        judge(row.plan_id if isinstance(row, Result) else row.pk)


@transaction.atomic
def judge(plan_id: int) -> None:
    plan = Plan.objects.select_for_update(no_key=True).get(pk=plan_id)
    results = results_of(plan)
    judged = {result.pk: outcome for period in periods(results) for result, outcome in _outcomes(period)}
    for result in results:
        verdict, signals = judged.get(result.pk, (Verdict.SET_ASIDE, []))
        if (result.verdict, result.signals) != (verdict, signals):
            Result.objects.filter(pk=result.pk).update(verdict=verdict, signals=signals)
            result.verdict, result.signals = verdict, signals
            if verdict == Verdict.FAILED and not result.concluded:
                managers = User.objects.with_role(Role.MANAGER)
                notify(managers, key=f"result:{result.pk}", message=failure(result), path=result.get_absolute_url())
    last = max((result.made_on for result in results if result.pk in judged), default=None)
    due_on = add_months(last, plan.interval_months) if last else plan.first_due_on
    Plan.objects.filter(pk=plan_id).update(due_on=None if plan.ended else due_on)


def _outcomes(period: Period) -> Iterator[tuple[Result, tuple[Verdict, list[str]]]]:
    groups = [result.group for result in period.results]
    charted = control.signals(groups, period.limits) if period.limits else [[] for _ in groups]
    for result, of_chart in zip(period.results, charted, strict=True):
        signals = [*_own_signals(result), *of_chart]
        signals.sort(key=lambda key: key not in control.FAILURES)
        if signals:
            verdict = Verdict.FAILED if signals[0] in control.FAILURES else Verdict.WARNING
        else:
            verdict = Verdict.PASSED if period.limits or result.tolerance or result.permitted_s else Verdict.UNJUDGED
        yield result, (verdict, signals)


def _own_signals(result: Result) -> Iterator[str]:
    group = result.group
    if _out_of_tolerance(result):
        yield "tolerance"
    if result.permitted_s and group.s and group.s > Decimal(result.permitted_s):
        yield "repeatability"
    if len(group.readings) >= _ENOUGH_FOR_STRAYS and series.strays(group.readings):
        yield "stray"


def _out_of_tolerance(result: Result) -> bool:
    return bool(result.tolerance) and abs(result.group.mean - Decimal(result.reference)) > Decimal(result.tolerance)


def failure(result: Result) -> Message:
    plan = result.plan
    words = {"name": plan.standard, "day": result.made_on, "point": plan.point, "why": result.findings[0]}
    if plan.is_check:
        return Message("%(name)s failed its intermediate check of %(day)s (%(point)s). %(why)s", **words)
    return Message("%(name)s failed its repeatability test of %(day)s (%(point)s). %(why)s", **words)


def in_doubt_since(failed: Result) -> date:
    """The day of the last good result before a failed one; without one, of the calibration before it."""
    good = failed.plan.results.filter(verdict__in=[Verdict.PASSED, Verdict.WARNING], made_on__lt=failed.made_on)
    if last := good.first():
        return last.made_on
    certificate = failed.plan.standard.certificates.filter(valid_from__lt=failed.made_on).first()
    return certificate.valid_from if certificate else failed.made_on
