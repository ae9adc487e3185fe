"""Stored budgets, their Monte Carlo runs, the templates' versions and shipments, and software validations."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lims.core.models import Registered, RegisterQuerySet, upload_path
from lims.core.roles import STAFF
from lims.jobs.models import Job


class Budget(Registered):
    """A budget document, which may be unfinished. Change it through `saving` only."""

    format = models.PositiveSmallIntegerField(default=1, editable=False)
    document = models.JSONField(blank=True)
    # These two follow from the document, for lists and searches. An unfinished budget has no statement.
    title = models.CharField(_("title"), max_length=200, blank=True)
    statement = models.TextField(_("measurement result"), blank=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("author"))
    changed_at = models.DateTimeField(_("last change"), default=timezone.now)

    editors = STAFF
    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["-changed_at", "-pk"]
        verbose_name = _("uncertainty budget")
        verbose_name_plural = _("uncertainty budgets")

    def __str__(self) -> str:
        return self.title or str(_("Untitled budget"))

    def get_absolute_url(self) -> str:
        return reverse("workbench:budget", args=[self.pk])


class Simulation(models.Model):
    """A Monte Carlo run. It follows from the document and its seed, so all budgets with one `fingerprint` share it."""

    fingerprint = models.CharField(max_length=64, unique=True)
    document = models.JSONField()
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+")
    # The result's `monte_carlo`, and the run's own warnings as stored messages.
    outcome = models.JSONField(null=True)
    warnings = models.JSONField(default=list)

    objects = RegisterQuerySet.as_manager()

    def __str__(self) -> str:
        return f"simulation:{self.pk}"

    @property
    def job(self) -> Job | None:
        return Job.objects.latest_for(str(self))

    @property
    def pending(self) -> bool:
        return self.outcome is None and Job.objects.unfinished().filter(subject=str(self)).exists()


class Validation(models.Model):
    """One run of the worked examples on this installation, with its report. Never changed."""

    software = models.CharField(_("software version"), max_length=50)
    run_at = models.DateTimeField(default=timezone.now)
    # Nobody, when it was run from the command line.
    run_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True)
    cases = models.PositiveSmallIntegerField()
    failures = models.PositiveSmallIntegerField()
    report = models.FileField(upload_to=upload_path)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"validation-{self.software}-{timezone.localtime(self.run_at):%Y%m%d-%H%M%S}"


class TemplateQuerySet(RegisterQuerySet["BudgetTemplate"]):
    def newest(self, slug: str) -> "BudgetTemplate":
        """For the version to evaluate with, ask `shipments.version_in_force`, which first takes in any correction."""
        return self.filter(slug=slug).latest("version")


class BudgetTemplate(models.Model):
    """One published version. It is never changed: records name the version that they used."""

    slug = models.SlugField(max_length=100)
    version = models.PositiveIntegerField()
    format = models.PositiveSmallIntegerField(default=1)
    document = models.JSONField()
    note = models.TextField(blank=True)
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True)
    published_at = models.DateTimeField(default=timezone.now)

    objects = TemplateQuerySet.as_manager()

    class Meta:
        ordering = ["slug", "-version"]
        constraints = [models.UniqueConstraint(fields=["slug", "version"], name="template_version_once")]

    def __str__(self) -> str:
        return f"{self.slug} v{self.version}"


class Shipment(models.Model):
    """A document that the software brought for a template, and what became of it. Only `shipments` changes it."""

    slug = models.SlugField(max_length=100)
    # Counts this laboratory's shipments of the template. The first is always its version 1.
    number = models.PositiveIntegerField()
    # How many corrections the software listed for the template by then.
    revision = models.PositiveIntegerField(default=0)
    software = models.CharField(max_length=50)
    document = models.JSONField()
    # Stored Messages: what was corrected since the last shipment that became a version.
    corrections = models.JSONField(default=list)
    arrived_at = models.DateTimeField(default=timezone.now)
    became = models.OneToOneField(BudgetTemplate, models.PROTECT, related_name="shipment", null=True)
    declined_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True)
    declined_at = models.DateTimeField(null=True)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["slug", "number"]
        constraints = [models.UniqueConstraint(fields=["slug", "number"], name="template_shipped_once")]

    def __str__(self) -> str:
        return f"{self.slug} of {self.software}"

    @property
    def is_correction(self) -> bool:
        return self.number > 1
