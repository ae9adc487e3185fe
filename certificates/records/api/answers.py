"""A record as the API shows it: briefly in a list, and singly with its cells, findings and results."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from certificates.procedures.findings import Level
from certificates.records import reviewing
from certificates.records.advice import advice_on
from certificates.records.models import Attachment, Record, TrailEntry
from certificates.records.worksheet import Worksheet
from lims.core.text.symbols import as_text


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


class RecordFiguresSerializer(serializers.Serializer):
    y, U, k = serializers.CharField(), serializers.CharField(), serializers.CharField()
    U_rel, nu_eff = serializers.CharField(allow_null=True), serializers.CharField(allow_null=True)


class RecordResultSerializer(serializers.Serializer):
    key, series, quantity = serializers.CharField(), MessageField(), serializers.CharField()
    nominal, nominal_unit = serializers.CharField(), serializers.CharField(allow_blank=True)
    conditions, as_found = serializers.DictField(child=serializers.CharField()), serializers.BooleanField()
    unit = serializers.CharField(allow_blank=True)
    reported = RecordFiguresSerializer(help_text="As the certificate prints them. The others are not rounded.")
    y, u_c, U, k = (serializers.FloatField() for _ in range(4))
    mpe = serializers.FloatField(allow_null=True)
    beyond_mpe, outside_scope = serializers.BooleanField(), serializers.BooleanField()
    verdict = serializers.CharField(source="conformity.verdict", allow_null=True)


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


def worksheet_of(record: Record) -> Worksheet:
    return Worksheet.frozen(record, record.frozen) if record.frozen else Worksheet.live(record)


class RecordSerializer(RecordSummarySerializer):
    sheet = serializers.DictField(source="data")
    cells = serializers.SerializerMethodField()
    findings = RecordFindingSerializer(source="worksheet.findings", many=True)
    results = RecordResultSerializer(
        source="worksheet.results", many=True, allow_null=True, help_text="Null until the sheet has been evaluated."
    )
    snapshot = serializers.SerializerMethodField(help_text="SHA-256 of what was submitted. Decisions name it.")
    failure = serializers.SerializerMethodField(help_text="Why the evaluation or the issue failed.")
    advice = serializers.SerializerMethodField(help_text="What a reviewer is told beyond the findings.")
    certificate = serializers.IntegerField(source="certificate.pk", allow_null=True)
    attachments = RecordAttachmentSerializer(many=True)

    class Meta:
        model = Record
        fields = [*RecordSummarySerializer.Meta.fields, "snapshot", "failure", "certificate", "attachments"]
        fields += ["sheet", "cells", "findings", "advice", "results"]

    def to_representation(self, instance: Any) -> dict[str, Any]:
        instance.worksheet = worksheet_of(instance)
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

    def get_advice(self, record: Record) -> list[str]:
        return [as_text(message) for message in advice_on(record)]

    def get_failure(self, record: Record) -> str | None:
        return job.error if (job := reviewing.failed_job(record)) else None
