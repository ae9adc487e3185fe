"""The lists of customers, instrument models, instruments and orders."""

from functools import cached_property
from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import OuterRef, QuerySet
from django.utils.translation import gettext_lazy as _

from lims.core import numbers
from lims.core.models import CountOf
from lims.core.pages.forms import DateInput, Picker
from lims.core.pages.lists import FIGURES, NOWRAP, ListPage, badge
from lims.core.registers.procedure_names import procedure_choices
from lims.core.roles import STAFF
from lims.customers.models import Customer, Instrument, InstrumentModel, Order, OrderItem, OrderQuerySet

STAGES = {"open": (_("In the laboratory"), "info"), "late": (_("Overdue"), "danger"), "returned": (_("Sent back"), "")}


def _customer_filter() -> django_filters.Filter:
    picker = Picker("customers:customers")
    return django_filters.ModelChoiceFilter(label=_("Customer"), queryset=Customer.objects.all(), widget=picker)


class CustomerTable(tables.Table):
    name = tables.Column(linkify=True)
    address = tables.Column()
    contact = tables.Column(attrs=NOWRAP)
    phone = tables.Column(attrs=NOWRAP, orderable=False)
    instrument_count = tables.Column(_("Instruments"), attrs=FIGURES)


class CustomerFilters(django_filters.FilterSet):
    having = django_filters.ChoiceFilter(
        label=_("Show"),
        choices=[("work", _("With instruments here")), ("portal", _("With portal users"))],
        method="keep_those_having",
    )

    def keep_those_having(self, customers: QuerySet, name: str, value: str) -> QuerySet:
        if value == "work":
            return customers.filter(pk__in=OrderItem.objects.filter(returned_on=None).values("order__customer"))
        return customers.filter(pk__in=Customer.objects.filter(users__is_active=True))


class CustomerList(ListPage):
    roles = STAFF
    model = Customer
    table_class, filterset_class = CustomerTable, CustomerFilters
    search_fields = ["name", "address", "contact", "phone", "email"]
    search_hint = _("Name, address, contact or phone")
    add_route, add_label = "customers:customer-add", _("Add a customer")
    empty_text = _("Customers are the organisations that send you instruments. You can also add one on an order.")

    def visible_rows(self) -> QuerySet:
        instruments = Instrument.objects.filter(customer=OuterRef("pk"))
        return super().visible_rows().annotate(instrument_count=CountOf(instruments))

    def choice_note(self, row: Any) -> str:
        return row.address


class InstrumentModelTable(tables.Table):
    name = tables.Column(linkify=True)
    model = tables.Column()
    manufacturer = tables.Column()
    range_text = tables.Column(_("Range"), orderable=False, attrs=NOWRAP)
    resolution = tables.Column(orderable=False, attrs=FIGURES)
    channels = tables.Column(attrs=FIGURES)
    procedure = tables.Column()

    def render_resolution(self, value: str) -> str:
        return numbers.typeset(value)

    def render_procedure(self, value: str) -> str:
        return self.procedure_names.get(value, value)

    @cached_property
    def procedure_names(self) -> dict[str, str]:
        return dict(procedure_choices())


class InstrumentModelFilters(django_filters.FilterSet):
    procedure = django_filters.ChoiceFilter(label=_("Procedure"), choices=procedure_choices)


class InstrumentModelList(ListPage):
    roles = STAFF
    model = InstrumentModel
    table_class, filterset_class = InstrumentModelTable, InstrumentModelFilters
    search_fields = ["name", "model", "manufacturer"]
    search_hint = _("Name, model or manufacturer")
    add_route, add_label = "customers:model-add", _("Add an instrument model")
    empty_text = _("A model holds what its instruments share: procedure, range, resolution and channels.")

    def choice_note(self, row: Any) -> str:
        return f"{row.manufacturer} {row.range_text}"


class InstrumentTable(tables.Table):
    serial = tables.Column(linkify=True, attrs=NOWRAP)
    name = tables.Column(accessor="model__name")
    model = tables.Column(accessor="model__model")
    asset_number = tables.Column()
    customer = tables.Column(order_by="customer__name")


class InstrumentFilters(django_filters.FilterSet):
    customer = _customer_filter()
    model = django_filters.ModelChoiceFilter(
        label=_("Instrument model"), queryset=InstrumentModel.objects.all(), widget=Picker("customers:models")
    )


class InstrumentList(ListPage):
    roles = STAFF
    model = Instrument
    table_class, filterset_class = InstrumentTable, InstrumentFilters
    select_related = ["model", "customer"]
    search_fields = ["serial", "asset_number", "model__name", "model__model", "customer__name"]
    search_hint = _("Serial or asset number, model or customer")
    add_route, add_label = "customers:instrument-add", _("Add an instrument")
    empty_text = _("Instruments are registered when you receive them on an order, or one by one here.")

    def choice_note(self, row: Any) -> str:
        return f"{row.customer} {row.asset_number}"


class OrderTable(tables.Table):
    number = tables.Column(linkify=True, attrs=NOWRAP)
    customer = tables.Column(order_by="customer__name")
    received_on = tables.Column(attrs=NOWRAP)
    due_on = tables.Column(attrs=NOWRAP)
    item_count = tables.Column(_("Instruments"), attrs=FIGURES)
    stage = tables.Column(_("Status"))

    def render_stage(self, value: str) -> str:
        return badge(*STAGES[value])


class OrderFilters(django_filters.FilterSet):
    customer = _customer_filter()
    stage = django_filters.ChoiceFilter(
        label=_("Status"), choices=[(key, each[0]) for key, each in STAGES.items()], method="keep_stage"
    )
    since = django_filters.DateFilter("received_on", "gte", label=_("Received from"), widget=DateInput)
    until = django_filters.DateFilter("received_on", "lte", label=_("Received until"), widget=DateInput)

    def keep_stage(self, orders: OrderQuerySet, name: str, value: str) -> QuerySet:
        return orders.at_stage(value)


class OrderList(ListPage):
    roles = STAFF
    model = Order
    table_class, filterset_class = OrderTable, OrderFilters
    select_related = ["customer"]
    search_fields = ["number", "customer__name", "items__instrument__serial", "items__instrument__asset_number"]
    search_hint = _("Order number, customer or serial number")
    add_route, add_label = "customers:order-add", _("New order")
    empty_text = _("An order records what a customer sent in, when it is due and what they asked for.")

    def visible_rows(self) -> QuerySet:
        return Order.objects.visible_to(self.request.user).with_progress()

    def choice_note(self, row: Any) -> str:
        return str(row.customer)
