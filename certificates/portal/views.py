"""A customer's certificates, instruments and orders."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import Prefetch, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from certificates.issuing.models import Certificate
from certificates.issuing.views.certificates import SEARCH_FIELDS
from certificates.portal.bundles import MOST_CERTIFICATES, CertificateChoice
from certificates.tracking.recalls import NOTICE_DAYS, due_within, latest_certificates, recalls
from certificates.tracking.stages import Stage, progress_of, staged_items, unfinished_items
from certificates.tracking.views.history import history_panel
from lims.core.access import SignedInRequest, allow
from lims.core.roles import Role
from lims.core.search.words import search
from lims.customers.models import Instrument, Order

PER_PAGE = 20
IN_A_PANEL = 5
DAYS_AHEAD = 90
STEPS = [Stage.RECEIVED, Stage.CALIBRATING, Stage.IN_REVIEW, Stage.ISSUED]
INSTRUMENT_FIELDS = ["serial", "asset_number", "model__name", "model__model"]
ORDER_FIELDS = ["number", "items__instrument__serial", "items__instrument__asset_number"]


def _certificates(request: SignedInRequest) -> QuerySet[Certificate]:
    return Certificate.objects.visible_to(request.user).for_lists().order_by("-issued_on", "-pk")


def _instruments(request: SignedInRequest) -> QuerySet[Instrument]:
    latest = Prefetch("certificates", latest_certificates(request.user), to_attr="latest")
    return Instrument.objects.visible_to(request.user).select_related("model").prefetch_related(latest)


def page_of(request: SignedInRequest, rows: QuerySet, fields: list[str]) -> Page:
    return Paginator(search(rows, fields, request.GET.get("q", "")), PER_PAGE).get_page(request.GET.get("page"))


def show(request: SignedInRequest, name: str, title: object, **context: Any) -> HttpResponse:
    context |= {"title": title, "steps": STEPS, "today": timezone.localdate()}
    return render(request, f"pages/portal/{name}.html", context)


@allow(Role.CUSTOMER)
@require_safe
def home(request: SignedInRequest) -> HttpResponse:
    return show(
        request,
        "home",
        request.user.customer,
        due=due_within(recalls(request.user), NOTICE_DAYS)[:IN_A_PANEL],
        progress=progress_of(unfinished_items(request.user)[:IN_A_PANEL], request.user),
        certificates=_certificates(request)[:IN_A_PANEL],
    )


@allow(Role.CUSTOMER)
@require_safe
def find(request: SignedInRequest) -> HttpResponse:
    text = request.GET.get("q", "")
    return show(
        request,
        "search",
        _("Search"),
        certificates=search(_certificates(request), SEARCH_FIELDS, text)[:IN_A_PANEL],
        instruments=search(_instruments(request), INSTRUMENT_FIELDS, text)[:IN_A_PANEL],
        orders=search(Order.objects.visible_to(request.user), ORDER_FIELDS, text)[:IN_A_PANEL],
    )


@allow(Role.CUSTOMER)
@require_safe
def certificates(request: SignedInRequest) -> HttpResponse:
    choice = CertificateChoice(request.GET)
    page = page_of(request, choice.narrow(_certificates(request)), SEARCH_FIELDS)
    return show(request, "certificates", _("Certificates"), page=page, choice=choice, most=MOST_CERTIFICATES)


@allow(Role.CUSTOMER)
@require_safe
def instruments(request: SignedInRequest) -> HttpResponse:
    page = page_of(request, _instruments(request), INSTRUMENT_FIELDS)
    return show(request, "instruments", _("Instruments"), page=page)


@allow(Role.CUSTOMER)
@require_safe
def due(request: SignedInRequest) -> HttpResponse:
    rows = due_within(recalls(request.user), DAYS_AHEAD)
    page = page_of(request, rows, [f"instrument__{field}" for field in INSTRUMENT_FIELDS])
    return show(request, "due", _("Coming due"), page=page)


@allow(Role.CUSTOMER)
@require_safe
def instrument(request: SignedInRequest, pk: int) -> HttpResponse:
    row = get_object_or_404(_instruments(request), pk=pk)
    context = {
        "instrument": row,
        "certificates": _certificates(request).filter(instrument=row),
        "progress": progress_of(unfinished_items(request.user).filter(instrument=row), request.user),
    }
    return show(request, "instrument", row, **context | (history_panel(request, row) or {}))


@allow(Role.CUSTOMER)
@require_safe
def orders(request: SignedInRequest) -> HttpResponse:
    page = page_of(request, Order.objects.visible_to(request.user), ORDER_FIELDS)
    progress = progress_of(staged_items(request.user).filter(order__in=list(page)), request.user)
    listed = [(order, [each for each in progress if each.item.order_id == order.pk]) for order in page]
    rows = [(order, items, sum(len(each.certificates) for each in items)) for order, items in listed]
    return show(request, "orders", _("Orders"), page=page, orders=rows)
