"""Receipts, labels and stickers. A GET is for the whole order, and a POST for the ticked instruments."""

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from certificates.issuing.models import Certificate
from certificates.tracking import printing
from certificates.tracking.views.orders import ticked
from lims.core.access import SignedInRequest, allow
from lims.core.files import safe_file_name
from lims.core.roles import STAFF
from lims.customers.models import Order, OrderItem

ENOUGH = slice(printing.MOST_LABELS + 1)


def _order(request: SignedInRequest, pk: int) -> Order:
    return get_object_or_404(Order.objects.visible_to(request.user), pk=pk)


def _items(request: SignedInRequest, order: Order) -> QuerySet[OrderItem]:
    return order.items.filter(pk__in=ticked(request)) if request.method == "POST" else order.items.all()


def _send(request: SignedInRequest, content: bytes, name: str) -> HttpResponse:
    headers = {
        # A browser's viewer cannot save the answer to a POST.
        "Content-Disposition": content_disposition_header(request.method == "POST", safe_file_name(name)),
        "Content-Security-Policy": "frame-ancestors 'self'",  # as in `serve_file`
        "Cache-Control": "private, no-cache",
    }
    return HttpResponse(content, content_type="application/pdf", headers=headers)


def send_receipt(request: SignedInRequest, order: Order) -> HttpResponse:
    return _send(request, printing.receipt_pdf(order), f"{order}-receipt.pdf")


def send_labels(request: SignedInRequest, order: Order, items: QuerySet[OrderItem]) -> HttpResponse:
    chosen = list(items.select_related("instrument__model")[ENOUGH])
    return _send(request, printing.labels_pdf(order, chosen), f"{order}-labels.pdf")


def send_stickers(request: SignedInRequest, order: Order, items: QuerySet[OrderItem]) -> HttpResponse:
    certificates = Certificate.objects.visible_to(request.user).in_force().filter(record__item__in=items)
    chosen = list(certificates.order_by("record__item", "pk")[ENOUGH])
    return _send(request, printing.stickers_pdf(chosen), f"{order}-stickers.pdf")


def send_sticker(request: SignedInRequest, certificate: Certificate) -> HttpResponse:
    return _send(request, printing.stickers_pdf([certificate]), f"{certificate}-sticker.pdf")


@allow(*STAFF)
@require_safe
def receipt(request: SignedInRequest, pk: int) -> HttpResponse:
    return send_receipt(request, _order(request, pk))


@allow(*STAFF)
def labels(request: SignedInRequest, pk: int) -> HttpResponse:
    order = _order(request, pk)
    return send_labels(request, order, _items(request, order))


@allow(*STAFF)
def stickers(request: SignedInRequest, pk: int) -> HttpResponse:
    order = _order(request, pk)
    return send_stickers(request, order, _items(request, order))


@allow(*STAFF)
@require_safe
def sticker(request: SignedInRequest, pk: int) -> HttpResponse:
    return send_sticker(request, get_object_or_404(Certificate.objects.visible_to(request.user).in_force(), pk=pk))
