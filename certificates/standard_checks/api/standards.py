"""Each standard's due dates and drift, and the certified values that its drift is followed from."""

from typing import Any

import django_filters as filters
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from certificates.standard_checks import due, entries
from certificates.standard_checks.drift import drifts_of
from certificates.standard_checks.models import CertifiedValues
from lims.core.rest.filters import IdFilter
from lims.core.rest.serializers import RegisterSerializer
from lims.core.rest.viewsets import ApiViewSet, RegisterViewSet
from lims.core.roles import STAFF
from lims.standards.models import Standard


class DueSerializer(serializers.Serializer):
    task = serializers.ChoiceField(list(due.TASKS))
    plan = serializers.IntegerField(source="plan.pk", allow_null=True)
    due_on = serializers.DateField(allow_null=True)
    state = serializers.ChoiceField(list(due.STATES))


class UpkeepSerializer(serializers.ModelSerializer):
    due = serializers.SerializerMethodField()

    class Meta:
        model = Standard
        fields = ["id", "number", "name", "due"]

    @extend_schema_field(DueSerializer(many=True))
    def get_due(self, standard: Standard) -> Any:
        return DueSerializer(due.falling_due([standard]), many=True).data


class DriftReadingSerializer(serializers.Serializer):
    certificate = serializers.IntegerField(source="certificate.pk")
    day = serializers.DateField()
    value = serializers.CharField(source="text")
    U = serializers.CharField(allow_null=True)
    adjusted = serializers.BooleanField()


class PointDriftSerializer(serializers.Serializer):
    point, unit = serializers.CharField(), serializers.CharField()
    readings = DriftReadingSerializer(many=True)
    largest_change = serializers.CharField(source="as_text.largest_change")
    per_year = serializers.CharField(source="as_text.per_year")


class DriftSerializer(serializers.Serializer):
    points = PointDriftSerializer(many=True)


class UpkeepViewSet(ApiViewSet):
    """What falls due for each standard. The ids are the standards'."""

    roles = STAFF
    queryset = Standard.objects.all()
    serializer_class = UpkeepSerializer
    search_fields = ["name", "number", "model"]

    def get_queryset(self) -> QuerySet:
        return due.with_dates(super().get_queryset())

    @extend_schema(responses=DriftSerializer)
    @action(detail=True)
    def drift(self, request: Any, pk: str) -> Response:
        """Each point across the standard's certificates."""
        return Response(DriftSerializer({"points": drifts_of(self.get_object())}).data)


@extend_schema_field(
    {"type": "array", "items": {"type": "object", "properties": {key: {"type": "string"} for key in entries.COLUMNS}}}
)
class RowsField(serializers.JSONField):
    """The model checks the rows."""


class CertifiedValuesSerializer(RegisterSerializer):
    rows = RowsField(required=False)

    class Meta:
        model = CertifiedValues
        fields = ["id", "version", "certificate", "rows", "adjusted"]


class CertifiedValuesFilter(filters.FilterSet):
    certificate, standard = IdFilter(), IdFilter("certificate__standard")


class CertifiedValuesViewSet(RegisterViewSet):
    """What a standard's certificate found, beyond a thermometer's table. Managers keep them."""

    roles = STAFF
    queryset = CertifiedValues.objects.all()
    serializer_class, filterset_class = CertifiedValuesSerializer, CertifiedValuesFilter
