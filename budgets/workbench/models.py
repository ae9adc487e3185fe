"""Stored budgets, their Monte Carlo runs, versions of the procedures' templates, and software validations."""

from collections.abc import Mapping
from typing import Any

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
    def in_force(self, slug: str, *, shipped: Mapping[str, Any]) -> "BudgetTemplate":
        """The newest version. The first time that a template is needed, the shipped one is stored as version 1."""
        newest = self.filter(slug=slug).order_by("-version").first()
        return newest or self.get_or_create(slug=slug, version=1, defaults={"document": dict(shipped)})[0]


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
