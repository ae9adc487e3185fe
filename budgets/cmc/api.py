"""/api/v1/cmc/: entries, the scope's versions, evaluations and comparisons. An edit names its `version`."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.cmc import checking, evaluating, scoping
from budgets.cmc.models import Comparison, Entry, Evaluation, ScopeVersion
from budgets.cmc.plain.segments import Form
from lims.core.access import require
from lims.core.roles import STAFF
from lims.core.symbols import as_text
from lims.jobs.api import Job


class CmcVersionSerializer(serializers.Serializer):
    version = serializers.IntegerField(min_value=1)


class CmcConfirmationSerializer(CmcVersionSerializer):
    certificates = serializers.ListField(child=serializers.IntegerField())


class Edited(serializers.ModelSerializer):
    version = serializers.IntegerField(required=False, help_text="In an edit, the version that it started from.")


class CmcScopeSerializer(Edited):
    class Meta:
        model = ScopeVersion
        fields = ["id", "version", "number", "effective_from", "note", "published_at"]


class CmcSegmentSerializer(serializers.Serializer):
    range = serializers.CharField(max_length=200)
    conditions = serializers.CharField(max_length=200, allow_blank=True, required=False)
    form = serializers.ChoiceField([form.value for form in Form], required=False)
    U = serializers.CharField(max_length=40)
    U_end = serializers.CharField(max_length=40, allow_blank=True, required=False)
    a = serializers.CharField(max_length=40, allow_blank=True, required=False)
    unit = serializers.CharField(max_length=40, allow_blank=True, required=False)


class CmcEntrySerializer(Edited):
    segments = serializers.ListField(child=CmcSegmentSerializer(), max_length=checking.MAX_SEGMENTS)
    new_certificates = serializers.SerializerMethodField()
    warnings = serializers.SerializerMethodField()

    class Meta:
        model = Entry
        fields = [
            *("id", "version", "scope", "procedure", "quantity", "instrument_name", "parameter", "specification"),
            *("limitation", "segments", "evaluation", "standards", "new_certificates", "warnings"),
        ]

    def get_new_certificates(self, entry: Entry) -> list[int]:
        return [certificate.pk for certificate in entry.new_certificates]

    def get_warnings(self, entry: Entry) -> list[str]:
        return [as_text(warning) for warning in checking.warnings_of(entry)]

    def validate_scope(self, scope: ScopeVersion) -> ScopeVersion:
        """An entry stays in its version."""
        return self.instance.scope if isinstance(self.instance, Entry) else scope


class CmcEvaluationSerializer(serializers.ModelSerializer):
    error = serializers.SerializerMethodField(help_text="Why the worker found no points.")

    class Meta:
        model = Evaluation
        fields = [
            "id",
            "procedure",
            "quantity",
            "source",
            "record",
            "values",
            "instrument",
            "made_on",
            "points",
            "error",
        ]

    def get_error(self, evaluation: Evaluation) -> str:
        job = None if evaluation.points else Job.objects.latest_for(evaluation.job_subject)
        return as_text(job.error) if job and job.finished and job.error else ""


class CmcComparisonSerializer(Edited):
    E_n = serializers.SerializerMethodField(help_text="For each line of `results`; null outside the scope.")

    class Meta:
        model = Comparison
        fields = [
            *("id", "version", "name", "organiser", "measured_on", "procedure", "quantity", "scope"),
            *("full_scale", "results", "E_n"),
        ]

    def get_E_n(self, comparison: Comparison) -> list[str | None]:
        return [None if row.E_n is None else f"{row.E_n:f}" for row in evaluating.compared(comparison)]


class Rows(mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.CreateModelMixin, viewsets.GenericViewSet):
    roles = STAFF
    lookup_value_regex = "[0-9]{1,9}"
    queryset: Any
    request: Any

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.method not in ("GET", "HEAD", "OPTIONS"):
            require(request.user, *self.queryset.model.editors)

    def get_queryset(self) -> Any:
        return self.queryset.visible_to(self.request.user)

    def perform_create(self, serializer: Any) -> None:
        self.perform_update(serializer)

    def perform_update(self, serializer: Any) -> None:
        data, row = dict(serializer.validated_data), serializer.instance or self.queryset.model()
        version, standards = data.pop("version", None), data.pop("standards", None)
        for name, value in data.items():
            setattr(row, name, value)
        serializer.instance = self.get_queryset().get(pk=self.write(row, version, standards).pk)

    def write(self, row: Any, version: int | None, standards: Any) -> Any:
        raise NotImplementedError

    def given(self, kind: type[serializers.Serializer], data: Any) -> dict[str, Any]:
        serializer = kind(data=data)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data


class RemovableRows(Rows, mixins.UpdateModelMixin):
    @extend_schema(parameters=[OpenApiParameter("version", int, required=True)])
    def destroy(self, request: Request, pk: str) -> Response:
        self.remove(self.get_object(), self.given(CmcVersionSerializer, request.query_params)["version"])
        return Response(status=204)

    def remove(self, row: Any, version: int) -> None:
        raise NotImplementedError


class Entries(RemovableRows):
    queryset = Entry.objects.select_related("evaluation").prefetch_related("standards__certificates")
    serializer_class, filterset_fields = CmcEntrySerializer, ["scope", "procedure", "quantity"]

    def write(self, row: Entry, version: int | None, standards: Any) -> Entry:
        kept = row.standards.all() if row.pk else []
        scoping.save_entry(
            by=self.request.user, entry=row, standards=kept if standards is None else standards, version=version
        )
        return row

    def remove(self, row: Entry, version: int) -> None:
        scoping.remove_entry(by=self.request.user, entry=row, version=version)

    @extend_schema(request=CmcConfirmationSerializer)
    @action(["post"], detail=True)
    def confirm(self, request: Any, pk: str) -> Response:
        entry = self.get_object()
        scoping.confirm_entry(by=request.user, entry=entry, **self.given(CmcConfirmationSerializer, request.data))
        return Response(self.get_serializer(entry).data)


class Scopes(RemovableRows):
    queryset, serializer_class = ScopeVersion.objects.all(), CmcScopeSerializer

    def write(self, row: ScopeVersion, version: int | None, standards: Any) -> ScopeVersion:
        if row.pk is None:
            return scoping.start_draft(by=self.request.user, effective_from=row.effective_from, note=row.note)
        scoping.change_draft(by=self.request.user, scope=row, version=version)
        return row

    def remove(self, row: ScopeVersion, version: int) -> None:
        scoping.remove_draft(by=self.request.user, scope=row, version=version)

    @extend_schema(request=CmcVersionSerializer)
    @action(["post"], detail=True)
    def publish(self, request: Any, pk: str) -> Response:
        scope = self.get_object()
        scoping.publish_scope(by=request.user, scope=scope, **self.given(CmcVersionSerializer, request.data))
        return Response(self.get_serializer(scope).data)


class Evaluations(Rows):
    queryset, serializer_class = Evaluation.objects.all(), CmcEvaluationSerializer

    def write(self, row: Evaluation, version: int | None, standards: Any) -> Evaluation:
        evaluating.request_evaluation(by=self.request.user, evaluation=row)
        return row


class Comparisons(Rows, mixins.UpdateModelMixin):
    queryset, serializer_class = Comparison.objects.select_related("scope"), CmcComparisonSerializer

    def write(self, row: Comparison, version: int | None, standards: Any) -> Comparison:
        evaluating.save_comparison(by=self.request.user, comparison=row, version=version)
        return row
