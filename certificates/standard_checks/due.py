"""What falls due for each standard: its recalibration, its checks and its repeatability tests."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from certificates.standard_checks.models import Plan, Task
from lims.accounts.models import User
from lims.core.messages import Message
from lims.core.roles import Role
from lims.core.text.labels import Text
from lims.notices.telling import notify
from lims.standards.models import Standard
from lims.standards.status import NOTICE, STATUSES, with_status

RECALIBRATION = "recalibration"
TASKS: dict[str, Text] = {RECALIBRATION: _("Recalibration"), **dict(Task.choices)}
STATES: dict[str, tuple[Text, str]] = {
    "overdue": (_("Past due"), "danger"),
    "soon": (_("Due soon"), "warning"),
    "later": (_("Not due yet"), "success"),
    "out": STATUSES["out"],
}
PRESSING = ("overdue", "soon")
# With the usual notice, a monthly check would always be due.
SHORT_NOTICE, SHORT_MONTHS = timedelta(days=7), 3
_OF_STATUS = {"expired": "overdue", "expiring": "soon", "valid": "later", "out": "out"}


@dataclass(frozen=True)
class Due:
    standard: Standard
    # None for the recalibration.
    plan: Plan | None
    # None for a standard that has never had a certificate in force.
    due_on: date | None
    state: str

    @property
    def task(self) -> str:
        return self.plan.task if self.plan else RECALIBRATION

    @property
    def label(self) -> Text:
        return TASKS[self.task]

    @property
    def badge(self) -> tuple[Text, str]:
        return STATES[self.state]

    def get_absolute_url(self) -> str:
        return (self.plan or self.standard).get_absolute_url()


def with_dates(standards: QuerySet) -> QuerySet:
    """Ready for `falling_due`."""
    return with_status(standards).prefetch_related("certificates", "plans")


def falling_due(standards: Iterable[Standard]) -> list[Due]:
    """The earliest first, and what is out of service last."""
    found = [due for standard in standards for due in _of_standard(standard)]
    return sorted(found, key=lambda due: (due.state == "out", due.due_on or date.min))


def pressing(standards: QuerySet) -> list[Due]:
    return [due for due in falling_due(with_dates(standards)) if due.state in PRESSING]


def _of_standard(standard: Any) -> list[Due]:
    """Of a standard from `with_dates`."""
    today, state = timezone.localdate(), _OF_STATUS[standard.status]
    until: date | None = standard.valid_until
    # A successor that is already registered, and leaves no gap, sets the date.
    for certificate in reversed(standard.certificates.all()):
        if until and certificate.valid_from > today and until >= today and (certificate.valid_from - until).days <= 1:
            until = certificate.valid_until
    found = [Due(standard, None, until, state)]
    for plan in standard.plans.all():
        if plan.due_on:
            notice = SHORT_NOTICE if plan.interval_months <= SHORT_MONTHS else NOTICE
            own = "overdue" if plan.due_on < today else "soon" if plan.due_on <= today + notice else "later"
            found.append(Due(standard, plan, plan.due_on, "out" if state == "out" else own))
    return found


def announce_due_plans() -> None:
    """Once for each date."""
    people = {*User.objects.with_role(Role.MANAGER), *User.objects.with_role(Role.TECHNICIAN)}
    for due in pressing(Standard.objects.all()):
        if plan := due.plan:
            words = {"name": due.standard, "point": plan.point, "day": due.due_on}
            if plan.is_check:
                message = Message("The intermediate check of %(name)s (%(point)s) is due on %(day)s.", **words)
            else:
                message = Message("The repeatability test of %(name)s (%(point)s) is due on %(day)s.", **words)
            notify(people, key=f"plan:{plan.pk}:{due.due_on}", message=message, path=plan.get_absolute_url())
