"""What apps need in order to declare, start, follow and retry jobs."""

from lims.jobs.dispatch import enqueue, retry_job
from lims.jobs.job_kinds import JobFailed, job, scheduled
from lims.jobs.models import Job
from lims.jobs.queues import Queue
from lims.jobs.runner import run_pending

__all__ = ["Job", "JobFailed", "Queue", "enqueue", "job", "retry_job", "run_pending", "scheduled"]
