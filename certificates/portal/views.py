"""A customer's certificates, instruments and orders."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import Exists, OuterRef, Prefetch, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from certificates.issuing.models import Certificate
from certificates.issuing.views.certificates import SEARCH_FIELDS
from certificates.portal.progress import STAGES, progress_of
from lims.core.access import SignedInRequest, allow
from lims.core.lists import search
from lims.core.roles import Role
from lims.customers.models import Instrument, Order, OrderItem

PER_PAGE = 20
ON_THE_HOME_PAGE = 10


def _certificates(request: SignedInRequest) -> QuerySet[Certificate]:
    return Certificate.objects.visible_to(request.user).for_lists()


def _items(request: SignedInRequest) -> QuerySet[OrderItem]:
    return OrderItem.objects.visible_to(request.user).select_related("order", "instrument__model")


def _page(request: SignedInRequest, rows: QuerySet, fields: list[str]) -> Page:
    return Paginator(search(rows, fields, request.GET.get("q", "")), PER_PAGE).get_page(request.GET.get("page"))


def _show(request: SignedInRequest, name: str, title: object, **context: Any) -> HttpResponse:
    return render(request, f"pages/portal/{name}.html", {"title": title, "stages": STAGES, **context})


@allow(Role.CUSTOMER)
@require_safe
def home(request: SignedInRequest) -> HttpResponse:
    done = Certificate.objects.in_force().filter(record__item=OuterRef("pk"))
    waiting = _items(request).filter(~Exists(done), returned_on=None).order_by("-order__received_on", "-pk")
    return _show(
        request,
        "home",
        request.user.customer,
        progress=progress_of(waiting[:ON_THE_HOME_PAGE], request.user),
        certificates=_certificates(request)[:ON_THE_HOME_PAGE],
    )


@allow(Role.CUSTOMER)
@require_safe
def certificates(request: SignedInRequest) -> HttpResponse:
    return _show(request, "certificates", _("Certificates"), page=_page(request, _certificates(request), SEARCH_FIELDS))


@allow(Role.CUSTOMER)
@require_safe
def instruments(request: SignedInRequest) -> HttpResponse:
    in_force = Certificate.objects.visible_to(request.user).in_force().order_by("-calibrated_on", "-pk")
    rows = Instrument.objects.visible_to(request.user).select_related("model")
    rows = rows.prefetch_related(Prefetch("certificates", in_force[:1], to_attr="latest"))
    page = _page(request, rows, ["serial", "asset_number", "model__name", "model__model"])
    return _show(request, "instruments", _("Instruments"), page=page)


@allow(Role.CUSTOMER)
@require_safe
def instrument(request: SignedInRequest, pk: int) -> HttpResponse:
    row = get_object_or_404(Instrument.objects.visible_to(request.user), pk=pk)
    return _show(request, "instrument", row, instrument=row, certificates=_certificates(request).filter(instrument=row))


@allow(Role.CUSTOMER)
@require_safe
def orders(request: SignedInRequest) -> HttpResponse:
    page = _page(request, Order.objects.visible_to(request.user), ["number", "items__instrument__serial"])
    progress = progress_of(_items(request).filter(order__in=list(page)), request.user)
    listed = [(order, [each for each in progress if each.item.order_id == order.pk]) for order in page]
    return _show(request, "orders", _("Orders"), page=page, orders=listed)
