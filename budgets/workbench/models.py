"""Versions of the budget templates that procedures fill in."""

from collections.abc import Mapping
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone

from lims.core.models import RegisterQuerySet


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
