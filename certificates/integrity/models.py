"""The outcome of each check of the evidence."""

from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone

from lims.core.messages import Message


class Verification(models.Model):
    at = models.DateTimeField(default=timezone.now)
    records = models.PositiveIntegerField(default=0)
    certificates = models.PositiveIntegerField(default=0)
    # Both are lists of {"subject", "record", "message"}, the last a stored Message.
    faults = models.JSONField(default=list)
    differences = models.JSONField(default=list)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.at:%Y-%m-%d %H:%M}"

    def get_absolute_url(self) -> str:
        return reverse("integrity:verifications")

    def add_fault(self, subject: str, message: Message, *, record: int | None = None) -> None:
        self.faults.append({"subject": subject, "record": record, "message": message.to_json()})

    def add_difference(self, subject: str, message: Message, *, record: int) -> None:
        self.differences.append({"subject": subject, "record": record, "message": message.to_json()})

    def found_the_same_as(self, other: "Verification") -> bool:
        """Whether the findings agree, even if a release between the two checks reworded them."""
        return _read(self.faults) == _read(other.faults) and _read(self.differences) == _read(other.differences)


def _read(findings: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return [finding | {"message": Message.from_json(finding["message"])} for finding in findings]
