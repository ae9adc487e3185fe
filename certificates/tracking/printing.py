"""The receipt of an order, labels for its instruments, and stickers for those that have a certificate."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _

from certificates.issuing.models import Certificate
from certificates.issuing.printing import bilingual
from certificates.issuing.printing.images import qr_code
from certificates.records.models import Submission
from lims.accounts.models import Laboratory
from lims.core.dates import add_months
from lims.core.errors import Refused
from lims.core.pdf.rendering import PdfError, render_pdf
from lims.core.text.symbols import as_text
from lims.customers.models import ConformityRule, Order, OrderItem

MOST_LABELS = 200


def receipt_pdf(order: Order) -> bytes:
    items = order.items.select_related("instrument__model")
    rule = ConformityRule(order.conformity_rule).label if order.conformity_rule else ""
    return _pdf("receipt", "receipt", order.number, order=order, items=items, rule=rule, code=qr_code(order.number))


def labels_pdf(order: Order, items: Sequence[OrderItem]) -> bytes:
    """The code is the instrument's address, since two instruments can share a serial number."""
    _limit(items, _("No instruments have been received on this order yet."))
    places = {pk: place for place, pk in enumerate(order.items.values_list("pk", flat=True), 1)}
    labels = [
        {
            "item": item,
            "place": places[item.pk],
            "code": qr_code(settings.BASE_URL + item.instrument.get_absolute_url()),
        }
        for item in items
    ]
    return _pdf("labels", "labels", order.number, order=order, labels=labels, total=len(places))


def stickers_pdf(certificates: Sequence[Certificate]) -> bytes:
    _limit(certificates, _("None of these instruments has a certificate in force."))
    return _pdf("stickers", "labels", certificates[0].number, stickers=[_sticker(each) for each in certificates])


def _sticker(certificate: Certificate) -> dict[str, Any]:
    """A next date only where the certificate suggests an interval (ISO/IEC 17025 7.8.4.3)."""
    # Fetched apart, so that only one snapshot is in memory at a time.
    months = Submission.objects.get(pk=certificate.submission_id).snapshot.suggested_months
    return {
        "certificate": certificate,
        "next": add_months(certificate.calibrated_on, months) if months else None,
        "code": qr_code(certificate.particulars.verify_url),
    }


def _limit(rows: Sequence[object], if_none: str) -> None:
    if not rows:
        raise Refused(if_none)
    if len(rows) > MOST_LABELS:
        raise Refused(_("Print up to %(limit)s at a time: tick them on the order's page.") % {"limit": MOST_LABELS})


def _pdf(name: str, style: str, title: str, **context: Any) -> bytes:
    context |= {"laboratory": Laboratory.current(), "title": title}
    try:
        with translation.override("en"):
            body = bilingual.legible(bilingual.finish(render_to_string(f"print/tracking/{name}.html", context)))
            html = render_to_string("print/tracking/document.html", {**context, "body": body})
        return render_pdf(html, stylesheets=[bilingual.STYLESHEET, f"tracking/{style}.css"])
    except PdfError as error:
        raise Refused(as_text(error.message)) from error
