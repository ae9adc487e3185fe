"""What each person has been told."""

from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from lims.core.models import Visitor


class NoticeQuerySet(models.QuerySet["Notice"]):
    def visible_to(self, user: Visitor) -> Self:
        return self.filter(user=user) if user.is_authenticated else self.none()


class Notice(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, "notices")
    # Names the occasion, so that nobody is told of it twice.
    key = models.CharField(max_length=200)
    # A stored Message.
    message = models.JSONField()
    path = models.CharField(max_length=300)
    at = models.DateTimeField(default=timezone.now)
    read = models.BooleanField(default=False)
    awaits_mail = models.BooleanField(default=False)
    # The job that has taken it on.
    mail_job = models.BigIntegerField(null=True)

    objects = NoticeQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="told_once")]
        indexes = [models.Index(fields=["user", "read"], name="notice_unread")]

    def __str__(self) -> str:
        return self.key

    def get_absolute_url(self) -> str:
        return reverse("notices:notice", args=[self.pk])
