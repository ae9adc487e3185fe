"""The list of customers' instruments that are coming due."""

from datetime import date
from typing import Any

import django_filters as filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from certificates.issuing.models import Certificate
from certificates.tracking.recalls import NOTICE_DAYS, due_within, recalls
from lims.core.pages.forms import Picker
from lims.core.pages.lists import FIGURES, NOWRAP, ListPage, badge
from lims.core.roles import STAFF
from lims.customers.models import Customer

WINDOWS = [("90", _("Within 90 days")), ("-1", _("Past their date")), ("all", _("At any date"))]


class RecallTable(tables.Table):
    due_on = tables.Column(_("Next calibration"), attrs=NOWRAP)
    serial = tables.Column(accessor="instrument__serial", linkify=lambda record: record.instrument.get_absolute_url())
    asset_number = tables.Column(accessor="instrument__asset_number", attrs=NOWRAP)
    model = tables.Column(accessor="instrument__model", order_by="instrument__model__name")
    customer = tables.Column(linkify=True, order_by="customer__name")
    contact = tables.Column(accessor="customer__contact", attrs=NOWRAP)
    phone = tables.Column(accessor="customer__phone", orderable=False, attrs=NOWRAP)
    number = tables.Column(_("Latest certificate"), linkify=True, attrs=NOWRAP)
    interval = tables.Column(_("Interval in months"), accessor="instrument__interval_months", attrs=FIGURES)

    def render_due_on(self, value: date, record: Any) -> str:
        day = value.isoformat()
        if record.requested:
            return format_html("{} {}", day, badge(_("Calibration requested"), "info"))
        return format_html("{} {}", day, badge(_("Overdue"), "danger")) if value < timezone.localdate() else day


class RecallFilters(filters.FilterSet):
    window = filters.ChoiceFilter(label=_("Coming due"), choices=WINDOWS, empty_label=_("Within 30 days"))
    customer = filters.ModelChoiceFilter(
        label=_("Customer"), queryset=Customer.objects.all(), widget=Picker("customers:customers")
    )

    def filter_queryset(self, queryset: QuerySet) -> QuerySet:
        window, customer = (self.form.cleaned_data.get(name) for name in ("window", "customer"))
        rows = queryset.filter(customer=customer) if customer else queryset
        return rows if window == "all" else due_within(rows, int(window or NOTICE_DAYS))


class RecallList(ListPage):
    roles = STAFF
    model = Certificate
    title = _("Recalls")
    template_name = "pages/tracking/recalls.html"
    table_class, filterset_class = RecallTable, RecallFilters
    select_related = ["customer"]
    search_fields = ["instrument__serial", "instrument__asset_number", "model", "instrument_name", "customer__name"]
    search_hint = _("Serial or asset number, model or customer")
    empty_text = _("No instrument is due in the next 30 days.")

    def visible_rows(self) -> QuerySet:
        return recalls(self.request.user)

    def get_filterset_kwargs(self, filterset_class: Any) -> dict[str, Any]:
        """Bound even to an empty query, because no choice means 30 days."""
        return super().get_filterset_kwargs(filterset_class) | {"data": self.request.GET}
