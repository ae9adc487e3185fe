"""The procedures' budget templates: their versions, the software's corrections, and a manager's draft."""

from itertools import zip_longest
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from budgets import engine
from budgets.workbench import previews, publishing, shipments
from budgets.workbench.comparing import differences
from budgets.workbench.documents import storable
from budgets.workbench.models import BudgetTemplate, Shipment
from budgets.workbench.shelves import Offered, offered_templates
from budgets.workbench.views.editor import conflict, exchange
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused, StaleEdit
from lims.core.numbers import whole_number
from lims.core.pages.page_hooks import Link
from lims.core.roles import STAFF, Role

# A change of y by more than this share of u_c is a change of the model, not float noise.
_SAME_ESTIMATE = 1e-6


def _offered(slug: str) -> Offered:
    if slug not in (offered := offered_templates()):
        raise Http404
    return offered[slug]


def _frame(offered: Offered) -> dict[str, Any]:
    return {
        "offered": offered,
        "current": publishing.in_force(offered),
        "title": offered.shipped.title.translated(_),
        "breadcrumbs": [Link(_("Budget templates"), reverse("workbench:templates"))],
    }


@allow(*STAFF)
@require_safe
def templates(request: SignedInRequest) -> HttpResponse:
    rows = [(offered, publishing.in_force(offered)) for offered in offered_templates().values()]
    waiting = {shipment.slug for shipment in shipments.undecided()}
    context = {"title": _("Budget templates"), "rows": rows, "waiting": waiting}
    return render(request, "pages/workbench/templates.html", context)


@allow(*STAFF)
@require_safe
def template(request: SignedInRequest, slug: str) -> HttpResponse:
    context = _frame(offered := _offered(slug))
    rows = BudgetTemplate.objects.visible_to(request.user).filter(slug=slug)
    published = list(rows.select_related("published_by", "shipment"))
    context["versions"] = [
        (row, differences(before.document, row.document) if before else [])
        for row, before in zip_longest(published, published[1:])
    ]
    sampled = previews.preview(context["current"].document, publishing.sample_values(offered.shipped))
    context["sampled"] = sampled
    offer = shipments.on_offer(slug)
    if offer:
        context["offer"] = _compared(offered, offer, context["current"])
    return render(request, "pages/workbench/template.html", context)


def _compared(offered: Offered, offer: Shipment, current: BudgetTemplate) -> dict[str, Any]:
    """For pages/workbench/_correction.html."""
    # The laboratory's own version is presumably an edit of this one.
    last_taken = Shipment.objects.filter(slug=offer.slug, became__isnull=False).latest("number")
    return {
        "shipment": offer,
        "corrected": differences(last_taken.document, offer.document),
        "replaced": differences(current.document, offer.document),
        "own_result": _sample_result(offered, current.document),
        "shipped_result": _sample_result(offered, offer.document),
    }


def _sample_result(offered: Offered, document: dict[str, Any]) -> engine.Result | None:
    try:
        return publishing.on_sample(offered.shipped, document)
    except engine.BudgetError:
        # The page says why further down, and the manager needs the correction all the more.
        return None


@allow(Role.MANAGER)
@require_POST
def decide(request: SignedInRequest, slug: str) -> HttpResponse:
    """Adopt or decline the software's correction."""
    offered = _offered(slug)
    shipment = whole_number(request.POST.get("shipment"))
    version = whole_number(request.POST.get("version"))
    match request.POST.get("decision"):
        case "adopt":
            row = shipments.adopt_correction(by=request.user, slug=offered.slug, shipment=shipment, version=version)
            messages.success(request, _("Version %(version)s is now in force.") % {"version": row.version})
        case "decline":
            shipments.decline_correction(by=request.user, slug=offered.slug, shipment=shipment, version=version)
            messages.success(request, _("The laboratory's own version stays in force."))
        case _:
            raise Refused(_("Choose whether to adopt the correction."), "decision")
    return redirect("workbench:template", slug)


@allow(Role.MANAGER)
@require_safe
def edit(request: SignedInRequest, slug: str) -> HttpResponse:
    """A draft that starts from the version in force, from `?version=`, or with `?shipped` from the software's own."""
    context = _frame(offered := _offered(slug))
    version = whole_number(request.GET.get("version", context["current"].version))
    if "shipped" in request.GET:
        context["start"] = offered.shipped
    else:
        versions = BudgetTemplate.objects.visible_to(request.user)
        context["start"] = get_object_or_404(versions, slug=slug, version=version)
    context["records"] = offered.shelf.records(request.user, slug)
    return render(request, "pages/workbench/template_edit.html", context)


@allow(Role.MANAGER)
@exchange
def preview(request: SignedInRequest, posted: dict[str, Any], slug: str) -> HttpResponse:
    """The editor's preview, headed by the version in force against the draft."""
    offered, draft = _offered(slug), storable(posted.get("document"))
    answer = previews.preview(draft, publishing.sample_values(offered.shipped))
    try:
        new = publishing.check_template(offered.shipped, draft)
    except engine.BudgetError as error:
        return JsonResponse(answer | {"html": ""} | error.to_json(_))
    current = publishing.in_force(offered)
    old = publishing.on_sample(offered.shipped, current.document)
    context = {
        "old": old,
        "new": new,
        "moved": abs(new.y - old.y) > _SAME_ESTIMATE * old.u_c,
        "dropped": sorted(engine.placeholders(current.document) - engine.placeholders(draft)),
        "differences": differences(current.document, draft),
    }
    comparison = render_to_string("pages/workbench/_comparison.html", context)
    return JsonResponse(answer | {"html": comparison + answer["html"]})


@allow(Role.MANAGER)
@exchange
def trial(request: SignedInRequest, posted: dict[str, Any], slug: str) -> HttpResponse:
    offered, draft = _offered(slug), storable(posted.get("document"))
    publishing.check_template(offered.shipped, draft)
    if (record := whole_number(posted.get("record"))) is None:
        raise Refused(_("Choose a record."), "record")
    documents = (publishing.in_force(offered).document, draft)
    old, new = (offered.shelf.try_on(request.user, slug, record, document) for document in documents)
    rows = [
        (place, *(each.results[key][1]["reported"]["statement"] if key in each.results else "—" for each in (old, new)))
        for key, (place, _budget) in {**old.results, **new.results}.items()
    ]
    context = {"rows": rows, "errors": [error for error in new.errors if error not in old.errors]}
    return JsonResponse({"html": render_to_string("pages/workbench/_trial.html", context)})


@allow(Role.MANAGER)
@exchange
def publish(request: SignedInRequest, posted: dict[str, Any], slug: str) -> HttpResponse:
    offered, document = _offered(slug), posted.get("document")
    note, version = str(posted.get("note") or ""), whole_number(posted.get("version"))
    try:
        row = publishing.publish_template(
            by=request.user, offered=offered, document=document, note=note, version=version
        )
    except StaleEdit as stale:
        return conflict(stale, publishing.in_force(offered), document)
    messages.success(request, _("Version %(version)s is now in force.") % {"version": row.version})
    return JsonResponse({"url": reverse("workbench:template", args=[slug])}, status=201)
