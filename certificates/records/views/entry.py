"""The entry page, and the one exchange through which its script saves, reshapes, evaluates and submits.

The script (static/records/entry.js) posts an `Exchange` whenever a cell is left or a button is pressed. Each answer
carries the whole state of the record, so the script works nothing out for itself.
"""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from pydantic import BaseModel, ValidationError

from certificates.records import advice, drafting, evaluating, reviewing, rights, states, submitting
from certificates.records.models import Record, State
from certificates.records.worksheet import Worksheet
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused, error_response
from lims.core.roles import Role
from lims.core.text.symbols import as_text

MOST_FINDINGS_LISTED = 30


class Exchange(BaseModel):
    """What the page sends. With no changes and no action it only asks how things stand."""

    # The id of the person for whom the page was drawn.
    user: int
    # The `Worksheet.shape` of the form on the page, and the version of the sheet that it shows.
    shape: str = ""
    version: int = 0
    reason: str = ""
    changes: dict[str, drafting.Typed] = {}
    # "evaluate", "submit", or an action of `drafting.change_shape` with its argument.
    action: str = ""
    argument: str = ""


def entry_page(request: SignedInRequest, record: Record) -> HttpResponse:
    """A draft as a form. It has no route of its own: `review.record_page` shows it to those who may type."""
    worksheet = Worksheet.live(record, editable=True)
    context = worksheet.context()
    context["state"] = _state(request, worksheet)
    context["source_advice"] = advice.advice_on_sources(record)
    return render(request, "pages/records/entry.html", context)


@allow(Role.TECHNICIAN)
@require_POST
def exchange(request: SignedInRequest, pk: int) -> HttpResponse:
    """Save the cells of an `Exchange`, then carry out its action.

    The JSON answer has the keys of `_state`, and the `conflicts` and `refused` cells of `drafting.Saved`. It has
    `errors` if the action was refused, and `sheet` if the form has to be drawn again. Once the record is no longer a
    draft it has only `next`, the address to go to.
    """
    record = get_object_or_404(Record.objects.visible_to(request.user), pk=pk)
    rights.insist(rights.against_entering(request.user, record.procedure_slug))
    try:
        asked = Exchange.model_validate_json(request.body)
    except ValidationError:
        return error_response(_("The page sent something unreadable. Reload it; your entries are kept."), status=400)
    if asked.user != request.user.pk:
        # Somebody else has signed in at this browser. The typed values are not theirs to save.
        return error_response(_("You are not signed in, or your sign-in has expired."), status=401)

    answer = _save_cells(request, record, asked)
    try:
        _carry_out(request, record, asked)
    except Refused as refusal:
        # The cells are saved by now, and the page has to learn that too.
        answer["errors"] = [{"path": refusal.path, "message": refusal.text}]

    record.refresh_from_db()
    if not record.editable:
        return JsonResponse({"next": record.get_absolute_url()})
    worksheet = Worksheet.live(record, editable=True)
    answer.update(_state(request, worksheet))
    if answer["shape"] != asked.shape:
        answer["sheet"] = render_to_string("pages/records/_sheet.html", worksheet.context(), request)
    return JsonResponse(answer)


def _save_cells(request: SignedInRequest, record: Record, asked: Exchange) -> dict[str, Any]:
    if not asked.changes:
        return {"conflicts": {}, "refused": {}}
    saved = drafting.type_cells(by=request.user, record=record, changes=asked.changes, reason=asked.reason)
    return {"conflicts": saved.conflicts, "refused": saved.refused}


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
    """All that the script shows. `texts`, `outputs` and `marks` are keyed by path."""
    return {
        "state": worksheet.record.state,
        "version": worksheet.record.version,
        "shape": worksheet.shape,
        "texts": worksheet.texts,
        "outputs": worksheet.outputs,
        "marks": _marks(worksheet),
        "departures": worksheet.departures,
        "parts": _parts(request, worksheet),
    }


def _marks(worksheet: Worksheet) -> dict[str, list[str]]:
    """The level and the words of each marked cell's finding."""
    # One finding can mark hundreds of cells, so each is translated once.
    words = {finding.message: as_text(finding.message) for finding in worksheet.findings}
    marks = {}
    for path, finding in worksheet.marks.items():
        marks[path] = [finding.level, words[finding.message]]
    return marks


def _parts(request: SignedInRequest, worksheet: Worksheet) -> dict[str, str]:
    """The HTML of the parts that change with every exchange, by the id of the element that holds each."""
    record = worksheet.record
    listed = worksheet.findings[:MOST_FINDINGS_LISTED]
    context = {
        "record": record,
        "worksheet": worksheet,
        "evaluating": record.state == State.EVALUATING,
        "failure": reviewing.failed_job(record),
        "findings": listed,
        "unlisted": len(worksheet.findings) - len(listed),
    }
    return {
        "entry-step": render_to_string("pages/records/_next_step.html", context, request),
        "entry-findings": render_to_string("pages/records/_entry_findings.html", context, request),
    }
