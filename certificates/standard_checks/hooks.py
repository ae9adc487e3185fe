"""Upkeep in the navigation, on the home page, on a standard's pages, in the budget editor and at review."""

from typing import Any

from django.db.models import Prefetch
from django.db.models.signals import post_delete, post_save
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from budgets.workbench.sources import add_component_source
from certificates.records.advice import add_adviser
from certificates.records.trail import step_taken
from certificates.standard_checks import advising, components, judging, tracing
from certificates.standard_checks.models import Conclusion, Plan, Result, Trace
from lims.core.access import SignedInRequest
from lims.core.pages.page_hooks import add_button, add_navigation, add_panel
from lims.standards.models import Standard, StandardCertificate

MOST_LISTED = 10


def _doubts(request: SignedInRequest, standard: Standard | None = None) -> dict[str, Any] | None:
    results = Result.objects.visible_to(request.user).unanswered().select_related("plan__standard")
    traces = Trace.objects.visible_to(request.user).filter(closed_on=None).select_related("standard")
    if standard:
        results, traces = results.filter(plan__standard=standard), traces.filter(standard=standard)
    found = {"failures": list(results[:MOST_LISTED]), "traces": list(traces[:MOST_LISTED])}
    return found if any(found.values()) else None


def _plans(request: SignedInRequest, standard: Standard) -> dict[str, Any]:
    latest = Prefetch("results", Result.objects.all()[:1], "latest")
    plans = Plan.objects.visible_to(request.user).filter(standard=standard).prefetch_related(latest)
    return {"plans": plans, "may_plan": request.user.has_role(*Plan.editors)}


def _values(request: SignedInRequest, certificate: StandardCertificate) -> dict[str, Any]:
    return {"values": getattr(certificate, "certified", None)}


post_save.connect(judging.after_change, Plan)
for model in (Result, Conclusion):
    post_save.connect(judging.after_change, model)
    post_delete.connect(judging.after_change, model)
step_taken.connect(tracing.take_in_late_certificate)
add_adviser(advising.doubts_about_standards)
add_component_source(components.drift_offers)
add_component_source(components.repeatability_offers)

add_navigation(_("Upkeep of standards"), "standard_checks:due", section="metrology", icon="clock", order=11)
add_panel("home", "pages/standard_checks/_doubts.html", _doubts, order=6)
add_panel(Standard, "pages/standard_checks/_doubts.html", _doubts, order=4)
add_panel(Standard, "pages/standard_checks/_plans.html", _plans, order=5)
add_panel(StandardCertificate, "pages/standard_checks/_values.html", _values)
add_button(Standard, _("Drift"), lambda request, standard: reverse("standard_checks:drift", args=[standard.pk]))
add_button(
    Standard, _("Reverse trace"), lambda request, standard: reverse("standard_checks:trace-add", args=[standard.pk])
)
