"""Customers' requests, as the laboratory sees and answers them."""

from typing import Any

import django_filters as filters
import django_tables2 as tables
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from certificates.tracking.forms import AcceptForm, DeclineForm
from certificates.tracking.models import WISHES, Answer, CalibrationRequest
from certificates.tracking.requesting import accept_request, decline_request, proposed_terms
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.pages.details import DetailPage
from lims.core.pages.lists import NOWRAP, ListPage, badge
from lims.core.pages.page_hooks import Link
from lims.core.roles import STAFF
from lims.core.text.labels import Text
from lims.customers.models import RECEPTION, Order

MOST_LISTED = 10


class RequestTable(tables.Table):
    number = tables.Column(linkify=True, attrs=NOWRAP)
    customer = tables.Column(order_by="customer__name")
    sent_on = tables.Column(attrs=NOWRAP)
    wanted_by = tables.Column(attrs=NOWRAP)
    answer = tables.Column()
    order = tables.Column(linkify=True, order_by="order__number", attrs=NOWRAP)

    def render_answer(self, record: CalibrationRequest) -> str:
        return badge(record.get_answer_display(), record.tone)


class RequestFilters(filters.FilterSet):
    answer = filters.ChoiceFilter(label=_("State"), choices=Answer.choices)


class RequestList(ListPage):
    roles = STAFF
    model = CalibrationRequest
    table_class, filterset_class = RequestTable, RequestFilters
    select_related = ["customer", "order"]
    search_fields = ["number", "customer__name", "instruments__serial", "others"]
    search_hint = _("Request number, customer or serial number")
    empty_text = _("Customers send requests from the portal. You accept each as an order, or decline it.")


class RequestPage(DetailPage):
    roles = STAFF
    model = CalibrationRequest
    list_route = "tracking:requests"
    template_name = "pages/tracking/request.html"
    fields = ["customer", "sent_by", "sent_on", "wanted_by", *WISHES]
    links = ()

    def facts(self) -> list[tuple[Text, str]]:
        answer = [name for name in ("answered_by", "answered_on", "order", "reason") if getattr(self.object, name)]
        return [*super().facts(), *map(self.fact, answer)]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(instruments=self.object.instruments.select_related("model"), **kwargs)


def waiting_panel(request: SignedInRequest) -> dict[str, Any] | None:
    waiting = CalibrationRequest.objects.visible_to(request.user).filter(answer=Answer.WAITING)
    rows = list(waiting.select_related("customer").order_by("pk")[:MOST_LISTED])
    return {"requests": rows} if rows else None


def _request(request: SignedInRequest, pk: int) -> CalibrationRequest:
    return get_object_or_404(CalibrationRequest.objects.visible_to(request.user), pk=pk)


def _form_page(request: SignedInRequest, asked: CalibrationRequest, title: Text, form: Any) -> HttpResponse:
    url = asked.get_absolute_url()
    context = {"title": title, "form": form, "cancel_url": url, "breadcrumbs": [Link(asked.number, url)]}
    return render(request, "pages/tracking/answer.html", {**context, "asked": asked})


@allow(*RECEPTION)
def accept(request: SignedInRequest, pk: int) -> HttpResponse:
    asked = _request(request, pk)
    initial = proposed_terms(asked)
    data = request.POST if request.method == "POST" else None
    form = AcceptForm(data, user=request.user, initial=initial, instance=Order(customer=asked.customer))
    form.offer(initial["instruments"])
    if form.is_valid():
        try:
            order = accept_request(by=request.user, request=asked, **form.cleaned_data)
        except Refused as refusal:
            form.add_error(None, refusal.text)
        else:
            messages.success(request, _("The order has been made, and the customer told."))
            return redirect(order)
    return _form_page(request, asked, _("Accept as an order"), form)


@allow(*RECEPTION)
def decline(request: SignedInRequest, pk: int) -> HttpResponse:
    asked, form = _request(request, pk), DeclineForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            decline_request(by=request.user, request=asked, reason=form.cleaned_data["reason"])
        except Refused as refusal:
            form.add_error(None, refusal.text)
        else:
            return redirect(asked)
    return _form_page(request, asked, _("Decline the request"), form)
