"""A file between its dry run and its import."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone


class Upload(models.Model):
    """Only its owner sees it. It goes once it is imported, or with the first upload a day later."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, "+")
    register = models.CharField(max_length=30)
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    # Whether rows that differ from the register change it.
    update = models.BooleanField(default=False)
    # To the reader's questions, by key.
    answers = models.JSONField(default=dict)
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse(f"imports:{self.register}-check", args=[self.pk])
