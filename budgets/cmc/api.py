"""/api/v1/cmc/: entries, the scope's versions, evaluations and comparisons. An edit names its `version`."""

from abc import ABC, abstractmethod
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.cmc import checking, evaluating, scoping
from budgets.cmc.models import Comparison, Entry, Evaluation, ScopeVersion
from budgets.cmc.plain.segments import Form
from lims.core.access import require
from lims.core.registers.edits import remove_row
from lims.core.rest.serializers import Body, RegisterSerializer, TextField, VersionQuery
from lims.core.rest.viewsets import ApiViewSet
from lims.core.roles import STAFF
from lims.core.text.symbols import as_text
from lims.jobs.api import Job


class CmcVersionSerializer(Body):
    version = serializers.IntegerField(min_value=1)


class CmcConfirmationSerializer(CmcVersionSerializer):
    certificates = serializers.ListField(child=serializers.IntegerField())


class CmcScopeSerializer(RegisterSerializer):
    class Meta:
        model = ScopeVersion
        fields = ["id", "version", "number", "effective_from", "note", "published_at"]


class CmcSegmentSerializer(Body):
    range = TextField(max_length=200)
    conditions = TextField(max_length=200, allow_blank=True, required=False)
    form = serializers.ChoiceField([form.value for form in Form], required=False)
    U = TextField(max_length=40)
    U_end = TextField(max_length=40, allow_blank=True, required=False)
    a = TextField(max_length=40, allow_blank=True, required=False)
    unit = TextField(max_length=40, allow_blank=True, required=False)


class CmcEntrySerializer(RegisterSerializer):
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


class CmcEvaluationSerializer(RegisterSerializer):
    version = None  # type: ignore[assignment]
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


class CmcComparisonSerializer(RegisterSerializer):
    E_n = serializers.SerializerMethodField(help_text="For each line of `results`; null outside the scope.")

    class Meta:
        model = Comparison
        fields = [
            *("id", "version", "name", "organiser", "measured_on", "procedure", "quantity", "scope"),
            *("full_scale", "results", "E_n"),
        ]

    def get_E_n(self, comparison: Comparison) -> list[str | None]:
        return [None if row.E_n is None else f"{row.E_n:f}" for row in evaluating.compared(comparison)]


class Rows(ApiViewSet, ABC):
    roles = STAFF

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if self.action and request.method not in SAFE_METHODS:
            require(request.user, *self.queryset.model.editors)

    def create(self, request: Request) -> Response:
        """Add one."""
        return self.answer(self.store(self.queryset.model(), self.read(self.get_serializer_class())), 201)

    def store(self, row: Any, values: dict[str, Any]) -> Any:
        version, standards = values.pop("version", None), values.pop("standards", None)
        for name, value in values.items():
            setattr(row, name, value)
        return self.write(row, version, standards)

    @abstractmethod
    def write(self, row: Any, version: int | None, standards: Any) -> Any:
        """Pass the row to the function that the pages use too."""


class EditableRows(Rows):
    def partial_update(self, request: Request, pk: str) -> Response:
        """Change the fields that are sent. `version` is required, and a stale one gets 409."""
        row = self.get_object()
        values = self.read(self.get_serializer_class(), instance=row, partial=True)
        _version(values)
        return self.answer(self.store(row, values))

    @extend_schema(parameters=[VersionQuery])
    def destroy(self, request: Request, pk: str) -> Response:
        """Remove one, unless it is published."""
        self.remove(self.get_object(), _version(request.query_params))
        return Response(status=204)

    def remove(self, row: Any, version: int) -> None:
        remove_row(user=self.request.user, row=row, version=version)


def _version(data: Any) -> int:
    query = VersionQuery(data=data)
    query.is_valid(raise_exception=True)
    return query.validated_data["version"]


class Entries(EditableRows):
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
        scoping.confirm_entry(by=request.user, entry=entry, **self.read(CmcConfirmationSerializer))
        return self.answer(entry)


class Scopes(EditableRows):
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
        scoping.publish_scope(by=request.user, scope=scope, **self.read(CmcVersionSerializer))
        return self.answer(scope)


class Evaluations(Rows):
    queryset, serializer_class = Evaluation.objects.all(), CmcEvaluationSerializer

    def write(self, row: Evaluation, version: int | None, standards: Any) -> Evaluation:
        evaluating.request_evaluation(by=self.request.user, evaluation=row)
        return row


class Comparisons(EditableRows):
    queryset, serializer_class = Comparison.objects.prefetch_related("scope__entries"), CmcComparisonSerializer

    def write(self, row: Comparison, version: int | None, standards: Any) -> Comparison:
        evaluating.save_comparison(by=self.request.user, comparison=row, version=version)
        return row
