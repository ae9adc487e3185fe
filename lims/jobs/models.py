"""The job table, when each scheduled job was last started, and which workers are alive."""

from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lims.core.messages import Message
from lims.jobs.queues import Queue


class JobQuerySet(models.QuerySet["Job"]):
    def due(self) -> Self:
        return self.filter(state=Job.State.QUEUED, due_at__lte=timezone.now())

    def unfinished(self) -> Self:
        return self.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING])

    def latest_for(self, subject: str, kind: str | None = None) -> "Job | None":
        """The newest job about a subject, which is the one that its page shows."""
        jobs = self.filter(subject=subject)
        return (jobs.filter(kind=kind) if kind else jobs).order_by("pk").last()


class Job(models.Model):
    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting for a worker")
        RUNNING = "running", _("Being worked on")
        DONE = "done", _("Job finished")
        FAILED = "failed", _("Job failed")

    kind = models.CharField(max_length=200)
    subject = models.CharField(max_length=200, db_index=True)
    arguments = models.JSONField(default=dict)
    queue = models.CharField(max_length=20, default=Queue.DEFAULT.value)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    attempts = models.PositiveSmallIntegerField(default=0)
    progress = models.FloatField(default=0)
    # A stored Message; `error` reads it.
    failure = models.JSONField(null=True)
    worker = models.CharField(max_length=300, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(null=True)
    lease_until = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    objects = JobQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["state", "queue", "due_at"], name="job_waiting")]

    def __str__(self) -> str:
        return f"job {self.pk} ({self.kind}, {self.subject})"

    @property
    def error(self) -> str:
        """Why the last attempt failed, in the reader's language."""
        return Message.from_json(self.failure).translated(gettext) if self.failure else ""

    @property
    def finished(self) -> bool:
        return self.state in (self.State.DONE, self.State.FAILED)

    def this_attempt(self) -> JobQuerySet:
        """The job's row, unless this attempt has since been given up. Every write by a worker goes through it."""
        return Job.objects.filter(pk=self.pk, state=self.State.RUNNING, worker=self.worker, started_at=self.started_at)

    def report(self, progress: float) -> None:
        """Say how far the work has come, from 0 to 1. Cheap enough for a loop: only whole percents are written."""
        progress = round(min(max(float(progress), 0), 1), 2)
        if progress != self.progress:
            self.progress = progress
            self.this_attempt().update(progress=progress)


class Schedule(models.Model):
    kind = models.CharField(max_length=200, unique=True)
    started_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.kind


class Presence(models.Model):
    """When a worker, or the sweeper, last gave a sign of life; see `lims.jobs.presence`."""

    name = models.CharField(max_length=300, unique=True)
    queues = models.JSONField(default=list)
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
