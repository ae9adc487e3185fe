"""The list of records, and choosing the instrument for a new one."""

from collections.abc import Mapping

import django_filters as filters
import django_tables2 as tables
from django import forms
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from certificates.records import queues, starting
from certificates.records.catalogue import procedure_choices
from certificates.records.models import Record, State
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.numbers import whole_number
from lims.core.pages.forms import DateInput, Picker
from lims.core.pages.lists import NOWRAP, ListPage, badge
from lims.core.roles import STAFF, Role
from lims.customers.models import Instrument, OrderItem

MOST_WAITING_LISTED = 50


class RecordTable(tables.Table):
    number = tables.Column(linkify=True, attrs=NOWRAP)
    state = tables.Column()
    instrument = tables.Column(order_by="instrument__serial")
    customer = tables.Column(order_by="customer__name")
    calibrated_on = tables.Column(attrs=NOWRAP)
    created_by = tables.Column(order_by="created_by__name", attrs=NOWRAP)

    class Meta:
        model = Record
        fields = ["number", "state", "instrument", "customer", "calibrated_on", "created_by"]

    def render_state(self, record: Record) -> str:
        return badge(*record.status)


class RecordFilter(filters.FilterSet):
    state = filters.ChoiceFilter(label=_("State"), choices=State.choices)
    procedure = filters.ChoiceFilter("procedure_slug", label=_("Procedure"), choices=procedure_choices)
    since = filters.DateFilter("calibrated_on", "gte", label=_("Calibrated from"), widget=DateInput)
    until = filters.DateFilter("calibrated_on", "lte", label=_("Calibrated until"), widget=DateInput)
    queue = filters.ChoiceFilter(
        label=_("Mine"),
        choices=[("mine", _("My drafts and returns")), ("review", _("Waiting for my review"))],
        method="in_queue",
    )
    instrument = filters.NumberFilter("instrument", widget=forms.HiddenInput)
    order = filters.NumberFilter("item__order", widget=forms.HiddenInput)

    def in_queue(self, records: QuerySet, name: str, value: str) -> QuerySet:
        queue = queues.drafts_of if value == "mine" else queues.waiting_for
        return records.filter(pk__in=queue(self.request.user).values("pk"))


class RecordList(ListPage):
    roles = STAFF
    model = Record
    table_class = RecordTable
    filterset_class = RecordFilter
    search_fields = [
        "number",
        "instrument__serial",
        "instrument__asset_number",
        "instrument__model__model",
        "customer__name",
    ]
    search_hint = _("Record, serial or asset number, model, customer")
    add_route = "records:start"
    add_label = _("New record")
    empty_text = _("There are no records yet. A record starts from an instrument.")

    def visible_rows(self) -> QuerySet:
        return Record.objects.visible_to(self.request.user).for_lists()


class StartForm(forms.Form):
    instrument = forms.ModelChoiceField(
        Instrument.objects.none(), label=_("Instrument"), widget=Picker("customers:instruments")
    )
    fresh = forms.BooleanField(label=_("Do not take the layout from the instrument's last record"), required=False)


@allow(Role.TECHNICIAN)
def start(request: SignedInRequest) -> HttpResponse:
    user = request.user
    instruments, items = Instrument.objects.visible_to(user), OrderItem.objects.visible_to(user)
    item = get_object_or_404(items, pk=pk) if (pk := whole_number(request.GET.get("item"))) else None
    asked = whole_number(request.GET.get("instrument"))
    chosen = item.instrument if item else instruments.filter(pk=asked or 0).first()
    sent: Mapping[str, object] | None = request.POST or None
    if chosen and request.method == "POST" and "instrument" not in request.POST:
        # A button elsewhere. For an instrument without records there is nothing to ask or to warn of.
        sent = None if chosen.records.exclude(state=State.ABANDONED).exists() else {"instrument": chosen.pk}
    form = StartForm(sent, initial={"instrument": chosen})
    form.fields["instrument"].queryset = instruments  # type: ignore[attr-defined]
    if form.is_valid():
        instrument = form.cleaned_data["instrument"]
        item = item if item and item.instrument == instrument else None
        try:
            return redirect(starting.start_record(by=user, item=item, **form.cleaned_data))
        except Refused as refusal:
            form.add_error("instrument", refusal.text)
    begun = [state for state in State if state != State.ABANDONED]
    waiting = items.filter(returned_on=None).exclude(records__state__in=begun).order_by("order__due_on", "pk")
    unfinished = Record.objects.visible_to(user).exclude(state__in=[State.ISSUED, State.ABANDONED])
    context = {
        "form": form,
        "unfinished": unfinished.filter(instrument=chosen).for_lists() if chosen else [],
        "issued": item.records.filter(state=State.ISSUED).for_lists().order_by("pk").last() if item else None,
        "waiting": []
        if chosen
        else waiting.select_related("order__customer", "instrument__model")[:MOST_WAITING_LISTED],
    }
    return render(request, "pages/records/start.html", context)
