"""A record's steps. Each calls the function that the pages call, and answers with the record as it then is."""

from collections.abc import Callable
from typing import Any

import django_filters as filters
from django.db import transaction
from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response

from certificates.records import drafting, evaluating, reviewing, rights, starting, submitting, trail
from certificates.records.api import answers, bodies
from certificates.records.models import Record, State
from certificates.records.views.lists import RecordList
from certificates.records.worksheet import Worksheet
from lims.accounts.confirming import confirm_identity
from lims.core.access import require
from lims.core.files import serve_file
from lims.core.rest.filters import IdFilter
from lims.core.rest.viewsets import ApiViewSet
from lims.core.roles import STAFF, Role


class RecordApiFilter(filters.FilterSet):
    number = filters.CharFilter()
    state = filters.ChoiceFilter(choices=State.choices)
    procedure, serial = filters.CharFilter("procedure_slug"), filters.CharFilter("instrument__serial")
    instrument, customer, order = IdFilter(), IdFilter(), IdFilter("item__order")
    calibrated_since = filters.DateFilter("calibrated_on", "gte")
    calibrated_until = filters.DateFilter("calibrated_on", "lte")


def _step(body: Any, method: Any = "post", *, status: int = 200, **options: Any) -> Callable[[Any], Any]:
    describe = extend_schema(request=body, responses={status: answers.RecordSerializer})
    return lambda view: describe(action(detail=True, methods=[method], **options)(view))


class RecordViewSet(ApiViewSet):
    """Raw records, the newest first. For staff only."""

    roles = STAFF
    queryset = Record.objects.all()
    filterset_class = RecordApiFilter
    search_fields = RecordList.search_fields

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        with trail.acting_via("api"):
            return super().dispatch(request, *args, **kwargs)

    def get_queryset(self) -> QuerySet:
        records = Record.objects.visible_to(self.request.user)
        return records.for_lists() if self.action == "list" else records

    def get_serializer_class(self) -> Any:
        return answers.RecordSummarySerializer if self.action == "list" else answers.RecordSerializer

    def _draft_at(self, version: int) -> Record:
        """The record, locked, if the caller may change it and has seen it as it is."""
        return drafting.open_draft(self.request.user, self.get_object(), version=version)

    @extend_schema(request=bodies.RecordStartSerializer)
    def create(self, request: Any) -> Response:
        """Start a draft, with all that is already known filled in."""
        require(request.user, Role.TECHNICIAN)
        return self.answer(starting.start_record(by=request.user, **self.read(bodies.RecordStartSerializer)), 201)

    @_step(bodies.RecordCellsSerializer)
    def cells(self, request: Any, pk: str) -> Response:
        """Type into cells, all of them or none. Text that is no number is kept, and becomes a finding."""
        values = self.read(bodies.RecordCellsSerializer)
        with transaction.atomic():
            record = self._draft_at(values["version"])
            texts = record.sheet.texts()
            changes = {path: drafting.Typed(text, texts.get(path, "")) for path, text in values["cells"].items()}
            saved = drafting.type_cells(by=request.user, record=record, changes=changes, reason=values["reason"])
            if saved.refused:
                raise ValidationError({"cells": saved.refused})
        return self.answer(record)

    @_step(bodies.RecordSheetSerializer, "put")
    def sheet(self, request: Any, pk: str) -> Response:
        """Replace the whole sheet."""
        values = self.read(bodies.RecordSheetSerializer)
        data = values.pop("sheet")
        return self.answer(drafting.replace_sheet(by=request.user, record=self.get_object(), data=data, **values))

    @_step(bodies.RecordShapeSerializer)
    def shape(self, request: Any, pk: str) -> Response:
        """Add or remove a point, a channel, a standard and the like."""
        values = self.read(bodies.RecordShapeSerializer)
        with transaction.atomic():
            record = drafting.change_shape(by=request.user, record=self._draft_at(values.pop("version")), **values)
        return self.answer(record)

    @_step(None, status=202)
    def evaluate(self, request: Any, pk: str) -> Response:
        """Have a worker evaluate it. Read the record until its `state` is no longer `evaluating`."""
        return self.answer(evaluating.request_evaluation(by=request.user, record=self.get_object()), 202)

    @_step(bodies.RecordVersionSerializer)
    def submit(self, request: Any, pk: str) -> Response:
        """Freeze the evaluated record and hand it in for review."""
        return self._take(submitting.submit_record, bodies.RecordVersionSerializer)

    @_step(bodies.RecordCheckSerializer)
    def check(self, request: Any, pk: str) -> Response:
        """Check it, as a reviewer who entered none of its values."""
        return self._take(reviewing.check_record, bodies.RecordCheckSerializer)

    @_step(bodies.RecordReturnSerializer, url_path="return", url_name="return")
    def send_back(self, request: Any, pk: str) -> Response:
        """Return it to the technician."""
        return self._take(reviewing.return_record, bodies.RecordReturnSerializer)

    @_step(bodies.RecordApprovalSerializer, status=202)
    def approve(self, request: Any, pk: str) -> Response:
        """Approve it, and have a worker issue the certificate. Read the record until it has a `certificate`."""
        record, values = self.get_object(), self.read(bodies.RecordApprovalSerializer)
        rights.insist(rights.against_approving(request.user, record))
        confirmation = confirm_identity(request._request, values.pop("password"))
        reviewing.approve_record(by=request.user, record=record, confirmation=confirmation, **values)
        return self.answer(record, 202)

    @_step(bodies.RecordReasonSerializer)
    def abandon(self, request: Any, pk: str) -> Response:
        """Close a draft for good."""
        return self._take(starting.abandon_record, bodies.RecordReasonSerializer)

    @_step(None, status=202)
    def retry(self, request: Any, pk: str) -> Response:
        """Try again to issue a certificate that failed."""
        return self.answer(reviewing.retry_issuing(by=request.user, record=self.get_object()), 202)

    def _take(self, step: Callable[..., Record], body: Any) -> Response:
        return self.answer(step(by=self.request.user, record=self.get_object(), **self.read(body)))

    @extend_schema(responses=answers.RecordBudgetSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def budgets(self, request: Any, pk: str) -> Response:
        """The uncertainty budget of each result."""
        results = Worksheet.of(self.get_object()).results or ()
        return Response(answers.RecordBudgetSerializer(results, many=True).data)

    @extend_schema(responses=answers.RecordStepSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def history(self, request: Any, pk: str) -> Response:
        """Who did what, when and why, the oldest step first."""
        return Response(answers.RecordStepSerializer(self.get_object().trail.all(), many=True).data)

    @extend_schema(parameters=[OpenApiParameter("file", int, "path")], responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(detail=True, url_path="attachments/(?P<file>[0-9]{1,18})")
    def attachment(self, request: Any, pk: str, file: str) -> FileResponse:
        """An original file that readings were taken from."""
        found = get_object_or_404(self.get_object().attachments, pk=file)
        return serve_file(found.file, found.name)
