"""API tokens and request counts. Of a token only a hash is stored, so a copy of the database gives nobody access."""

from typing import Self

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lims.core.models import Visitor
from lims.core.roles import Role


class TokenQuerySet(models.QuerySet["ApiToken"]):
    def visible_to(self, user: Visitor) -> Self:
        if not user.is_authenticated:
            return self.none()
        return self.all() if user.has_role(Role.MANAGER) else self.filter(user=user)


class ApiToken(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "api_tokens")
    name = models.CharField(_("name"), max_length=100)
    sha256 = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    used_on = models.DateField(null=True)
    revoked_at = models.DateTimeField(null=True)

    objects = TokenQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name


class RequestCount(models.Model):
    """How often one address asked for a public page in one minute; see `lims.signin.visitors`."""

    visitor = models.CharField(max_length=100)
    minute = models.PositiveIntegerField()
    count = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["minute", "visitor"], name="visitor_counted_once")]

    def __str__(self) -> str:
        return f"{self.visitor}: {self.count}"
