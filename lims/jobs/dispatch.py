"""Putting jobs in the queue."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from lims.jobs import broker
from lims.jobs.job_kinds import kinds
from lims.jobs.models import Job


def enqueue(kind: str, /, *, subject: str, **arguments: Any) -> Job:
    """Write a job in the caller's transaction; the workers hear of it on commit. Arguments are stored as JSON."""
    if kind not in kinds():
        raise LookupError(f"No tasks module declares the job {kind}.")
    job = Job.objects.create(kind=kind, subject=subject, arguments=arguments, queue=kinds()[kind].queue.value)
    transaction.on_commit(lambda: broker.wake_soon(job.queue), robust=True)
    return job


def retry_job(job: Job) -> bool:
    """Give a failed job a fresh set of attempts, and say whether it had failed. The caller checks permission."""
    retried = Job.objects.filter(pk=job.pk, state=Job.State.FAILED).update(
        state=Job.State.QUEUED, attempts=0, progress=0, failure=None, due_at=timezone.now(), finished_at=None
    )
    if retried:
        transaction.on_commit(lambda: broker.wake_soon(job.queue), robust=True)
    job.refresh_from_db()
    return bool(retried)
