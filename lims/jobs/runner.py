"""Running jobs: claiming one, keeping its lease, and recording how the attempt ended."""

import logging
import os
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from django.conf import settings
from django.db import Error, connection, transaction
from django.db.models import F
from django.utils import timezone

from lims.core.messages import Message
from lims.jobs.job_kinds import JobFailed, kinds
from lims.jobs.models import Job, JobQuerySet

logger = logging.getLogger(__name__)

MAX_ERROR_LENGTH = 500


def worker_name(pid: int) -> str:
    return f"{socket.gethostname()}:{pid}"


def run_next(queue: str) -> bool:
    """Run the oldest job that is due in a queue, and say whether there was one."""
    job = claim(Job.objects.due().filter(queue=queue))
    if job:
        run(job)
    return job is not None


def run_pending() -> int:
    """Run every waiting job in this process, with the jobs that they start and their retries. Counts the attempts."""
    attempts = 0
    while job := claim(Job.objects.filter(state=Job.State.QUEUED)):
        run(job)
        attempts += 1
    return attempts


def claim(waiting: JobQuerySet) -> Job | None:
    """Take the oldest of some queued jobs. Of several workers that try for one, the update lets one through."""
    while job := waiting.order_by("due_at", "pk").first():
        job.state, job.worker, job.started_at = Job.State.RUNNING, worker_name(os.getpid()), timezone.now()
        if waiting.filter(pk=job.pk, attempts=job.attempts).update(
            state=job.state,
            worker=job.worker,
            started_at=job.started_at,
            lease_until=_lease_end(),
            attempts=F("attempts") + 1,
            progress=0,
        ):
            job.attempts, job.progress = job.attempts + 1, 0
            return job
    return None


def run(job: Job) -> None:
    try:
        if job.kind not in kinds():
            raise JobFailed(Message("This version has no job called %(kind)s.", kind=job.kind))
        with _heartbeat(job):
            kinds()[job.kind].run(job)
    except JobFailed as failure:
        logger.warning("%s failed: %s", job, failure)
        fail(job, failure.message)
    except Exception as error:
        logger.exception("Attempt %d at %s failed.", job.attempts, job)
        if not connection.in_atomic_block:
            connection.close_if_unusable_or_obsolete()
        cause = f"{type(error).__name__}: {error}"[:MAX_ERROR_LENGTH]
        retry_or_fail(job, Message("The job met an unexpected error (%(cause)s).", cause=_storable(cause)))
    else:
        job.this_attempt().update(state=Job.State.DONE, progress=1, failure=None, finished_at=timezone.now())


def retry_or_fail(job: Job, reason: Message) -> None:
    """End an attempt that went wrong: queue the job again after a pause, unless its attempts are used up."""
    kind = kinds().get(job.kind)
    if kind is None or job.attempts >= kind.attempts:
        fail(job, reason)
        return
    delays = settings.JOB_RETRY_SECONDS
    delay = timedelta(seconds=delays[min(job.attempts, len(delays)) - 1])
    job.this_attempt().update(state=Job.State.QUEUED, failure=reason.to_json(), due_at=timezone.now() + delay)


@transaction.atomic
def fail(job: Job, reason: Message) -> None:
    if not job.this_attempt().update(state=Job.State.FAILED, failure=reason.to_json(), finished_at=timezone.now()):
        return
    job.refresh_from_db()
    kind = kinds().get(job.kind)
    if kind and kind.on_failure:
        try:
            with transaction.atomic():
                kind.on_failure(job)
        except Exception:
            logger.exception("The failure handler of %s failed too.", job)


def _storable(text: str) -> str:
    """PostgreSQL takes neither NUL nor half a surrogate pair, and an error may quote either."""
    return text.replace("\0", "\\x00").encode(errors="backslashreplace").decode()


def _lease_end() -> datetime:
    return timezone.now() + timedelta(seconds=settings.JOB_LEASE_SECONDS)


@contextmanager
def _heartbeat(job: Job) -> Iterator[None]:
    """Renew the lease for as long as the job runs, however long it goes without reporting."""
    ended = threading.Event()

    def beat() -> None:
        while not ended.wait(settings.JOB_LEASE_SECONDS / 4):
            try:
                job.this_attempt().update(lease_until=_lease_end())
            except Error as error:
                logger.warning("The lease of %s could not be renewed: %s", job, error)
            finally:
                connection.close()

    # Inside a caller's transaction, as when the demo is built, no other connection can see or renew the claim.
    if not connection.in_atomic_block:
        threading.Thread(target=beat, name="heartbeat", daemon=True).start()
    try:
        yield
    finally:
        ended.set()
