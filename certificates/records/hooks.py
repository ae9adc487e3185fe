"""Records and batch review in the navigation, on the home page, and on the pages of instruments and orders."""

from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from certificates.records import queues, trials  # noqa: F401 (trials offers the templates to the workbench)
from certificates.records.models import Record
from lims.core.access import SignedInRequest
from lims.core.pages.page_hooks import add_button, add_navigation, add_panel
from lims.core.roles import Role
from lims.core.text.labels import Text
from lims.customers.models import Instrument, Order, OrderItem

PANEL = "pages/records/_panel.html"
MOST_LISTED = 10


def _panel(
    heading: Text, records: QuerySet[Record], empty: Text, query: str, most: int = MOST_LISTED
) -> dict[str, Any]:
    rows = list(records.for_lists()[: most + 1])  # type: ignore[attr-defined]
    more = f"{reverse('records:records')}?{query}" if len(rows) > most else ""
    return {"heading": heading, "records": rows[:most], "empty": empty, "more": more}


def _my_drafts(request: SignedInRequest) -> dict[str, Any]:
    return _panel(_("My drafts and returns"), queues.drafts_of(request.user), _("You have no drafts."), "queue=mine")


def _to_review(request: SignedInRequest) -> dict[str, Any]:
    records = queues.waiting_for(request.user)
    return _panel(_("Waiting for my review"), records, _("Nothing is waiting for you."), "queue=review")


def _of_instrument(request: SignedInRequest, instrument: Instrument) -> dict[str, Any]:
    records = Record.objects.visible_to(request.user).filter(instrument=instrument)
    return _panel(_("Records"), records, _("No record has been started."), f"instrument={instrument.pk}")


def _of_order(request: SignedInRequest, order: Order) -> dict[str, Any]:
    records = Record.objects.visible_to(request.user).filter(item__order=order)
    return _panel(_("Records"), records, _("No record has been started."), f"order={order.pk}", most=50)


def _batch_review(request: SignedInRequest) -> str | None:
    return reverse("records:batch-review") if queues.waiting_for(request.user).count() > 1 else None


def _start_item(request: SignedInRequest, item: OrderItem) -> str | None:
    return None if item.returned_on else f"{reverse('records:start')}?item={item.pk}"


add_navigation(_("Records"), "records:records", icon="record", order=20)
add_navigation(_("Batch review"), "records:batch-review", icon="check", order=24)
add_navigation(_("Thermocouple and RTD tables"), "records:lookup", section="metrology", icon="search", order=60)
add_panel("home", PANEL, _my_drafts, roles=[Role.TECHNICIAN], order=20)
add_panel("home", PANEL, _to_review, roles=[Role.REVIEWER, Role.SIGNATORY], order=21)
add_panel(Instrument, PANEL, _of_instrument, order=20)
add_panel(Order, PANEL, _of_order, order=60)
add_button("home", _("Batch review"), _batch_review)
add_button("home", _("New record"), lambda request: reverse("records:start"), primary=True)
add_button(
    Instrument,
    _("New record"),
    lambda request, instrument: f"{reverse('records:start')}?instrument={instrument.pk}",
    primary=True,
    posts=True,
)
add_button(OrderItem, _("New record"), _start_item, posts=True)
