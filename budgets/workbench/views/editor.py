"""What the editor's script asks for: previews, Monte Carlo runs, and components from the register."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext
from django.views.decorators.http import require_POST, require_safe

from budgets import engine
from budgets.workbench import charts, previews
from budgets.workbench.comparing import differences
from budgets.workbench.documents import read_json, storable
from budgets.workbench.models import Simulation
from budgets.workbench.simulations import request_simulation
from budgets.workbench.sources import offers_of
from lims.core.access import SignedInRequest, allow
from lims.core.errors import StaleEdit
from lims.core.pages.charts import chart_response
from lims.core.roles import STAFF
from lims.core.search.words import search
from lims.standards.models import Standard

MOST_STANDARDS = 20


def exchange(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """For a view that is posted a JSON object, which it gets after the request. A document's faults answer 400."""

    @wraps(view)
    def answer(request: SignedInRequest, **kwargs: Any) -> HttpResponse:
        try:
            return view(request, read_json(request), **kwargs)
        except engine.BudgetError as error:
            return JsonResponse(error.to_json(gettext), status=400)

    return require_POST(answer)


def conflict(stale: StaleEdit, saved: Any, typed: object) -> JsonResponse:
    """How the saved document differs from the typed one, and the version that a second, knowing save must name."""
    changes = differences(saved.document, storable(typed))
    html = render_to_string("pages/workbench/_differences.html", {"differences": changes})
    return JsonResponse(
        {"errors": [{"path": "", "message": stale.text}], "version": saved.version, "html": html}, status=409
    )


@allow(*STAFF)
@exchange
def preview(request: SignedInRequest, posted: dict[str, Any]) -> HttpResponse:
    sample = posted.get("sample")
    return JsonResponse(previews.preview(posted.get("document"), sample if isinstance(sample, dict) else None))


@allow(*STAFF)
@exchange
def simulate(request: SignedInRequest, posted: dict[str, Any]) -> HttpResponse:
    return JsonResponse({"id": request_simulation(by=request.user, document=posted.get("document")).pk}, status=202)


@allow(*STAFF)
@require_safe
def progress(request: SignedInRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(Simulation.objects.visible_to(request.user).only("pk"), pk=pk).job
    if job is None or job.finished:
        return JsonResponse({"pending": False})
    return JsonResponse({"pending": True, "progress": job.progress, "state": job.get_state_display()})


@allow(*STAFF)
@require_safe
def histogram(request: SignedInRequest, pk: int) -> HttpResponse:
    simulation = get_object_or_404(Simulation.objects.visible_to(request.user), pk=pk, outcome__isnull=False)
    return chart_response(charts.histogram(simulation), size=charts.SIZE)


@allow(*STAFF)
@require_safe
def sources(request: SignedInRequest) -> HttpResponse:
    standards = Standard.objects.visible_to(request.user).prefetch_related("certificates", "outages")
    found = list(search(standards, ["name", "number", "model"], request.GET.get("q", ""))[: MOST_STANDARDS + 1])
    today = timezone.localdate()
    rows = [
        (standard, offers_of(standard, today), standard.certificate_on(today) and standard.in_service_on(today))
        for standard in found[:MOST_STANDARDS]
    ]
    return render(request, "pages/workbench/_sources.html", {"rows": rows, "more": len(found) > MOST_STANDARDS})
