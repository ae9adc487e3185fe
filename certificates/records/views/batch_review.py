"""Batch review of the records that wait for a person, and its progress until the certificates are issued."""

import re
from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from certificates.procedures.snapshot import Correction
from certificates.records import batches, queues, reviewing
from certificates.records.models import Record, State
from lims.accounts.confirming import confirm_identity
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.roles import Role

# A `batches.Row.choice`.
_CHOICE = re.compile(r"(?P<id>[0-9]{1,9}):(?P<snapshot>[0-9a-f]{64})")


@allow(Role.REVIEWER, Role.SIGNATORY)
def review(request: SignedInRequest) -> HttpResponse:
    return batch_page(request, queues.waiting_for(request.user))


def batch_page(
    request: SignedInRequest,
    waiting: QuerySet[Record],
    *,
    is_shared: batches.IsShared | None = None,
    template: str = "pages/records/batch_review.html",
    extra_context: Mapping[str, Any] | None = None,
) -> HttpResponse:
    """The table of the `waiting` records, which also takes the decision on those that were ticked.

    Another app can show a batch of its own with it, in a `template` that extends the usual one.
    """
    status = 200
    sent = None
    if request.method == "POST":
        try:
            return _decide(request)
        except Refused as refusal:
            messages.error(request, refusal.text)
            status = refusal.status
            # The ticks stay as they were sent.
            sent = request.POST.getlist("chosen")

    rows = batches.review_rows(request.user, waiting, is_shared=is_shared)
    context = {
        "rows": rows,
        "unlisted": waiting.count() - len(rows),
        "doubtful": sum(row.doubtful for row in rows),
        "shared_corrections": _shared_corrections(rows),
        "may_check": any(row.may_check for row in rows),
        "may_approve": any(row.may_approve for row in rows),
        "sent": sent,
    }
    context.update(extra_context or {})
    return render(request, template, context, status=status)


def _shared_corrections(rows: list[batches.Row]) -> list[Correction]:
    """Each record has its own copy of such a correction. One of each is enough."""
    distinct = {}
    for row in rows:
        for correction in row.shared_corrections:
            distinct[correction.label, correction.old, correction.new] = correction
    return list(distinct.values())


def _decide(request: SignedInRequest) -> HttpResponse:
    snapshots = _ticked(request)
    records = _visible(request, list(snapshots))
    decision = request.POST.get("decision")
    if not records or decision not in ("check", "approve"):
        raise Refused(_("Tick at least one record."))
    confirmation = None
    if decision == "approve":
        confirmation = confirm_identity(request, request.POST.get("password", ""))

    refused = batches.decide_together(by=request.user, records=records, snapshots=snapshots, confirmation=confirmation)
    for record, why in refused.items():
        messages.error(request, f"{record}: {why}")
    decided = [str(record.pk) for record in records if record not in refused]
    if not decided:
        return redirect(request.path)
    return redirect(f"{reverse('records:batch-progress')}?records={','.join(decided)}")


def _ticked(request: SignedInRequest) -> dict[int, str]:
    """The snapshot that each ticked row showed, by the record's id."""
    snapshots = {}
    for text in request.POST.getlist("chosen")[: batches.MAX_BATCH]:
        choice = _CHOICE.fullmatch(text)
        if choice:
            snapshots[int(choice["id"])] = choice["snapshot"]
    return snapshots


def _visible(request: SignedInRequest, ids: list[int]) -> list[Record]:
    return list(Record.objects.visible_to(request.user).for_lists().filter(pk__in=ids).order_by("pk"))


@allow(Role.REVIEWER, Role.SIGNATORY)
def progress(request: SignedInRequest) -> HttpResponse:
    """How the `records` of a batch stand. The page asks for its table again while any is being issued."""
    ids = [int(digits) for digits in re.findall(r"[0-9]{1,9}", request.GET.get("records", ""))]
    records = _visible(request, ids[: batches.MAX_BATCH])
    failures = reviewing.issuing_failures(records)
    context = {
        "rows": [(record, failures.get(record.pk)) for record in records],
        "issued": sum(record.state == State.ISSUED for record in records),
        "checked": sum(record.state == State.CHECKED for record in records),
        "busy": any(record.state == State.ISSUING and record.pk not in failures for record in records),
    }
    if request.headers.get("HX-Request"):
        return render(request, "pages/records/_batch_progress.html", context)
    return render(request, "pages/records/batch_progress.html", context)
