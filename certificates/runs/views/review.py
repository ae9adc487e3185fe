"""Batch review of one run's records."""

from django.http import HttpResponse

from certificates.records import queues
from certificates.records.views.batch_review import batch_page
from certificates.runs import sharing
from certificates.runs.views.runs import get_run
from lims.core.access import SignedInRequest, allow
from lims.core.roles import Role


@allow(Role.REVIEWER, Role.SIGNATORY)
def review(request: SignedInRequest, pk: int) -> HttpResponse:
    run = get_run(request, pk)
    waiting = queues.waiting_for(request.user).filter(in_run__run=run).order_by("pk")
    return batch_page(
        request, waiting, is_shared=sharing.is_shared, template="pages/runs/review.html", extra_context={"run": run}
    )
