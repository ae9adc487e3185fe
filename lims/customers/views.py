"""Pages about one customer, model, instrument or order. All staff read them; technicians and managers keep them."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from lims.accounts.models import User
from lims.accounts.views import UserEdit
from lims.core.pages.details import DetailPage, EditPage, RemovePage, RowPage
from lims.core.pages.history import HistoryPage
from lims.core.pages.lists import badge
from lims.core.pages.page_hooks import Link
from lims.core.roles import STAFF
from lims.customers import forms
from lims.customers.lists import STAGES, InstrumentTable, OrderTable
from lims.customers.models import RECEPTION, Customer, InstrumentModel, Order, OrderItem
from lims.customers.receiving import receive_instruments, register_instruments

LATEST = 10


class Detail(DetailPage):
    roles = STAFF
    links = ["remove", "history", "edit"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(may_edit=self.request.user.has_role(*RECEPTION), **kwargs)


class Edit(EditPage):
    roles = RECEPTION

    def get_initial(self) -> dict[str, Any]:
        """A link may name the customer or the model of what is to be added."""
        named = () if "pk" in self.kwargs else ("customer", "model")
        return {name: self.request.GET[name] for name in named if name in self.request.GET}


class Remove(RemovePage):
    roles = RECEPTION


class History(HistoryPage):
    roles = STAFF


def _latest_instruments(row: Customer | InstrumentModel, **options: Any) -> InstrumentTable:
    return InstrumentTable(row.instruments.select_related("model", "customer")[:LATEST], orderable=False, **options)


def _latest_orders(orders: Any, **options: Any) -> OrderTable:
    return OrderTable(orders.with_progress().select_related("customer")[:LATEST], orderable=False, **options)


class CustomerDetail(Detail):
    template_name = "pages/customers/customer.html"
    fields = ["address", "contact", "phone", "email"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            orders=_latest_orders(self.object.orders, exclude=["customer"]),
            instruments=_latest_instruments(self.object, exclude=["customer"]),
            **kwargs,
        )


class InstrumentModelDetail(Detail):
    template_name = "pages/customers/model.html"
    fields = ["manufacturer", "procedure", (_("Range"), "range_text"), "resolution", "mpe", "channels"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        instruments = _latest_instruments(self.object, exclude=["name", "model"])
        return super().get_context_data(instruments=instruments, **kwargs)


class InstrumentDetail(Detail):
    template_name = "pages/customers/instrument.html"
    fields = ["customer", "model", "serial", "asset_number", "interval_months"]

    def facts(self) -> list[Any]:
        model = self.object.model
        return [*super().facts(), (_("Manufacturer"), model.manufacturer), (_("Range"), model.range_text)]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        orders = Order.objects.filter(pk__in=self.object.order_items.values("order"))
        return super().get_context_data(orders=_latest_orders(orders, exclude=["customer"]), **kwargs)


class OrderDetail(Detail):
    template_name = "pages/customers/order.html"
    fields = ["customer", "received_on", "due_on", "points", "conformity_rule", "suggest_interval", "remarks"]

    def get_object(self) -> Order:
        return get_object_or_404(Order.objects.visible_to(self.request.user).with_progress(), pk=self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        items = self.object.items.select_related("instrument__model", "assigned_to")
        return super().get_context_data(items=items, stage=badge(*STAGES[self.object.stage]), **kwargs)


class OrderAdd(Edit):
    template_name = "pages/customers/order_add.html"

    def next_url(self, row: Order) -> str:
        return reverse("customers:order-receive", args=[row.pk])


class ItemPage(RowPage):
    model = OrderItem

    def breadcrumbs(self) -> list[Link]:
        order = self.object.order
        return [Link(_("Orders"), reverse("customers:orders")), Link(str(order), order.get_absolute_url())]


class ItemEdit(ItemPage, Edit):
    form_class = forms.OrderItemForm


class ItemRemove(ItemPage, Remove):
    pass


class Receive(ItemPage, Edit):
    template_name = "pages/customers/receive.html"
    form_class = forms.ReceiveForm
    add_title = _("Receive instruments")

    def new_object(self) -> OrderItem:
        return OrderItem(order=get_object_or_404(Order.objects.visible_to(self.request.user), pk=self.kwargs["order"]))

    def save(self, form: Any, version: int | None) -> None:
        form.save_new_rows()
        user, order, values = self.request.user, self.object.order, form.cleaned_data
        instruments = [values["known"]] if values["known"] else []
        if values["serials"]:
            instruments += register_instruments(
                user=user, customer=order.customer, model=values["model"], asset_numbers=values["serials"]
            )
        on_receipt = {name: values[name] for name in ("condition", "accessories", "assigned_to")}
        receive_instruments(user=user, order=order, instruments=instruments, **on_receipt)

    def next_url(self, row: OrderItem) -> str:
        return self.request.path if "more" in self.request.POST else row.get_absolute_url()


class PortalUserAdd(UserEdit):
    add_title = _("Add a portal user")

    def new_object(self) -> User:
        return User(
            customer=get_object_or_404(Customer.objects.visible_to(self.request.user), pk=self.kwargs["customer"])
        )

    def breadcrumbs(self) -> list[Link]:
        return [Link(str(self.object.customer), self.object.customer.get_absolute_url())]
