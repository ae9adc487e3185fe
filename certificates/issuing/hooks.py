"""Certificates in the navigation, and on the pages of records and instruments."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from certificates.issuing.models import Certificate
from certificates.records.advice import add_adviser
from certificates.records.models import IN_REVIEW, Record, State
from lims.core.access import SignedInRequest
from lims.core.messages import Message
from lims.core.pages.page_hooks import add_button, add_navigation, add_panel
from lims.customers.models import Instrument

if TYPE_CHECKING:
    from certificates.procedures.snapshot import Snapshot

MOST_LISTED = 10


def _preview(route: str) -> Callable[[SignedInRequest, Record], str | None]:
    states = (State.EVALUATED, *IN_REVIEW, State.ISSUING)
    return lambda request, record: reverse(route, args=[record.pk]) if record.state in states else None


def _of_record(request: SignedInRequest, record: Record) -> dict[str, Any] | None:
    certificates = Certificate.objects.visible_to(request.user).for_lists().filter(record=record)
    return {"certificates": certificates} if record.state == State.ISSUED else None


def _of_instrument(request: SignedInRequest, instrument: Instrument) -> dict[str, Any]:
    rows = list(
        Certificate.objects.visible_to(request.user).for_lists().filter(instrument=instrument)[: MOST_LISTED + 1]
    )
    more = f"{reverse('issuing:certificates')}?instrument={instrument.pk}" if len(rows) > MOST_LISTED else ""
    return {"certificates": rows[:MOST_LISTED], "more": more}


def _amendment(request: SignedInRequest, record: Record) -> dict[str, Any] | None:
    from certificates.issuing.changes import changes_between  # brings in NumPy, which most commands do not need

    if not (record.amends_id and record.frozen):
        return None
    original = Certificate.objects.visible_to(request.user).get(record=record.amends_id)
    return {"original": original, "changes": changes_between(original.submission.snapshot, record.frozen)}


def _conformity(request: SignedInRequest, record: Record) -> dict[str, Any] | None:
    from certificates.issuing.printing.statements import conformity_review  # as above

    return conformity_review(record.frozen) if record.frozen else None


def _second_certificate(record: Record, snapshot: "Snapshot") -> Iterator[Message]:
    if record.item_id and not record.amends_id:
        for other in Certificate.objects.filter(record__item=record.item_id, withdrawal=None).only("number"):
            yield Message("This instrument already has certificate %(number)s on this order.", number=other.number)


add_adviser(_second_certificate)
add_navigation(_("Certificates"), "issuing:certificates", icon="certificate", order=30)
add_navigation(_("Signing key"), "issuing:keys", section="administration", icon="shield", order=60)
add_button(Record, _("Preview the certificate"), _preview("issuing:preview"))
add_button(Record, _("Preview the raw record"), _preview("issuing:record-preview"))
add_panel(Record, "pages/issuing/_certificates.html", _of_record, order=10)
add_panel(Record, "pages/issuing/_amendment.html", _amendment, order=20)
add_panel(Record, "pages/issuing/_conformity.html", _conformity, order=60)
add_panel(Instrument, "pages/issuing/_certificates.html", _of_instrument, order=15)
