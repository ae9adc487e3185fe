"""A record's page for everybody but its technician: what needs attention, the results, and the decision.

`doubts` says what needs attention, and `reviewing` carries the decision out. The smaller views at the end serve parts
of the page: its charts, budgets and attached files.
"""

from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from certificates.procedures.outcomes import Result, by_series
from certificates.records import reviewing, rights, starting
from certificates.records.chart import error_charts
from certificates.records.doubts import Doubt, Kind, casts_doubt, doubts_of, is_outdated
from certificates.records.models import IN_REVIEW, Record, State
from certificates.records.views.entry import entry_page
from certificates.records.worksheet import Worksheet
from lims.accounts.confirming import confirm_identity
from lims.accounts.models import User
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.files import serve_file
from lims.core.pages.charts import chart_response
from lims.core.roles import STAFF, Role


@dataclass
class Decisions:
    """The buttons that a person gets."""

    may_check: bool = False
    may_approve: bool = False
    may_return: bool = False
    may_retry: bool = False
    # Why a reviewer or a signatory lacks the button that they would expect.
    objection: str = ""


def _record(request: SignedInRequest, pk: int) -> Record:
    return get_object_or_404(Record.objects.visible_to(request.user), pk=pk)


@allow(*STAFF)
def record_page(request: SignedInRequest, pk: int) -> HttpResponse:
    """A draft is a form for those who may type in it. In every other case the record is shown as text."""
    record = _record(request, pk)
    if record.editable and not rights.against_entering(request.user, record.procedure_slug):
        return entry_page(request, record)
    return _review_page(request, record)


def _review_page(request: SignedInRequest, record: Record, *, reason: str = "", status: int = 200) -> HttpResponse:
    """`reason` is what was typed for a return that has been refused."""
    worksheet = Worksheet.of(record)
    failure = reviewing.failed_job(record)
    doubts = doubts_of(record, worksheet)
    decisions = _decisions(request.user, record, failed=failure is not None)
    outdated = is_outdated(doubts)
    if outdated:
        # Both would be refused, the first only after the password had been typed.
        decisions.may_approve = False
        decisions.may_retry = False
    context = {
        **worksheet.context(),
        **_placed(doubts),
        **vars(decisions),
        "outdated": outdated,
        "remarks": [finding for finding in worksheet.findings if not casts_doubt(finding)],
        "series": by_series(worksheet.outcomes or ()),
        "charts": error_charts(record.procedure, worksheet),
        "failure": failure,
        "waiting": record.state == State.ISSUING and not failure,
        "reason": reason,
    }
    return render(request, "pages/records/review.html", context, status=status)


def _placed(doubts: list[Doubt]) -> dict[str, Any]:
    """Each doubt goes to one place: a notice at the top, the table of corrections, or the list."""
    notices, corrections, listed = [], [], []
    for doubt in doubts:
        if doubt.kind in (Kind.AMENDMENT, Kind.RETURNED):
            notices.append(doubt)
        elif doubt.kind == Kind.CORRECTION:
            corrections.append(doubt.correction)
        else:
            listed.append(doubt)
    return {"notices": notices, "corrections": corrections, "doubts": listed}


def _decisions(user: User, record: Record, *, failed: bool) -> Decisions:
    if record.state in IN_REVIEW:
        return _decisions_in_review(user, record)
    if record.state == State.ISSUING and failed:
        may_return = not rights.against_returning(user, record)
        return Decisions(may_return=may_return, may_retry=may_return or user.has_role(Role.MANAGER))
    return Decisions()


def _decisions_in_review(user: User, record: Record) -> Decisions:
    is_unchecked = record.state == State.SUBMITTED
    against_checking = rights.against_checking(user, record)
    against_approving = rights.against_approving(user, record)
    objection = ""
    if is_unchecked and user.has_role(Role.REVIEWER):
        objection = against_checking
    elif user.has_role(Role.SIGNATORY):
        objection = against_approving
    return Decisions(
        may_check=is_unchecked and not against_checking,
        may_approve=not against_approving,
        may_return=not rights.against_returning(user, record),
        objection=objection,
    )


@allow(Role.REVIEWER, Role.SIGNATORY, Role.MANAGER)
@require_POST
def decide(request: SignedInRequest, pk: int) -> HttpResponse:
    """Check, approve, return or retry, as the form's `decision` says. A refusal shows the page again, with why."""
    record = _record(request, pk)
    reason = request.POST.get("reason", "")
    try:
        _carry_out(request, record, reason)
    except Refused as refusal:
        messages.error(request, refusal.text)
        # Fetched again, since somebody else's step may be why it was refused.
        return _review_page(request, _record(request, pk), reason=reason, status=refusal.status)
    return redirect(record)


def _carry_out(request: SignedInRequest, record: Record, reason: str) -> None:
    user = request.user
    snapshot = request.POST.get("snapshot", "")
    match request.POST.get("decision"):
        case "check":
            reviewing.check_record(by=user, record=record, snapshot=snapshot)
            messages.success(request, _("Checked. It now waits for a signatory."))
        case "approve":
            # Asked first, so that no attempt at the password is spent by somebody who could not approve anyway.
            rights.insist(rights.against_approving(user, record))
            confirmation = confirm_identity(request, request.POST.get("password", ""))
            reviewing.approve_record(by=user, record=record, snapshot=snapshot, confirmation=confirmation)
        case "return":
            reviewing.return_record(by=user, record=record, snapshot=snapshot, reason=reason)
            messages.success(request, _("Returned to the technician."))
        case "retry":
            reviewing.retry_issuing(by=user, record=record)
        case _:
            raise Refused(_("Choose what to do with the record."))


@allow(Role.TECHNICIAN, Role.MANAGER)
@require_POST
def abandon(request: SignedInRequest, pk: int) -> HttpResponse:
    record = _record(request, pk)
    starting.abandon_record(by=request.user, record=record, reason=request.POST.get("reason", ""))
    return redirect(record)


@allow(*STAFF)
def progress(request: SignedInRequest, pk: int) -> HttpResponse:
    """Polled while the certificate is being made; has the page reloaded when that ends, either way."""
    record = get_object_or_404(Record.objects.visible_to(request.user).for_lists(), pk=pk)
    if record.state == State.ISSUING and not reviewing.failed_job(record):
        return HttpResponse(status=204)
    return HttpResponse(status=204, headers={"HX-Refresh": "true"})


@allow(*STAFF)
def chart(request: SignedInRequest, pk: int, index: int) -> HttpResponse:
    record = _record(request, pk)
    charts = error_charts(record.procedure, Worksheet.of(record))
    if index >= len(charts):
        raise Http404
    return chart_response(charts[index].draw)


@allow(*STAFF)
def attachment(request: SignedInRequest, pk: int, attachment: int) -> FileResponse:
    found = get_object_or_404(_record(request, pk).attachments, pk=attachment)
    return serve_file(found.file, found.name)


@allow(*STAFF)
def budget(request: SignedInRequest, pk: int) -> HttpResponse:
    """The budget of the `result` with that key, for the page's dialog or as a page of its own."""
    record = _record(request, pk)
    worksheet = Worksheet.of(record)
    result = _result_or_404(worksheet, request.GET.get("result", ""))
    context = {"record": record, "result": result, "template": worksheet.bench.templates.get(result.template)}
    if request.headers.get("HX-Request"):
        return render(request, "pages/records/_budget.html", context)
    return render(request, "pages/records/budget.html", context)


def _result_or_404(worksheet: Worksheet, key: str) -> Result:
    for result in worksheet.results or ():
        if result.key == key:
            return result
    raise Http404
