"""A record's page for everybody but its technician: what needs attention, the results, and the decision."""

from typing import Any

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from certificates.procedures.snapshot import Result
from certificates.records import reviewing, rights, starting, submitting
from certificates.records.advice import advice_on
from certificates.records.chart import error_charts
from certificates.records.models import IN_REVIEW, Record, State, Step
from certificates.records.register_changes import changes_since
from certificates.records.views.entry import entry_page
from certificates.records.worksheet import Worksheet
from lims.accounts.confirming import confirm_identity
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.files import serve_file
from lims.core.pages.charts import chart_response
from lims.core.roles import STAFF, Role


def _record(request: SignedInRequest, pk: int) -> Record:
    return get_object_or_404(Record.objects.visible_to(request.user), pk=pk)


def _worksheet(record: Record) -> Worksheet:
    return Worksheet.frozen(record, record.frozen) if record.frozen else Worksheet.live(record)


@allow(*STAFF)
def record_page(request: SignedInRequest, pk: int) -> HttpResponse:
    record = _record(request, pk)
    if record.editable and not rights.against_entering(request.user, record.procedure_slug):
        return entry_page(request, record)
    return _review_page(request, record)


def _review_page(request: SignedInRequest, record: Record, *, reason: str = "", status: int = 200) -> HttpResponse:
    worksheet = _worksheet(record)
    series: dict[str, list[Result]] = {}
    for result in worksheet.results or ():
        series.setdefault(result.series, []).append(result)
    failure, changes = reviewing.failed_job(record), changes_since(record)
    context = worksheet.context() | {
        "series": list(series.items()),
        "charts": error_charts(record.procedure, worksheet),
        "corrections": submitting.corrections_of(record),
        "last_return": record.trail.filter(step=Step.RETURNED).last() if record.state in IN_REVIEW else None,
        "outdated": changes.obstacles,
        "advice": changes.notes + advice_on(record),
        "failure": failure,
        "waiting": record.state == State.ISSUING and not failure,
        "reason": reason,
        **_decisions(request, record, failed=bool(failure)),
    }
    return render(request, "pages/records/review.html", context, status=status)


def _decisions(request: SignedInRequest, record: Record, *, failed: bool) -> dict[str, Any]:
    user = request.user
    if record.state not in IN_REVIEW:
        stuck = failed and record.state == State.ISSUING
        may_return = stuck and not rights.against_returning(user, record)
        return {"may_return": may_return, "may_retry": may_return or (stuck and user.has_role(Role.MANAGER))}
    against_approving = rights.against_approving(user, record)
    against_checking = rights.against_checking(user, record)
    may_check = record.state == State.SUBMITTED and not against_checking
    objection = against_approving if user.has_role(Role.SIGNATORY) else ""
    if user.has_role(Role.REVIEWER) and record.state == State.SUBMITTED:
        objection = against_checking
    return {
        "may_check": may_check,
        "may_approve": not against_approving,
        "may_return": not rights.against_returning(user, record),
        "objection": "" if may_check else objection,
    }


@allow(Role.REVIEWER, Role.SIGNATORY, Role.MANAGER)
@require_POST
def decide(request: SignedInRequest, pk: int) -> HttpResponse:
    record, user = _record(request, pk), request.user
    snapshot, reason = request.POST.get("snapshot", ""), request.POST.get("reason", "")
    try:
        match request.POST.get("decision"):
            case "check":
                reviewing.check_record(by=user, record=record, snapshot=snapshot)
                messages.success(request, _("Checked. It now waits for a signatory."))
            case "approve":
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
    except Refused as refusal:
        messages.error(request, refusal.text)
        return _review_page(request, _record(request, pk), reason=reason, status=refusal.status)
    return redirect(record)


@allow(Role.TECHNICIAN, Role.MANAGER)
@require_POST
def abandon(request: SignedInRequest, pk: int) -> HttpResponse:
    return redirect(
        starting.abandon_record(by=request.user, record=_record(request, pk), reason=request.POST.get("reason", ""))
    )


@allow(*STAFF)
def progress(request: SignedInRequest, pk: int) -> HttpResponse:
    """Polled while the certificate is being made; has the page reloaded when that ends, either way."""
    record = get_object_or_404(Record.objects.visible_to(request.user).for_lists(), pk=pk)
    waiting = record.state == State.ISSUING and not reviewing.failed_job(record)
    return HttpResponse(status=204, headers={} if waiting else {"HX-Refresh": "true"})


@allow(*STAFF)
def chart(request: SignedInRequest, pk: int, index: int) -> HttpResponse:
    record = _record(request, pk)
    charts = error_charts(record.procedure, _worksheet(record))
    if index >= len(charts):
        raise Http404
    return chart_response(charts[index].draw)


@allow(*STAFF)
def attachment(request: SignedInRequest, pk: int, attachment: int) -> FileResponse:
    found = get_object_or_404(_record(request, pk).attachments, pk=attachment)
    return serve_file(found.file, found.name)


@allow(*STAFF)
def budget(request: SignedInRequest, pk: int) -> HttpResponse:
    record = _record(request, pk)
    worksheet = _worksheet(record)
    result = next((each for each in worksheet.results or () if each.key == request.GET.get("result")), None)
    if result is None:
        raise Http404
    context = {"record": record, "result": result, "template": worksheet.bench.templates.get(result.template)}
    name = "_budget" if request.headers.get("HX-Request") else "budget"
    return render(request, f"pages/records/{name}.html", context)
