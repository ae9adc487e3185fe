"""When each instrument is due again: its latest calibration in force, plus the interval that its owner chose."""

from datetime import timedelta
from itertools import groupby
from operator import attrgetter
from typing import Any

from django.db import transaction
from django.db.models import Exists, F, OuterRef, QuerySet
from django.urls import reverse
from django.utils import timezone

from certificates.issuing.models import Certificate, Withdrawal
from certificates.tracking.models import Answer, Recall, RequestedInstrument
from lims.accounts.models import User
from lims.core.dates import add_months
from lims.core.messages import Message
from lims.customers.models import Instrument, OrderItem
from lims.notices.models import Notice
from lims.notices.telling import notify

NOTICE_DAYS = 30
# An instrument that is this long overdue has probably been retired, or goes elsewhere.
LAPSED_DAYS = 365


def after_change(instance: Certificate | Withdrawal | Instrument, created: bool, **_: Any) -> None:
    """Keeps the instrument's `Recall` true, in the transaction of the change."""
    if isinstance(instance, Withdrawal):
        _reckon(instance.certificate.instrument_id)
    elif isinstance(instance, Certificate):
        _reckon(instance.instrument_id)
    elif not created:
        _reckon(instance.pk)


@transaction.atomic
def _reckon(instrument_id: int) -> None:
    # Locked before the certificates are read, so that the later of two changes sees both.
    recall, _ = Recall.objects.select_for_update().get_or_create(instrument_id=instrument_id)
    own = Certificate.objects.in_force().filter(instrument=instrument_id).order_by("-calibrated_on", "-pk")
    latest = own.values_list("pk", "calibrated_on", "instrument__interval_months").first()
    recall.certificate_id, recall.due_on = (latest[0], add_months(*latest[1:])) if latest else (None, None)
    recall.save()


def latest_certificates(user: User | None) -> QuerySet:
    """Each instrument's latest certificate in force, with `due_on`. Without a user, those of all customers."""
    certificates = Certificate.objects.visible_to(user) if user else Certificate.objects.all()
    return certificates.filter(recall__isnull=False).defer("content").annotate(due_on=F("recall__due_on"))


def recalls(user: User | None) -> QuerySet:
    """The same, the soonest first, without the instruments that have come back since and are still here.

    `requested` says whether one is on a request that waits for an answer.
    """
    back = OrderItem.objects.filter(
        returned_on=None, instrument__certificates__calibrated_on__lt=F("order__received_on")
    ).values("instrument__certificates")
    asked = RequestedInstrument.objects.filter(instrument=OuterRef("instrument"), request__answer=Answer.WAITING)
    rows = latest_certificates(user).exclude(pk__in=back).annotate(requested=Exists(asked))
    return rows.select_related("instrument__model").order_by("due_on", "recall")


def due_within(rows: QuerySet, days: int, *, overdue_by: int = LAPSED_DAYS) -> QuerySet:
    today = timezone.localdate()
    return rows.filter(due_on__range=(today - timedelta(days=overdue_by), today + timedelta(days=days)))


def announce_recalls() -> None:
    """Once for each instrument and due date. One that is over a month overdue when first seen is passed over."""
    people: dict[int | None, list[User]] = {}
    for user in User.objects.filter(is_active=True, customer__isnull=False):
        people.setdefault(user.customer_id, []).append(user)
    # Only to save queries: `notify` never tells anybody twice.
    lately = timezone.now() - timedelta(days=2 * NOTICE_DAYS + 1)
    told = set(Notice.objects.filter(key__startswith="due:", at__gte=lately).values_list("user", "key"))
    due = due_within(recalls(None), NOTICE_DAYS, overdue_by=NOTICE_DAYS).order_by("customer_id", "due_on", "pk")
    for customer, rows in groupby(due, attrgetter("customer_id")):
        # A customer's notices are written together, so that they go in one mail.
        with transaction.atomic():
            for latest in rows:
                instrument, key = latest.instrument, f"due:{latest.instrument_id}:{latest.due_on}"
                untold = [user for user in people.get(customer, []) if (user.pk, key) not in told]
                message = Message(
                    "%(instrument)s is due for calibration on %(day)s.", instrument=instrument, day=latest.due_on
                )
                notify(untold, key=key, message=message, path=reverse("portal:instrument", args=[instrument.pk]))
