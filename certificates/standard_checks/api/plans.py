"""Plans of checks and tests, their results, and managers' conclusions."""

from typing import Any

import django_filters as filters
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from certificates.standard_checks import control, judging
from certificates.standard_checks.models import Conclusion, Plan, Result, Task, Verdict
from lims.core.rest.filters import IdFilter
from lims.core.rest.serializers import RegisterSerializer
from lims.core.rest.viewsets import RegisterViewSet
from lims.core.roles import STAFF


class PlanSerializer(RegisterSerializer):
    class Meta:
        model = Plan
        fields = ["id", "version", "standard", "task", "point", "artefact", "unit", "size", "interval_months"]
        fields += ["first_due_on", "reference", "tolerance", "permitted_s", "ended", "due_on"]


class PlanFilter(filters.FilterSet):
    standard, task = IdFilter(), filters.ChoiceFilter(choices=Task.choices)
    due_by = filters.DateFilter("due_on", "lte")


class PeriodSerializer(serializers.Serializer):
    results = serializers.ListField(child=serializers.IntegerField())
    baseline = serializers.ListField(child=serializers.IntegerField())
    limits = serializers.DictField(
        child=serializers.CharField(), allow_null=True, help_text="centre, lower, upper, sigma, s_centre and s_upper."
    )


class ControlChartSerializer(serializers.Serializer):
    periods = PeriodSerializer(many=True)


class PlanViewSet(RegisterViewSet):
    """Intermediate checks and repeatability tests that a standard is to have. Managers keep them."""

    roles = STAFF
    queryset = Plan.objects.all()
    serializer_class, filterset_class = PlanSerializer, PlanFilter
    search_fields = ["point", "standard__name", "standard__number"]

    @extend_schema(responses=ControlChartSerializer)
    @action(detail=True)
    def chart(self, request: Any, pk: str) -> Response:
        """For each baseline, the oldest first: the ids of its results, and its control limits once it is complete."""
        periods = [
            {
                "results": [result.pk for result in period.results],
                "baseline": [result.pk for result in period.baseline],
                "limits": period.limits.as_text() if period.limits else None,
            }
            for period in judging.periods(judging.results_of(self.get_object()))
        ]
        return Response({"periods": periods})


@extend_schema_field({"type": "array", "items": {"type": "string"}})
class ReadingsField(serializers.JSONField):
    """The model checks them."""


class ResultSerializer(RegisterSerializer):
    readings = ReadingsField()
    mean, s = serializers.CharField(read_only=True), serializers.CharField(read_only=True)
    by = serializers.CharField(read_only=True)
    signals = serializers.ListField(
        child=serializers.ChoiceField([*control.FAILURES, *control.WARNINGS]), read_only=True
    )

    class Meta:
        model = Result
        fields = ["id", "version", "plan", "made_on", "readings", "remarks", "by", "mean", "s"]
        fields += ["reference", "tolerance", "permitted_s", "verdict", "signals"]


class ResultFilter(filters.FilterSet):
    plan, standard = IdFilter(), IdFilter("plan__standard")
    verdict = filters.ChoiceFilter(choices=Verdict.choices)


class ResultViewSet(RegisterViewSet):
    """Each check or test with its verdict. Technicians and managers enter them; a failed one cannot be changed."""

    roles = STAFF
    queryset = Result.objects.select_related("by")
    serializer_class, filterset_class = ResultSerializer, ResultFilter

    def new_row(self, values: dict[str, Any]) -> Result:
        return Result(**values, by=self.request.user)


class ConclusionSerializer(RegisterSerializer):
    class Meta:
        model = Conclusion
        fields = ["id", "version", "result", "note", "set_aside", "new_baseline", "made_on"]


class ConclusionFilter(filters.FilterSet):
    result = IdFilter()


class ConclusionViewSet(RegisterViewSet):
    """What a manager made of a result."""

    roles = STAFF
    queryset = Conclusion.objects.all()
    serializer_class, filterset_class = ConclusionSerializer, ConclusionFilter
