"""The entry page, and the one exchange through which its script saves, reshapes, evaluates and submits."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from pydantic import BaseModel, ValidationError

from certificates.records import drafting, evaluating, reviewing, rights, states, submitting
from certificates.records.models import Record, State
from certificates.records.worksheet import Worksheet
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused, error_response
from lims.core.roles import Role
from lims.core.text.symbols import as_text

MOST_FINDINGS_LISTED = 30


class Exchange(BaseModel):
    """What the page sends. With no changes and no action it only asks how things stand."""

    user: int
    shape: str = ""
    version: int = 0
    reason: str = ""
    changes: dict[str, drafting.Typed] = {}
    action: str = ""
    argument: str = ""


def entry_page(request: SignedInRequest, record: Record) -> HttpResponse:
    worksheet = Worksheet.live(record, editable=True)
    return render(request, "pages/records/entry.html", worksheet.context() | {"state": _state(request, worksheet)})


@allow(Role.TECHNICIAN)
@require_POST
def exchange(request: SignedInRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Record.objects.visible_to(request.user), pk=pk)
    rights.insist(rights.against_entering(request.user, record.procedure_slug))
    try:
        asked = Exchange.model_validate_json(request.body)
    except ValidationError:
        return error_response(_("The page sent something unreadable. Reload it; your entries are kept."), status=400)
    if asked.user != request.user.pk:
        # Somebody else has signed in at this browser. The typed values are not theirs to save.
        return error_response(_("You are not signed in, or your sign-in has expired."), status=401)
    answer: dict[str, Any] = {"conflicts": {}, "refused": {}}
    if asked.changes:
        saved = drafting.type_cells(by=request.user, record=record, changes=asked.changes, reason=asked.reason)
        answer = {"conflicts": saved.conflicts, "refused": saved.refused}
    try:
        _carry_out(request, record, asked)
    except Refused as refusal:
        # The cells are saved by now, and the page has to learn that too.
        answer["errors"] = [{"path": refusal.path, "message": refusal.text}]
    record.refresh_from_db()
    if not record.editable:
        return JsonResponse({"next": record.get_absolute_url()})
    worksheet = Worksheet.live(record, editable=True)
    answer |= _state(request, worksheet)
    if answer["shape"] != asked.shape:
        answer["sheet"] = render_to_string("pages/records/_sheet.html", worksheet.context(), request)
    return JsonResponse(answer)


def _carry_out(request: SignedInRequest, record: Record, asked: Exchange) -> None:
    if asked.action == "evaluate":
        evaluating.request_evaluation(by=request.user, record=record)
    elif asked.action == "submit":
        submitting.submit_record(by=request.user, record=record, version=asked.version)
        messages.success(request, _("Submitted for review."))
    elif asked.action:
        reason = states.clean_reason(asked.reason, required=False)
        drafting.change_shape(
            by=request.user, record=record, action=asked.action, argument=asked.argument, reason=reason
        )


def _state(request: SignedInRequest, worksheet: Worksheet) -> dict[str, Any]:
    record = worksheet.record
    context = {
        "record": record,
        "worksheet": worksheet,
        "evaluating": record.state == State.EVALUATING,
        "failure": reviewing.failed_job(record),
        "findings": worksheet.findings[:MOST_FINDINGS_LISTED],
        "unlisted": max(len(worksheet.findings) - MOST_FINDINGS_LISTED, 0),
    }
    words = {finding.message: as_text(finding.message) for finding in worksheet.findings}
    return {
        "state": record.state,
        "version": record.version,
        "shape": worksheet.shape,
        "texts": worksheet.texts,
        "outputs": worksheet.outputs,
        "marks": {path: [finding.level, words[finding.message]] for path, finding in worksheet.marks.items()},
        "departures": worksheet.departures,
        "parts": {
            "entry-step": render_to_string("pages/records/_next_step.html", context, request),
            "entry-findings": render_to_string("pages/records/_entry_findings.html", context, request),
        },
    }
