"""/api/v1/instruments/…/results/ and recalls/: an instrument's past, and when it is due again."""

from typing import Any

import django_filters as filters
from django import forms
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from certificates.issuing.models import Certificate
from certificates.records.api.answers import MessageField
from certificates.tracking.history import AFTER, BEFORE, Place, Point, Series, history_of
from certificates.tracking.recalls import due_within, recalls
from certificates.tracking.views.recalls import RecallList
from lims.core.rest.filters import IdFilter
from lims.core.rest.viewsets import ApiViewSet
from lims.core.roles import EVERYONE
from lims.customers.models import Instrument


class PastResultSerializer(serializers.Serializer):
    certificate, number = serializers.IntegerField(), serializers.CharField()
    calibrated_on = serializers.DateField()
    y, U, k = serializers.CharField(), serializers.CharField(), serializers.CharField()
    mpe = serializers.FloatField(allow_null=True)
    phase = serializers.ChoiceField([BEFORE, AFTER], allow_blank=True, help_text="The side of an adjustment, if any.")


class PastPointSerializer(serializers.Serializer):
    procedure, quantity, series = serializers.CharField(), serializers.CharField(), MessageField()
    nominal, nominal_unit = serializers.CharField(), serializers.CharField(allow_blank=True)
    conditions = serializers.DictField(child=serializers.CharField())
    unit = serializers.CharField(allow_blank=True)
    results = PastResultSerializer(many=True, help_text="As printed, the oldest first.")


def _past_point(series: Series, place: Place) -> dict[str, Any]:
    return {
        "procedure": place.procedure,
        "quantity": place.quantity,
        "series": series.title,
        "nominal": f"{place.nominal:f}",
        "nominal_unit": place.nominal_unit,
        "conditions": dict(place.conditions),
        "unit": place.unit,
    }


def _past_results(series: Series, point: Point) -> list[dict[str, Any]]:
    """As in a record's `results`, only outcomes that have a budget: programs count on U."""
    results = []
    for certificate, values in zip(series.certificates, point.values, strict=True):
        for value in values:
            if value.U is None:
                continue
            result = {
                "certificate": certificate.pk,
                "number": certificate.number,
                "calibrated_on": certificate.calibrated_on,
                "y": f"{value.y:f}",
                "U": f"{value.U:f}",
                "k": value.k,
                "mpe": value.limits.mpev if value.limits else None,
                "phase": value.phase,
            }
            results.append(result)
    return results


class InstrumentResultsViewSet(ApiViewSet):
    roles = EVERYONE
    queryset = Instrument.objects.all()
    filter_backends = []
    pagination_class = None

    @extend_schema(responses=PastPointSerializer(many=True))
    @action(detail=True)
    def results(self, request: Any, pk: str) -> Response:
        """Each point across the latest 12 certificates in force. A portal user reads their own organisation's."""
        points = []
        for series in history_of(self.get_object(), request.user):
            for point in series.points:
                results = _past_results(series, point)
                if results:
                    points.append(_past_point(series, point.place) | {"results": results})
        return Response(PastPointSerializer(points, many=True).data)


class RecallSerializer(serializers.ModelSerializer):
    due_on = serializers.DateField()
    requested = serializers.BooleanField(help_text="Whether it is on a request that waits for an answer.")
    serial = serializers.CharField(source="instrument.serial")
    asset_number = serializers.CharField(source="instrument.asset_number", allow_blank=True)
    interval_months = serializers.IntegerField(source="instrument.interval_months")

    class Meta:
        model = Certificate
        fields = ["id", "number", "calibrated_on", "due_on", "customer", "instrument", "serial", "asset_number"]
        fields += ["interval_months", "requested"]


@extend_schema_field(int)
class DaysFilter(filters.Filter):
    field_class = forms.IntegerField

    def filter(self, qs: QuerySet, value: int | None) -> QuerySet:
        return qs if value is None else due_within(qs, value)


class RecallFilter(filters.FilterSet):
    customer, instrument = IdFilter(), IdFilter()
    within = DaysFilter(min_value=-1, max_value=3660, help_text="Due in so many days, or overdue by up to a year.")


class RecallViewSet(ApiViewSet):
    """Each instrument's latest certificate in force, the soonest due first. A portal user reads their own."""

    roles = EVERYONE
    queryset = Certificate.objects.none()
    serializer_class = RecallSerializer
    filterset_class = RecallFilter
    search_fields = RecallList.search_fields

    def get_queryset(self) -> QuerySet:
        return recalls(self.request.user)
