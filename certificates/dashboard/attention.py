"""Home-page panels of what is late, about to expire, or has failed."""

from datetime import timedelta
from typing import Any

from django.db.models import Exists, OuterRef
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.views.decorators.http import require_POST

from certificates.records.models import ISSUE_JOB, Record, State
from certificates.standard_checks.due import pressing
from lims.core.access import SignedInRequest, allow
from lims.core.roles import Role
from lims.customers.models import Order, OrderItem
from lims.jobs.api import Job, retry_job
from lims.standards.models import Standard

MOST_LISTED = 10
FAILURES_SHOWN_FOR = timedelta(days=30)


def late_orders(request: SignedInRequest) -> dict[str, Any]:
    """Past their date, with an instrument that is still here."""
    still_here = OrderItem.objects.filter(returned_on=None).values("order")
    orders = Order.objects.visible_to(request.user).filter(pk__in=still_here, due_on__lt=timezone.localdate())
    return {"orders": orders.select_related("customer").order_by("due_on")[:MOST_LISTED]}


def expiring_standards(request: SignedInRequest) -> dict[str, Any]:
    return {"dates": pressing(Standard.objects.visible_to(request.user))[:MOST_LISTED]}


def failed_jobs(request: SignedInRequest) -> dict[str, Any] | None:
    """A certificate that could not be issued is listed until somebody acts, and is dealt with on its record's page."""
    later = Job.objects.filter(kind=OuterRef("kind"), subject=OuterRef("subject"), pk__gt=OuterRef("pk"))
    failed = Job.objects.filter(~Exists(later), state=Job.State.FAILED).order_by("-pk")
    issuing = {record.subject: record for record in Record.objects.filter(state=State.ISSUING).for_lists()}
    rows: list[tuple[Job, Record | None]] = [
        (job, issuing[job.subject]) for job in failed.filter(kind=ISSUE_JOB, subject__in=issuing)
    ]
    if request.user.has_role(Role.MANAGER):
        recent = failed.filter(finished_at__gt=timezone.now() - FAILURES_SHOWN_FOR)
        rows += [(job, None) for job in recent.exclude(subject__startswith="record:")[:MOST_LISTED]]
    return {"failures": rows} if rows else None


@allow(Role.MANAGER)
@require_POST
def retry(request: SignedInRequest, pk: int) -> HttpResponse:
    retry_job(get_object_or_404(Job.objects.exclude(subject__startswith="record:"), pk=pk))
    return redirect("core:home")
