"""/api/v1/: customers, instrument models, instruments, orders and their items."""

from typing import Any

import django_filters as filters
from django.db import transaction
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from lims.accounts.models import User
from lims.core.errors import Refused
from lims.core.rest.filters import IdFilter
from lims.core.rest.serializers import Body, IdField, RegisterSerializer, TextField
from lims.core.rest.viewsets import RegisterViewSet
from lims.core.roles import EVERYONE, STAFF
from lims.customers import lists
from lims.customers.forms import MAX_RECEIVED_AT_ONCE
from lims.customers.models import Customer, Instrument, InstrumentModel, Order, OrderItem
from lims.customers.receiving import receive_instruments, register_instruments

_BY_USERNAME: dict[str, Any] = {"slug_field": "username", "required": False, "allow_null": True}


class CustomerSerializer(RegisterSerializer):
    class Meta:
        model = Customer
        fields = ["id", "version", "name", "address", "contact", "phone", "email"]


class CustomerViewSet(RegisterViewSet):
    """The organisations that send instruments."""

    roles = STAFF
    queryset = Customer.objects.all()
    serializer_class = CustomerSerializer
    filterset_fields = ["name"]
    search_fields = lists.CustomerList.search_fields


class InstrumentModelSerializer(RegisterSerializer):
    class Meta:
        model = InstrumentModel
        fields = ["id", "version", "name", "model", "manufacturer", "procedure", "range_low", "range_high", "unit"]
        fields += ["resolution", "mpe", "channels"]


class InstrumentModelViewSet(RegisterViewSet):
    """What all instruments of one make and type have in common."""

    roles = STAFF
    queryset = InstrumentModel.objects.all()
    serializer_class = InstrumentModelSerializer
    filterset_fields = ["model", "manufacturer", "procedure"]
    search_fields = lists.InstrumentModelList.search_fields


class InstrumentSerializer(RegisterSerializer):
    customer_name = serializers.CharField(source="customer.name", read_only=True)
    name = serializers.CharField(source="model.name", read_only=True)
    model_name = serializers.CharField(source="model.model", read_only=True)

    class Meta:
        model = Instrument
        fields = ["id", "version", "customer", "customer_name", "model", "name", "model_name", "serial"]
        fields += ["asset_number", "interval_months"]


class InstrumentFilter(filters.FilterSet):
    customer, model = IdFilter(), IdFilter()
    serial, asset_number = filters.CharFilter(), filters.CharFilter()


class InstrumentViewSet(RegisterViewSet):
    """Customers' instruments, the newest first. A portal user reads their own organisation's."""

    roles = EVERYONE
    queryset = Instrument.objects.select_related("customer", "model")
    serializer_class = InstrumentSerializer
    filterset_class = InstrumentFilter
    search_fields = lists.InstrumentList.search_fields


class OrderItemSerializer(RegisterSerializer):
    serial = serializers.CharField(source="instrument.serial", read_only=True)
    assigned_to = serializers.SlugRelatedField(
        queryset=User.objects.all(), help_text="A technician's user name. Null for a portal user.", **_BY_USERNAME
    )

    class Meta:
        model = OrderItem
        fields = ["id", "version", "order", "instrument", "serial", "condition", "accessories", "assigned_to"]
        fields += ["returned_on"]

    def to_representation(self, instance: OrderItem) -> dict[str, Any]:
        hidden = {} if self.context["request"].user.is_laboratory_staff else {"assigned_to": None}
        return super().to_representation(instance) | hidden


class OrderItemFilter(filters.FilterSet):
    order, instrument = IdFilter(), IdFilter()
    in_laboratory = filters.BooleanFilter("returned_on", "isnull", widget=filters.widgets.BooleanWidget)


class OrderItemViewSet(RegisterViewSet):
    """One instrument's stay in the laboratory. A portal user reads their own organisation's."""

    roles = EVERYONE
    queryset = OrderItem.objects.select_related("instrument", "assigned_to")
    serializer_class = OrderItemSerializer
    filterset_class = OrderItemFilter


class OrderSerializer(RegisterSerializer):
    customer_name = serializers.CharField(source="customer.name", read_only=True)
    stage = serializers.ChoiceField(list(lists.STAGES), read_only=True)
    items = OrderItemSerializer(many=True, read_only=True)

    class Meta:
        model = Order
        fields = ["id", "version", "number", "customer", "customer_name", "received_on", "due_on", "points"]
        fields += ["conformity_rule", "suggest_interval", "remarks", "stage", "items"]


class ArrivalSerializer(Body):
    model = IdField(queryset=InstrumentModel.objects.all())
    serial = TextField(max_length=100)
    asset_number = TextField(max_length=100, allow_blank=True, default="")


class ReceiptSerializer(Body):
    instruments = serializers.ListField(child=ArrivalSerializer(), min_length=1, max_length=MAX_RECEIVED_AT_ONCE)
    condition = TextField(max_length=200, allow_blank=True, required=False)
    accessories = TextField(max_length=200, allow_blank=True, required=False)
    assigned_to = serializers.SlugRelatedField(queryset=User.objects.all(), **_BY_USERNAME)


class OrderFilter(filters.FilterSet):
    number, customer = filters.CharFilter(), IdFilter()
    stage = filters.ChoiceFilter(choices=[(key, key) for key in lists.STAGES])
    received_since = filters.DateFilter("received_on", "gte")
    received_until = filters.DateFilter("received_on", "lte")


class OrderViewSet(RegisterViewSet):
    """Orders with their items, the newest first. A portal user reads their own organisation's."""

    roles = EVERYONE
    queryset = Order.objects.select_related("customer").prefetch_related("items__instrument", "items__assigned_to")
    serializer_class = OrderSerializer
    filterset_class = OrderFilter
    search_fields = lists.OrderList.search_fields
    idempotent_actions = ("create", "receive")

    def get_queryset(self) -> QuerySet:
        return self.queryset.visible_to(self.request.user).with_progress()

    @extend_schema(request=ReceiptSerializer)
    @action(detail=True, methods=["post"])
    @transaction.atomic
    def receive(self, request: Any, pk: str) -> Response:
        """Put instruments on the order by model and serial number, registering those that are new. All or none."""
        order, values = self.get_object(), self.read(ReceiptSerializer)
        instruments = []
        for index, each in enumerate(values.pop("instruments")):
            numbers = {each["serial"]: each["asset_number"]}
            try:
                instruments += register_instruments(
                    user=request.user, customer=order.customer, model=each["model"], asset_numbers=numbers
                )
            except Refused as refusal:
                raise Refused(refusal.message, f"instruments[{index}]") from refusal
        receive_instruments(user=request.user, order=order, instruments=instruments, **values)
        return self.answer(order)
