"""A standard's drift and repeatability, as components that the budget editor offers."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from budgets.workbench.sources import Offer
from certificates.standard_checks.drift import YEAR, drifts_of, rounded_up
from certificates.standard_checks.models import Result, Task, Verdict
from lims.standards.models import Standard


def _amount(number: str, unit: str) -> str:
    return number if unit in ("", "1") else f"{number} {unit}"


def drift_offers(standard: Standard, day: date) -> Iterator[Offer]:
    """Rectangular bounds: the largest change so far, and the trend over a certificate's life if that is more."""
    certificate = standard.certificate_on(day)
    years = ((certificate.valid_until - certificate.valid_from).days + 1) / YEAR if certificate else Decimal(0)
    for drift in drifts_of(standard, day):
        if not (change := drift.largest_change):
            continue
        bounds = [(_("drift, largest change in %(count)s certificates: ±%(size)s"), change)]
        if (projected := abs(drift.per_year or Decimal(0)) * years) > change:
            bounds.append((_("drift, trend over the present certificate's validity: ±%(size)s"), projected))
        for label, size in bounds:
            amount = _amount(rounded_up(size), drift.unit)
            text = label % {"count": len(drift.readings), "size": amount}
            yield Offer(f"{text} @ {drift.point}", {"kind": "bounds", "half_width": amount})


def repeatability_offers(standard: Standard, day: date) -> Iterator[Offer]:
    """Each plan's latest test, failed or not: a larger spread is the very reason to evaluate a budget again."""
    tests = Result.objects.filter(plan__standard=standard, plan__task=Task.REPEATABILITY, plan__ended=False)
    tests = tests.filter(made_on__lte=day).exclude(verdict=Verdict.SET_ASIDE).select_related("plan")
    for test in {test.plan_id: test for test in tests.reverse()}.values():
        if test.group.s:
            s = _amount(test.s, test.plan.unit)
            label = _("repeatability test of %(day)s, s = %(s)s") % {"day": test.made_on, "s": s}
            yield Offer(f"{label} @ {test.plan.point}", {"kind": "deviation", "s": s, "dof": len(test.readings) - 1})
