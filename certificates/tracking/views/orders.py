"""An order's instruments by stage, what is done to many of them at once, and the list of all that are here."""

import re
from typing import Any

import django_filters as filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.db.models import F, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from certificates.tracking.handling import assign_items, return_items
from certificates.tracking.stages import Stage, progress_of, staged_items, unfinished_items
from lims.accounts.models import User
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused, StaleEdit
from lims.core.pages.forms import DateInput
from lims.core.pages.lists import NOWRAP, ListPage, badge
from lims.core.roles import STAFF, Role
from lims.customers.models import RECEPTION, Order, OrderItem

MOST_LISTED = 10
_TICK = re.compile(r"([0-9]{1,18})\.([0-9]{1,9})")


def _technicians(request: object = None) -> QuerySet[User]:
    return User.objects.with_role(Role.TECHNICIAN)


class HandlingForm(forms.Form):
    assigned_to = forms.ModelChoiceField(
        _technicians(), label=_("Assigned to"), empty_label=_("Not assigned"), required=False
    )
    returned_on = forms.DateField(
        label=_("Date returned"), initial=timezone.localdate, required=False, widget=DateInput
    )

    def value(self, name: str) -> Any:
        if name in self.errors:
            raise Refused(f"{self[name].label}: {self.errors[name][0]}", name)
        return self.cleaned_data[name]


def ticked(request: SignedInRequest) -> dict[int, int]:
    """The version of each ticked item, by its id."""
    ticks = [_TICK.fullmatch(text) for text in request.POST.getlist("item")]
    if not ticks:
        raise Refused(_("Tick at least one instrument."))
    if not all(ticks):
        raise StaleEdit
    return {int(tick[1]): int(tick[2]) for tick in ticks if tick}


def progress_panel(request: SignedInRequest, order: Order) -> dict[str, Any] | None:
    progress = progress_of(staged_items(request.user).filter(order=order), request.user)
    if not progress:
        return None
    stages = [(stage, [each for each in progress if each.stage == stage]) for stage in Stage]
    return {
        "stages": [(stage, rows) for stage, rows in stages if rows or stage != Stage.AWAITED],
        "mixed": len({each.item.instrument.model_id for each in progress}) > 1,
        "any_issued": any(each.certificates for each in progress),
        "form": HandlingForm() if request.user.has_role(*RECEPTION) else None,
    }


def assigned_panel(request: SignedInRequest) -> dict[str, Any]:
    items = unfinished_items(request.user).filter(assigned_to=request.user)[:MOST_LISTED]
    return {"rows": [(item, Stage(item.stage)) for item in items], "today": timezone.localdate()}


@allow(*RECEPTION)
@require_POST
def assign(request: SignedInRequest, pk: int) -> HttpResponse:
    order = get_object_or_404(Order.objects.visible_to(request.user), pk=pk)
    to = HandlingForm(request.POST).value("assigned_to")
    assign_items(by=request.user, order=order, versions=ticked(request), to=to)
    messages.success(request, _("Saved."))
    return redirect(order)


@allow(*RECEPTION)
@require_POST
def send_back(request: SignedInRequest, pk: int) -> HttpResponse:
    order = get_object_or_404(Order.objects.visible_to(request.user), pk=pk)
    day = HandlingForm(request.POST).value("returned_on") or timezone.localdate()
    return_items(by=request.user, order=order, versions=ticked(request), on=day)
    messages.success(request, _("Saved."))
    return redirect(order)


class ItemTable(tables.Table):
    serial = tables.Column(accessor="instrument__serial", linkify=lambda record: record.instrument.get_absolute_url())
    model = tables.Column(accessor="instrument__model", order_by="instrument__model__name")
    customer = tables.Column(accessor="order__customer", order_by="order__customer__name")
    order = tables.Column(linkify=True, order_by="order__number", attrs=NOWRAP)
    due_on = tables.Column(accessor="order__due_on", attrs=NOWRAP)
    assigned_to = tables.Column(attrs=NOWRAP)
    stage = tables.Column(_("Progress"))

    def render_stage(self, value: int) -> str:
        return badge(Stage(value).label, Stage(value).tone)


class ItemFilters(filters.FilterSet):
    stage = filters.ChoiceFilter(label=_("Progress"), choices=Stage.choices[:-1])
    assigned_to = filters.ModelChoiceFilter(label=_("Assigned to"), queryset=_technicians, null_label=_("Not assigned"))


class ItemList(ListPage):
    roles = STAFF
    model = OrderItem
    title = _("Instruments in the laboratory")
    table_class, filterset_class = ItemTable, ItemFilters
    select_related = ["order__customer", "assigned_to"]
    search_fields = ["instrument__serial", "instrument__asset_number", "order__number", "order__customer__name"]
    search_hint = _("Order number, customer or serial number")
    empty_text = _("Instruments are listed here from their receipt until they are sent back.")

    def visible_rows(self) -> QuerySet:
        items = staged_items(self.request.user).filter(returned_on=None)
        return items.order_by(F("order__due_on").asc(nulls_last=True), "pk")
