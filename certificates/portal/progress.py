"""How far an instrument on an order has come, in as much detail as its owner is told."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from certificates.issuing.models import Certificate
from certificates.records.models import EDITABLE, Record, State
from lims.accounts.models import User
from lims.customers.models import OrderItem

STAGES = [_("Received by the laboratory"), _("Being calibrated"), _("Under review"), _("Certificate issued")]


@dataclass(frozen=True)
class Progress:
    item: OrderItem
    stage: int
    certificates: list[Certificate]

    @property
    def label(self) -> str:
        return str(STAGES[self.stage])


def progress_of(items: Iterable[OrderItem], user: User) -> list[Progress]:
    """The items come from `visible_to`. Of their records, nothing is read but the state."""
    items = list(items)
    stages: dict[int | None, int] = {}
    under_way = Record.objects.filter(item__in=items).exclude(state__in=[State.ABANDONED, State.ISSUED])
    for item_id, state in under_way.values_list("item", "state"):
        stages[item_id] = max(stages.get(item_id, 0), 1 if state in EDITABLE else 2)
    issued: dict[int | None, list[Certificate]] = {}
    certificates = Certificate.objects.visible_to(user).in_force().filter(record__item__in=items)
    for certificate in certificates.select_related("record").defer("record__data", "record__definition"):
        issued.setdefault(certificate.record.item_id, []).append(certificate)
    return [
        Progress(item, 3 if item.pk in issued else stages.get(item.pk, 0), issued.get(item.pk, [])) for item in items
    ]
