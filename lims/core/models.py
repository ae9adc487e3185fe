"""What every register's rows share: a version, a history, and numbers without gaps."""

from pathlib import PurePath
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeAlias, TypeVar
from uuid import uuid4

from django.conf import settings
from django.db import models, transaction
from django.utils import timezone
from simple_history.models import HistoricalRecords

from lims.core.roles import Role

if TYPE_CHECKING:
    from django.contrib.auth.models import AnonymousUser

    from lims.accounts.models import User

# `accounts` stands on `core`, so the rest of `core` names its User by these, and only in annotations.
SignedIn: TypeAlias = "User"
Visitor: TypeAlias = "User | AnonymousUser"
Row = TypeVar("Row", bound=models.Model)


class RegisterQuerySet(models.QuerySet[Row]):
    """Staff see every row. A portal user sees the rows that `customer_path` ties to their organisation, if any."""

    customer_path: str | None = None

    def visible_to(self, user: Visitor) -> Self:
        if not user.is_authenticated or not user.is_active:
            return self.none()
        if user.is_laboratory_staff:
            return self.all()
        if self.customer_path and user.is_portal_user:
            return self.filter(**{self.customer_path: user.customer_id})
        return self.none()


class CountOf(models.Subquery):
    """Counts related rows for the rows on a page. `Count` would group the whole table before it took the page."""

    template = "(SELECT COUNT(*) FROM (%(subquery)s) counted)"

    def __init__(self, rows: models.QuerySet) -> None:
        super().__init__(rows.order_by().values("pk"), output_field=models.IntegerField())


class Versioned(models.Model):
    """A row whose edits name the version that they started from; see `lims.core.registers.edits`."""

    version = models.PositiveIntegerField(default=1, editable=False)

    # The roles that `save_row` lets through.
    editors: ClassVar[tuple[str, ...]] = (Role.MANAGER,)

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        # A save of named fields is bookkeeping, such as the time of a sign-in, and makes no open form stale.
        if not self._state.adding and kwargs.get("update_fields") is None:
            self.version += 1
        super().save(*args, **kwargs)


class Registered(Versioned):
    """A versioned row that keeps every earlier state, with who changed it and when."""

    history = HistoricalRecords(inherit=True, excluded_fields=["version"])

    class Meta:
        abstract = True


class Counter(models.Model):
    """The last number given out in a series."""

    series = models.CharField(max_length=200, primary_key=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.series}: {self.last}"

    @classmethod
    def take(cls, series: str) -> int:
        """The next number. Call it inside the transaction that uses it, so that a rollback leaves no gap."""
        with transaction.atomic():
            cls.objects.get_or_create(series=series)
            cls.objects.filter(series=series).update(last=models.F("last") + 1)
            return cls.objects.get(series=series).last


class IdempotencyKey(models.Model):
    """The answer to an API request, kept for its retries; see `lims.core.rest.idempotency`."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, "+")
    key = models.CharField(max_length=200)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(default=0)
    answer = models.TextField(blank=True)
    at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="idempotency_key_once")]

    def __str__(self) -> str:
        return self.key


def upload_path(row: models.Model, filename: str) -> str:
    """A fresh name for every upload. Snapshots name files, so none is ever overwritten or deleted."""
    return f"{row._meta.model_name}/{uuid4().hex}{PurePath(filename).suffix.lower()}"
