"""Asking a worker to bring a run's loggers up to date."""

from django.db.models import QuerySet

from certificates.records.models import EDITABLE
from certificates.runs.models import Logger
from lims.jobs.api import Job, enqueue

ADVANCE_JOB = "runs.advance"


def wake(loggers: QuerySet[Logger]) -> None:
    """Call it in the transaction of the change. A job that still waits is held until then, and serves for it too."""
    subjects = {each.subject: each.pk for each in loggers.filter(record__state__in=EDITABLE).only("pk", "run")}
    waiting = Job.objects.filter(kind=ADVANCE_JOB, state=Job.State.QUEUED, subject__in=subjects).order_by("pk")
    served = set(waiting.select_for_update().values_list("subject", flat=True))
    for subject, pk in subjects.items():
        if subject not in served:
            enqueue(ADVANCE_JOB, subject=subject, logger=pk)
