"""A record as the API shows it: briefly in a list, and singly with its cells, findings and results."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from certificates.procedures.findings import Level
from certificates.records import reviewing
from certificates.records.doubts import Kind, doubts_of
from certificates.records.models import Attachment, Record, TrailEntry
from certificates.records.worksheet import Worksheet
from lims.core.text.symbols import as_text

# The doubts that `advice` lists. The others can be read from the record's findings, results, sheet and history.
ADVICE = (Kind.OUTDATED, Kind.SOURCE, Kind.ADVICE, Kind.REGISTER_CHANGE)


class MessageField(serializers.CharField):
    def to_representation(self, value: Any) -> str:
        return as_text(value)


class RecordCellSerializer(serializers.Serializer):
    path = serializers.CharField()
    label = MessageField()  # type: ignore[assignment]
    kind = serializers.CharField(help_text="number, text, prose, date, time or choice.")
    unit = serializers.CharField(allow_blank=True)
    choices = serializers.DictField(child=MessageField())
    value = serializers.CharField(allow_blank=True)


class RecordFindingSerializer(serializers.Serializer):
    level = serializers.ChoiceField([level.value for level in Level], help_text="`error` and `missing` bar submission.")
    message = MessageField()
    paths = serializers.ListField(child=serializers.CharField())
    provisional = serializers.BooleanField(help_text="It rests on an unrounded figure. Evaluation may withdraw it.")


class RecordDoubtSerializer(serializers.Serializer):
    kind = serializers.CharField(help_text=f"{', '.join(Kind)}. `outdated` bars approval. More kinds may be added.")
    message = MessageField()
    paths = serializers.ListField(child=serializers.CharField())


class RecordFiguresSerializer(serializers.Serializer):
    y, U, k = serializers.CharField(), serializers.CharField(), serializers.CharField()
    U_rel, nu_eff = serializers.CharField(allow_null=True), serializers.CharField(allow_null=True)


class RecordPointSerializer(serializers.Serializer):
    """What a result and an outcome have in common."""

    key, series, quantity = serializers.CharField(), MessageField(), serializers.CharField()
    nominal, nominal_unit = serializers.CharField(), serializers.CharField(allow_blank=True)
    conditions, as_found = serializers.DictField(child=serializers.CharField()), serializers.BooleanField()
    unit = serializers.CharField(allow_blank=True)
    y = serializers.FloatField()
    outside_scope = serializers.BooleanField()


class RecordResultSerializer(RecordPointSerializer):
    reported = RecordFiguresSerializer(help_text="As the certificate prints them. The others are not rounded.")
    u_c, U, k = serializers.FloatField(), serializers.FloatField(), serializers.FloatField()
    mpe = serializers.FloatField(allow_null=True)
    beyond_mpe = serializers.BooleanField(source="beyond_limits", help_text="Judged on the printed figure.")
    verdict = serializers.CharField(source="stated_verdict", allow_null=True)


class RecordOutcomeFiguresSerializer(RecordFiguresSerializer):
    U, k = serializers.CharField(allow_null=True), serializers.CharField(allow_null=True)


class RecordLimitsSerializer(serializers.Serializer):
    lower = serializers.DecimalField(max_digits=None, decimal_places=None, allow_null=True)
    upper = serializers.DecimalField(max_digits=None, decimal_places=None, allow_null=True)


class RecordOutcomeSerializer(RecordPointSerializer):
    series_key = serializers.CharField(allow_blank=True, help_text="The same in every record and phase.")
    phase = serializers.CharField(allow_blank=True, help_text="`before` or `after` an adjustment, or empty.")
    reported = RecordOutcomeFiguresSerializer(help_text="As printed. U and k are null where there is no budget.")
    limits = RecordLimitsSerializer(allow_null=True)
    beyond_limits = serializers.BooleanField(help_text="Judged on the printed figure.")
    verdict = serializers.CharField(allow_null=True, help_text="By the order's rule, or else by simple acceptance.")


class RecordBudgetSerializer(serializers.Serializer):
    key = serializers.CharField()
    document = serializers.DictField(help_text="The budget document that the engine was given.")
    budget = serializers.DictField(help_text="The engine's answer.")


class RecordAttachmentSerializer(serializers.ModelSerializer):
    class Meta:
        model = Attachment
        fields = ["id", "name", "sha256"]


class RecordStepSerializer(serializers.ModelSerializer):
    class Meta:
        model = TrailEntry
        fields = ["sequence", "at", "actor_name", "via", "step", "reason", "details", "hash"]


class RecordSummarySerializer(serializers.ModelSerializer):
    procedure = serializers.CharField(source="procedure_slug")
    serial = serializers.CharField(source="instrument.serial")
    created_by = serializers.CharField(source="created_by.username")

    class Meta:
        model = Record
        fields = ["id", "version", "number", "state", "procedure", "instrument", "serial", "customer", "item"]
        fields += ["amends", "calibrated_on", "created_by", "changed_at", "return_reason"]


class RecordSerializer(RecordSummarySerializer):
    sheet = serializers.DictField(source="data")
    cells = serializers.SerializerMethodField()
    findings = RecordFindingSerializer(source="worksheet.findings", many=True)
    results = RecordResultSerializer(
        source="worksheet.results", many=True, allow_null=True, help_text="Null until the sheet has been evaluated."
    )
    outcomes = RecordOutcomeSerializer(
        source="worksheet.outcomes", many=True, allow_null=True, help_text="The results, and figures without a budget."
    )
    verdict = serializers.CharField(
        source="worksheet.evaluation.verdict", allow_null=True, help_text="The worst of every limit and check."
    )
    snapshot = serializers.SerializerMethodField(help_text="SHA-256 of what was submitted. Decisions name it.")
    failure = serializers.SerializerMethodField(help_text="Why the evaluation or the issue failed.")
    doubts = RecordDoubtSerializer(many=True, help_text="All that a reviewer is told, the most pressing first.")
    advice = serializers.SerializerMethodField(help_text="The doubts that no other key shows, as plain sentences.")
    certificate = serializers.IntegerField(source="certificate.pk", allow_null=True)
    attachments = RecordAttachmentSerializer(many=True)

    class Meta:
        model = Record
        fields = [*RecordSummarySerializer.Meta.fields, "snapshot", "failure", "certificate", "attachments"]
        fields += ["sheet", "cells", "findings", "doubts", "advice", "results", "outcomes", "verdict"]

    def to_representation(self, instance: Any) -> dict[str, Any]:
        instance.worksheet = Worksheet.of(instance)
        instance.doubts = doubts_of(instance, instance.worksheet)
        return super().to_representation(instance)

    @extend_schema_field(RecordCellSerializer(many=True))
    def get_cells(self, record: Any) -> Any:
        names, worksheet = ("label", "kind", "unit", "choices"), record.worksheet
        cells = [
            {"path": path, "value": worksheet.texts.get(path, ""), **{name: getattr(cell, name) for name in names}}
            for path, cell in worksheet.cells.items()
        ]
        return RecordCellSerializer(cells, many=True).data

    def get_snapshot(self, record: Record) -> str | None:
        return record.submission.sha256 if record.submission and record.frozen else None

    def get_advice(self, record: Any) -> list[str]:
        return [as_text(doubt.message) for doubt in record.doubts if doubt.kind in ADVICE]

    def get_failure(self, record: Record) -> str | None:
        return job.error if (job := reviewing.failed_job(record)) else None
