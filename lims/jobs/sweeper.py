"""The clock's work, every few seconds: rescue abandoned jobs, start scheduled ones, and wake idle queues.

`lims serve` and Celery beat both call `tick`. Any number of them may do so at once.
"""

import logging
from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone

from lims.core.messages import Message
from lims.jobs import broker, presence
from lims.jobs.dispatch import enqueue
from lims.jobs.job_kinds import kinds
from lims.jobs.models import Job, JobQuerySet, Schedule
from lims.jobs.runner import retry_or_fail

logger = logging.getLogger(__name__)


def tick() -> None:
    presence.announce(presence.SWEEPER)
    presence.forget_the_dead()
    rescue(Job.objects.filter(lease_until__lt=timezone.now()))
    start_scheduled(timezone.now())
    for queue in Job.objects.due().values_list("queue", flat=True).distinct():
        if not broker.wake(queue):
            break


def rescue(abandoned: JobQuerySet) -> None:
    """End the attempts of workers that are gone. They count, so a job that kills its worker is given up in the end."""
    for job in abandoned.filter(state=Job.State.RUNNING):
        logger.warning("The worker of %s has stopped.", job)
        retry_or_fail(job, Message("The worker stopped before the job was finished."))


def start_scheduled(now: datetime) -> None:
    last_started = dict(Schedule.objects.values_list("kind", "started_at"))
    for kind in kinds().values():
        if kind.every is None:
            continue
        period = _period_start(now, kind.every)
        if last_started.get(kind.name) == period:
            continue
        with transaction.atomic():
            schedule, first = Schedule.objects.get_or_create(kind=kind.name, defaults={"started_at": period})
            # Another machine's clock may be a period ahead. Any further, and it was set wrongly.
            due = Schedule.objects.filter(pk=schedule.pk).exclude(started_at__range=(period, period + kind.every))
            mine = first or due.update(started_at=period)
            if mine and not Job.objects.unfinished().filter(kind=kind.name).exists():
                enqueue(kind.name, subject="schedule")


def _period_start(now: datetime, every: timedelta) -> datetime:
    """Periods are counted from a Monday's midnight in the laboratory's time zone, so daily work runs at night."""
    origin = datetime(2024, 1, 1, tzinfo=timezone.get_default_timezone())
    return origin + (now.astimezone(origin.tzinfo) - origin) // every * every
