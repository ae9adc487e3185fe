"""How far each instrument on an order has come."""

from dataclasses import dataclass

from django.db import models
from django.db.models import Case, Exists, F, OuterRef, QuerySet, When
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from certificates.issuing.models import Certificate
from certificates.records.models import EDITABLE, IN_REVIEW, Record, State
from lims.accounts.models import User
from lims.customers.models import OrderItem


class Stage(models.IntegerChoices):
    AWAITED = 0, _("Not yet arrived")
    RECEIVED = 1, _("Received by the laboratory")
    CALIBRATING = 2, _("Being calibrated")
    IN_REVIEW = 3, _("Under review")
    ISSUED = 4, _("Certificate issued")
    RETURNED = 5, _("Sent back")

    @property
    def tone(self) -> str:
        return {Stage.CALIBRATING: "info", Stage.IN_REVIEW: "warning", Stage.ISSUED: "success"}.get(self, "")


@dataclass(frozen=True)
class Progress:
    item: OrderItem
    stage: Stage
    # The stage of its calibration alone: an instrument may go back before its certificate is issued.
    work: Stage
    certificates: list[Certificate]


def staged_items(user: User) -> QuerySet:
    """The visible items, with `work` and `stage` as in `Progress`. Of their records, only the state is read."""
    records = Record.objects.filter(item=OuterRef("pk"))
    items = OrderItem.objects.visible_to(user).select_related("order", "instrument__model")
    return items.annotate(
        work=Case(
            When(Exists(records.filter(certificate__isnull=False, certificate__withdrawal=None)), Stage.ISSUED.value),
            When(Exists(records.filter(state__in=[*IN_REVIEW, State.ISSUING])), Stage.IN_REVIEW.value),
            When(Exists(records.filter(state__in=EDITABLE)), Stage.CALIBRATING.value),
            When(order__received_on__gt=timezone.localdate(), then=Stage.AWAITED.value),
            default=Stage.RECEIVED.value,
        ),
        stage=Case(When(returned_on=None, then=F("work")), default=Stage.RETURNED.value),
    )


def unfinished_items(user: User) -> QuerySet:
    """Those that have neither a certificate nor gone back, the most urgent first."""
    items = staged_items(user).filter(returned_on=None, work__lt=Stage.ISSUED)
    return items.order_by(F("order__due_on").asc(nulls_last=True), "pk")


def progress_of(items: QuerySet, user: User) -> list[Progress]:
    """The items come from `staged_items`."""
    rows = list(items)
    issued: dict[int, list[Certificate]] = {}
    certificates = Certificate.objects.visible_to(user).in_force().filter(record__item__in=rows).defer("content")
    for certificate in certificates.annotate(item=F("record__item")):
        issued.setdefault(certificate.item, []).append(certificate)  # type: ignore[attr-defined]
    return [Progress(item, Stage(item.stage), Stage(item.work), issued.get(item.pk, [])) for item in rows]
