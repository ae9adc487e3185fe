"""Reverse traces, their certificates, and the marks on those."""

from typing import Any

import django_filters as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from certificates.issuing.models import Certificate, Status
from certificates.standard_checks import tracing
from certificates.standard_checks.models import Mark, Step, Trace
from lims.core.pages.lists import search
from lims.core.rest.filters import MAX_ID, IdFilter
from lims.core.rest.serializers import Body, RegisterSerializer, TextField
from lims.core.rest.viewsets import RegisterViewSet
from lims.core.roles import STAFF

MOST_MARKED = 10_000


class TraceSerializer(RegisterSerializer):
    class Meta:
        model = Trace
        fields = ["id", "version", "standard", "since", "until", "finding", "closed_on"]


class TraceFilter(filters.FilterSet):
    standard = IdFilter()
    open = filters.BooleanFilter("closed_on", "isnull")


class MarkSerializer(serializers.ModelSerializer):
    by = serializers.CharField()

    class Meta:
        model = Mark
        fields = ["step", "note", "stands", "by", "at"]


class TracedCertificateSerializer(serializers.ModelSerializer):
    status = serializers.ChoiceField(Status.choices)
    replaced_by = serializers.IntegerField(source="withdrawn.replacement_id", allow_null=True)
    marks = MarkSerializer(source="trace_marks", many=True)

    class Meta:
        model = Certificate
        fields = ["id", "number", "status", "replaced_by", "procedure", "calibrated_on", "customer", "customer_name"]
        fields += ["instrument", "instrument_name", "model", "serial", "marks"]


class TracedQuery(Body):
    progress = serializers.ChoiceField(tracing.PROGRESS, required=False)
    status = serializers.ChoiceField(Status.choices, required=False)
    q = serializers.CharField(required=False, allow_blank=True)
    page, page_size = serializers.IntegerField(required=False), serializers.IntegerField(required=False)


class MarkingSerializer(Body):
    certificates = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=MAX_ID), max_length=MOST_MARKED
    )
    step = serializers.ChoiceField(Step.choices)
    note = TextField()


class TraceTotalsSerializer(serializers.Serializer):
    certificates, customers = serializers.IntegerField(), serializers.IntegerField()
    settled, outstanding = serializers.IntegerField(), serializers.IntegerField()


class TraceViewSet(RegisterViewSet):
    """Periods in which a standard is in doubt. Managers keep them, and signatories mark certificates too."""

    roles = STAFF
    queryset = Trace.objects.all()
    serializer_class, filterset_class = TraceSerializer, TraceFilter
    idempotent_actions = ("create", "mark")

    def writers(self) -> tuple[str, ...]:
        return tracing.ASSESSORS if self.action == "mark" else super().writers()

    @extend_schema(parameters=[TracedQuery], responses=TracedCertificateSerializer(many=True), filters=False)
    @action(detail=True)
    def certificates(self, request: Any, pk: str) -> Response:
        """Every certificate that used the standard in the period, with its marks."""
        trace, query = self.get_object(), TracedQuery(data=request.query_params.dict())
        query.is_valid(raise_exception=True)
        rows = search(tracing.traced(trace), tracing.SEARCH_FIELDS, query.validated_data.get("q", ""))
        page = self.paginate_queryset(tracing.TracedFilter(query.validated_data, rows, trace=trace).qs)
        return self.get_paginated_response(TracedCertificateSerializer(page, many=True).data)

    @extend_schema(request=MarkingSerializer, responses=TraceTotalsSerializer)
    @action(detail=True, methods=["post"])
    def mark(self, request: Any, pk: str) -> Response:
        """Take one step for all of these certificates, or for none."""
        trace = self.get_object()
        tracing.mark_certificates(by=request.user, trace=trace, **self.read(MarkingSerializer))
        return Response(tracing.totals(trace))
