"""A customer requests a calibration; the laboratory accepts it as an order, or declines it."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from certificates.records.states import clean_reason
from certificates.tracking.models import WISHES, Answer, CalibrationRequest
from lims.accounts.models import User
from lims.core.access import require
from lims.core.errors import Refused
from lims.core.messages import Message
from lims.core.models import Counter
from lims.core.registers.edits import save_row
from lims.core.roles import Role
from lims.customers.models import RECEPTION, Instrument, Order
from lims.customers.receiving import receive_instruments
from lims.notices.telling import notify

MOST_INSTRUMENTS = 300
# Each request is a notice and a mail to the laboratory's staff.
MOST_WAITING = 20


@transaction.atomic
def request_calibration(*, by: User, instruments: Sequence[Instrument] = (), **details: Any) -> CalibrationRequest:
    """`details` are `others`, `wanted_by` and the `WISHES`."""
    require(by, Role.CUSTOMER)
    prefix = f"SQ{timezone.localdate().year}"
    # Taken first: the counter's lock makes a second click wait, and then see the first.
    number = f"{prefix}-{Counter.take(f'request:{prefix}'):05}"
    request = CalibrationRequest(number=number, customer_id=by.customer_id, sent_by=by, **details)
    request.full_clean()
    _check(request, instruments)
    request.save()
    request.instruments.set(instruments)
    message = Message("%(customer)s has sent calibration request %(number)s.", customer=by.customer, number=number)
    staff = {user for role in RECEPTION for user in User.objects.with_role(role)}
    notify(staff, key=f"request:{request.pk}", message=message, path=request.get_absolute_url())
    return request


def _check(request: CalibrationRequest, instruments: Sequence[Instrument]) -> None:
    waiting = CalibrationRequest.objects.filter(customer=request.customer_id, answer=Answer.WAITING)
    if not (instruments or request.others.strip()):
        raise Refused(_("Tick an instrument, or describe one."), "others")
    if len(instruments) > MOST_INSTRUMENTS:
        raise Refused(_("A request holds up to %(limit)s instruments.") % {"limit": MOST_INSTRUMENTS}, "instruments")
    if any(instrument.customer_id != request.customer_id for instrument in instruments):
        raise Refused(_("This instrument belongs to another customer."), "instruments")
    if request.wanted_by and request.wanted_by < timezone.localdate():
        raise Refused(_("This date has passed."), "wanted_by")
    if again := Instrument.objects.filter(pk__in=[each.pk for each in instruments], requests__in=waiting).first():
        message = _("%(instrument)s is already on a request that is waiting for an answer.")
        raise Refused(message % {"instrument": again}, "instruments")
    if waiting.count() >= MOST_WAITING:
        raise Refused(_("%(count)s of your requests are still waiting for an answer.") % {"count": MOST_WAITING})


def proposed_terms(request: CalibrationRequest) -> dict[str, Any]:
    """What `accept_request` takes, to accept it as it stands."""
    in_time = request.wanted_by and request.wanted_by >= timezone.localdate()
    terms: dict[str, Any] = {"instruments": list(request.instruments.select_related("model"))}
    return (
        terms | {name: getattr(request, name) for name in WISHES} | {"due_on": request.wanted_by if in_time else None}
    )


@transaction.atomic
def accept_request(
    *,
    by: User,
    request: CalibrationRequest,
    instruments: Sequence[Instrument] = (),
    condition: str = "",
    accessories: str = "",
    **terms: Any,
) -> Order:
    """Make an order of the instruments that are taken on. `terms` are the order's dates and `WISHES`."""
    require(by, *RECEPTION)
    if not set(instruments) <= set(request.instruments.all()):
        raise Refused(_("Only the instruments of the request can be accepted with it."), "instruments")
    if not (instruments or request.others):
        raise Refused(_("Tick at least one instrument."), "instruments")
    order = Order(customer=request.customer, **terms)
    save_row(user=by, row=order)
    _answer(request, by, Answer.ACCEPTED, order=order)
    receive_instruments(user=by, order=order, instruments=instruments, condition=condition, accessories=accessories)
    _tell(request, Message("Request %(number)s was accepted as order %(order)s.", number=request, order=order))
    return order


@transaction.atomic
def decline_request(*, by: User, request: CalibrationRequest, reason: str) -> None:
    require(by, *RECEPTION)
    reason = clean_reason(reason)
    _answer(request, by, Answer.DECLINED, reason=reason)
    _tell(request, Message("Request %(number)s was declined: %(reason)s", number=request, reason=reason))


def cancel_request(*, by: User, request: CalibrationRequest) -> None:
    require(by, Role.CUSTOMER)
    _answer(request, by, Answer.CANCELLED)


def _answer(request: CalibrationRequest, by: User, answer: Answer, **values: Any) -> None:
    waiting = CalibrationRequest.objects.visible_to(by).filter(pk=request.pk, answer=Answer.WAITING)
    if not waiting.update(answer=answer, answered_by=by, answered_on=timezone.localdate(), **values):
        raise Refused(_("This request has already been answered or cancelled."))


def _tell(request: CalibrationRequest, message: Message) -> None:
    people = User.objects.filter(customer=request.customer_id)
    notify(people, key=f"request:{request.pk}", message=message, path=reverse("portal:request", args=[request.pk]))
