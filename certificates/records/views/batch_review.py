"""Batch review, of one run or of all that waits for a person, and its progress until the certificates are issued."""

import re
from collections.abc import Iterable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from certificates.records import batches, queues, reviewing
from certificates.records.models import Record, State
from certificates.runs.models import BathRun
from lims.accounts.confirming import confirm_identity
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.roles import Role
from lims.jobs.api import Job

_CHOICE = re.compile(r"([0-9]{1,9}):([0-9a-f]{64})")


@allow(Role.REVIEWER, Role.SIGNATORY)
def review(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    run = get_object_or_404(BathRun.objects.visible_to(request.user), pk=pk) if pk else None
    status = 200
    if request.method == "POST":
        try:
            return _decide(request)
        except Refused as refusal:
            messages.error(request, refusal.text)
            status = refusal.status
    waiting = queues.waiting_for(request.user)
    waiting = waiting.filter(in_run__run=run).order_by("pk") if run else waiting
    rows = batches.review_rows(request.user, waiting, one_run=bool(run))
    shared = {(each.label, each.old, each.new): each for row in rows for each in row.shared_corrections}
    context = {
        "run": run,
        "rows": rows,
        "unlisted": waiting.count() - len(rows),
        "doubtful": sum(bool(row.doubts) for row in rows),
        "shared_corrections": shared.values(),
        "may_check": any(row.may_check for row in rows),
        "may_approve": any(row.may_approve for row in rows),
        # After a refusal, the ticks stay as they were sent.
        "sent": request.POST.getlist("chosen") if request.method == "POST" else None,
    }
    return render(request, "pages/records/batch_review.html", context, status=status)


def _decide(request: SignedInRequest) -> HttpResponse:
    choices = filter(None, map(_CHOICE.fullmatch, request.POST.getlist("chosen")[: batches.MAX_BATCH]))
    snapshots = {int(choice[1]): choice[2] for choice in choices}
    records = list(Record.objects.visible_to(request.user).for_lists().filter(pk__in=snapshots).order_by("pk"))
    decision = request.POST.get("decision")
    if not records or decision not in ("check", "approve"):
        raise Refused(_("Tick at least one record."))
    confirmation = confirm_identity(request, request.POST.get("password", "")) if decision == "approve" else None
    refused = batches.decide_together(by=request.user, records=records, snapshots=snapshots, confirmation=confirmation)
    for record, why in refused.items():
        messages.error(request, f"{record}: {why}")
    done = ",".join(str(record.pk) for record in records if record not in refused)
    return redirect(f"{reverse('runs:review-progress')}?records={done}" if done else request.path)


def issuing_failures(records: Iterable[Record]) -> dict[int, str]:
    subjects = {record.subject: record.pk for record in records if record.state == State.ISSUING}
    jobs = Job.objects.filter(kind=reviewing.ISSUE_JOB, subject__in=subjects).order_by("pk")
    newest = {subjects[job.subject]: job for job in jobs}
    return {pk: job.error for pk, job in newest.items() if job.state == Job.State.FAILED}


@allow(Role.REVIEWER, Role.SIGNATORY)
def progress(request: SignedInRequest) -> HttpResponse:
    ids = re.findall(r"[0-9]{1,9}", request.GET.get("records", ""))[: batches.MAX_BATCH]
    records = list(Record.objects.visible_to(request.user).for_lists().filter(pk__in=ids).order_by("pk"))
    failures = issuing_failures(records)
    context = {
        "rows": [(record, failures.get(record.pk)) for record in records],
        "issued": sum(record.state == State.ISSUED for record in records),
        "checked": sum(record.state == State.CHECKED for record in records),
        "busy": any(record.state == State.ISSUING and record.pk not in failures for record in records),
    }
    return render(
        request, f"pages/records/{'_' if request.headers.get('HX-Request') else ''}batch_progress.html", context
    )
