"""/api/v1/calibration-requests/: customers send and cancel them, and the laboratory answers."""

from typing import Any

import django_filters as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from certificates.tracking import requesting
from certificates.tracking.models import WISHES, Answer, CalibrationRequest
from certificates.tracking.views.requests import RequestList
from lims.core.access import require
from lims.core.rest.filters import IdFilter
from lims.core.rest.serializers import Body, IdField, TextField
from lims.core.rest.viewsets import ApiViewSet
from lims.core.roles import EVERYONE, Role
from lims.customers.models import RECEPTION, ConformityRule, Instrument


class CalibrationRequestSerializer(serializers.ModelSerializer):
    class Meta:
        model = CalibrationRequest
        fields = ["id", "number", "customer", "sent_on", "instruments", "others", "wanted_by", *WISHES]
        fields += ["answer", "answered_on", "order", "reason"]


class WishesSerializer(Body):
    instruments = serializers.ListField(
        child=IdField(queryset=Instrument.objects.all()), required=False, max_length=requesting.MOST_INSTRUMENTS
    )
    points = TextField(max_length=500, allow_blank=True, required=False)
    conformity_rule = serializers.ChoiceField(ConformityRule.choices, allow_blank=True, required=False)
    suggest_interval = serializers.BooleanField(required=False)
    remarks = TextField(max_length=2000, allow_blank=True, required=False)


class NewCalibrationSerializer(WishesSerializer):
    others = TextField(max_length=5000, allow_blank=True, required=False, help_text="Instruments not registered yet.")
    wanted_by = serializers.DateField(allow_null=True, required=False)


class RequestAcceptanceSerializer(WishesSerializer):
    received_on = serializers.DateField(required=False)
    due_on = serializers.DateField(allow_null=True, required=False)
    condition = TextField(max_length=200, allow_blank=True, required=False)
    accessories = TextField(max_length=200, allow_blank=True, required=False)


class RequestRefusalSerializer(Body):
    reason = TextField(max_length=1000)


class CalibrationRequestFilter(filters.FilterSet):
    number, customer = filters.CharFilter(), IdFilter()
    answer = filters.ChoiceFilter(choices=Answer.choices)


class CalibrationRequestViewSet(ApiViewSet):
    """Customers' requests for calibration, the newest first. A portal user reads their own organisation's."""

    roles = EVERYONE
    queryset = CalibrationRequest.objects.prefetch_related("instruments")
    serializer_class = CalibrationRequestSerializer
    filterset_class = CalibrationRequestFilter
    search_fields = RequestList.search_fields
    idempotent_actions = ("create", "accept")

    @extend_schema(request=NewCalibrationSerializer)
    def create(self, request: Any) -> Response:
        """Ask for a calibration, as a portal user."""
        require(request.user, Role.CUSTOMER)
        return self.answer(requesting.request_calibration(by=request.user, **self.read(NewCalibrationSerializer)), 201)

    @extend_schema(request=RequestAcceptanceSerializer)
    @action(detail=True, methods=["post"])
    def accept(self, request: Any, pk: str) -> Response:
        """Make an order of it. What is left out is as the customer asked."""
        require(request.user, *RECEPTION)
        asked, terms = self.get_object(), self.read(RequestAcceptanceSerializer)
        requesting.accept_request(by=request.user, request=asked, **requesting.proposed_terms(asked) | terms)
        return self.answer(asked)

    @extend_schema(request=RequestRefusalSerializer)
    @action(detail=True, methods=["post"])
    def decline(self, request: Any, pk: str) -> Response:
        """Turn it down. The customer sees the reason."""
        require(request.user, *RECEPTION)
        asked = self.get_object()
        requesting.decline_request(by=request.user, request=asked, **self.read(RequestRefusalSerializer))
        return self.answer(asked)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Any, pk: str) -> Response:
        """Take it back before it is answered, as a portal user."""
        requesting.cancel_request(by=request.user, request=(asked := self.get_object()))
        return self.answer(asked)
