"""A method with its draft, and its published versions."""

from typing import TYPE_CHECKING, Any, Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lims.core.models import RegisterQuerySet, Versioned

if TYPE_CHECKING:
    from certificates.procedures.method.definition import Method as Definition


class MethodQuerySet(RegisterQuerySet["Method"]):
    def in_use(self) -> Self:
        return self.filter(current__isnull=False, retired_at=None)


class Method(Versioned):
    """`version` counts the draft's edits. What records follow is the `current` publication."""

    slug = models.SlugField(_("identifier"), max_length=40, unique=True)
    # For lists: the current publication's, or the draft's until there is one.
    name = models.CharField(_("name"), max_length=200)
    name_en = models.CharField(max_length=200, blank=True)
    code = models.CharField(_("specification"), max_length=200, blank=True)
    draft = models.JSONField()
    current = models.OneToOneField("Publication", models.PROTECT, related_name="+", null=True)
    changed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+")
    changed_at = models.DateTimeField(_("last change"), default=timezone.now)
    retired_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", null=True)
    retired_at = models.DateTimeField(null=True)

    objects = MethodQuerySet.as_manager()

    class Meta:
        ordering = ["slug"]
        verbose_name = _("calibration method")
        verbose_name_plural = _("calibration methods")

    def __str__(self) -> str:
        return self.name or self.slug

    def get_absolute_url(self) -> str:
        return reverse("methods:method", args=[self.pk])

    @property
    def drafted(self) -> "Definition":
        return _parsed(self.draft)

    @property
    def state(self) -> str:
        return "retired" if self.retired_at else "published" if self.current_id else "draft"

    @property
    def has_changes(self) -> bool:
        """Whether the draft differs from what was last published."""
        if self.current is None:
            return True
        # Parsed, since the two may have been written by releases whose definitions have different fields.
        return self.drafted != self.current.as_draft


class Publication(models.Model):
    """One published version. It is never changed, and each record keeps a copy of the one that it follows."""

    method = models.ForeignKey(Method, models.PROTECT, "publications")
    number = models.PositiveIntegerField()
    definition = models.JSONField()
    note = models.CharField(max_length=500, blank=True)
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+")
    published_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["method", "number"], name="method_version_once")]

    def __str__(self) -> str:
        return f"{self.method.slug} v{self.number}"

    @property
    def as_draft(self) -> "Definition":
        """The definition without its number, to compare with a draft or a file."""
        return _parsed(self.definition | {"version": 0})


def _parsed(stored: dict[str, Any]) -> "Definition":
    from certificates.procedures.method.definition import Method as Definition

    return Definition.model_validate(stored)
