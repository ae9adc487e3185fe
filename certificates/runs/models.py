"""Bath runs with their loggers, uploaded exports, and what is remembered about a model's exports."""

from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from certificates.records.models import Record
from lims.core.messages import Message
from lims.core.models import RegisterQuerySet

USER = settings.AUTH_USER_MODEL
PROCEDURE = "jjf-1366"


class BathRun(models.Model):
    """Loggers that were in the bath together. Each has its own record; see `sharing` for what they have in common."""

    number = models.CharField(_("run number"), max_length=30, unique=True)
    shared = models.JSONField(default=dict)
    # Who last changed the shared part, and why. The other records are corrected in that person's name.
    changed_by = models.ForeignKey(USER, models.PROTECT, "+")
    reason = models.TextField(blank=True)
    contributors: "models.ManyToManyField[Any, Any]" = models.ManyToManyField(USER, "+")
    created_by = models.ForeignKey(USER, models.PROTECT, "+", verbose_name=_("started by"))
    created_at = models.DateTimeField(_("started at"), default=timezone.now)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("bath run")
        verbose_name_plural = _("bath runs")

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("runs:run", args=[self.pk])


class Logger(models.Model):
    """A record's place in a run."""

    record = models.OneToOneField(Record, models.PROTECT, related_name="in_run", primary_key=True)
    run = models.ForeignKey(BathRun, models.PROTECT, "loggers")
    # The shared part as this record has it. It differs from the run's until a correction has arrived.
    shared = models.JSONField()
    # A stored Message: what holds the record up.
    hindrance = models.JSONField(null=True)
    # Set from the request to submit until a worker has tried.
    submit_by = models.ForeignKey(USER, models.PROTECT, "+", null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.record)

    @property
    def subject(self) -> str:
        return f"logger:{self.pk}"

    @property
    def behind(self) -> bool:
        from certificates.runs import sharing  # brings in NumPy, which most commands do not need

        return not sharing.same(self.shared, self.run.shared)

    @property
    def problem(self) -> Message | None:
        return Message.from_json(self.hindrance) if self.hindrance else None


class Export(models.Model):
    """An uploaded file. One dropped into a run has no record until its logger is known."""

    class State(models.TextChoices):
        READING = "reading"
        ASKING = "asking"
        FAILED = "failed"
        READ = "read"

    run = models.ForeignKey(BathRun, models.PROTECT, "exports", null=True)
    record = models.ForeignKey(Record, models.PROTECT, "exports", null=True)
    file = models.FileField()
    name = models.CharField(max_length=200)
    sha256 = models.CharField(max_length=64)
    by = models.ForeignKey(USER, models.PROTECT, "+")
    at = models.DateTimeField(default=timezone.now)
    state = models.CharField(max_length=10, choices=State, default=State.READING)
    # Counts requests to read, so that the outcome of an overtaken one is dropped.
    reading = models.PositiveIntegerField(default=0)
    answers = models.JSONField(default=dict)
    # The technician's own `traces.Mapping` and `filling.feeds_of`, where they corrected them.
    mapping = models.JSONField(null=True)
    feeds = models.JSONField(null=True)
    # An `outcomes.Outcome`, and the readings in a form that loads quickly.
    outcome = models.JSONField(default=dict)
    arrays = models.FileField(blank=True)
    # The cells that it filled, what that rested on (`filling.basis_of`), and stored Messages for the reviewer.
    filled = models.JSONField(default=dict)
    basis = models.CharField(max_length=64, blank=True)
    doubts = models.JSONField(default=list)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("runs:export", args=[self.pk])

    @property
    def subject(self) -> str:
        return f"export:{self.pk}"

    @property
    def problem(self) -> Message | None:
        """The question, or why the file cannot be read."""
        return Message.from_json(self.outcome["problem"]) if self.outcome.get("problem") else None


class RememberedMapping(models.Model):
    """How the last export that a technician confirmed for this model was read."""

    model = models.OneToOneField("customers.InstrumentModel", models.CASCADE, related_name="+", primary_key=True)
    mapping = models.JSONField()
    # The file's channel for each of the record's, by name.
    feeds = models.JSONField()

    def __str__(self) -> str:
        return str(self.model)
