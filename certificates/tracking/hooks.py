"""Progress, papers, history, recalls and requests on the pages of other apps."""

from collections.abc import Callable
from typing import Any

from django.db.models.signals import post_save
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from certificates.issuing.models import Certificate, Withdrawal
from certificates.records.advice import add_adviser
from certificates.tracking import drift, recalls
from certificates.tracking.models import CalibrationRequest
from certificates.tracking.views import history, orders, requests
from lims.core.access import SignedInRequest
from lims.core.pages.page_hooks import add_button, add_navigation, add_panel
from lims.core.roles import Role
from lims.customers.models import RECEPTION, Customer, Instrument, Order


def _link(route: str, when: Callable[[Any], object] = bool) -> Callable[[SignedInRequest, Any], str | None]:
    return lambda request, row: reverse(route, args=[row.pk]) if when(row) else None


def _request_of(request: SignedInRequest, order: Order) -> dict[str, Any] | None:
    asked = CalibrationRequest.objects.visible_to(request.user).filter(order=order).first()
    return {"asked": asked} if asked else None


for model in (Certificate, Withdrawal, Instrument):
    post_save.connect(recalls.after_change, model)

add_adviser(drift.advise)
add_navigation(_("Calibration requests"), "tracking:requests", section="customers", icon="inbox", order=40)
add_navigation(_("Recalls"), "tracking:recalls", section="customers", icon="clock", order=50)
add_panel("home", "pages/tracking/_assigned.html", orders.assigned_panel, roles=[Role.TECHNICIAN], order=22)
add_panel("home", "pages/tracking/_requests.html", requests.waiting_panel, roles=RECEPTION, order=25)
add_panel(Order, "pages/tracking/_origin.html", _request_of, order=5)
add_panel(Order, "pages/tracking/_progress.html", orders.progress_panel, order=10)
add_panel(Instrument, "pages/tracking/_history.html", history.history_panel, order=10)
add_button("customers:orders", _("Instruments in the laboratory"), lambda request: reverse("tracking:items"))
add_button(Order, _("Print the receipt"), _link("tracking:receipt"))
add_button(Certificate, _("Print a sticker"), _link("tracking:sticker", lambda row: not row.withdrawn))
add_button(Customer, _("Recalls"), lambda request, row: f"{reverse('tracking:recalls')}?window=all&customer={row.pk}")
add_button(CalibrationRequest, _("Decline the request"), _link("tracking:decline", lambda row: row.waiting))
add_button(CalibrationRequest, _("Accept as an order"), _link("tracking:accept", lambda row: row.waiting), primary=True)
