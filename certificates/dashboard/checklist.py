"""What a new laboratory still has to do before its first certificate, for the manager's home page."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from certificates.records.models import Record
from lims.accounts.models import Authorisation, Laboratory, Role
from lims.core.access import SignedInRequest
from lims.customers.models import Instrument
from lims.standards.kinds import Kind
from lims.standards.models import StandardCertificate


@dataclass(frozen=True)
class Step:
    title: str
    hint: str
    route: str
    done: bool


def someone_can_review() -> bool:
    """Whether some technician's work can be checked and approved by other people."""
    grants = Authorisation.objects.filter(user__is_active=True).values_list("role", "user")
    holders = {role: {user for held, user in grants if held == role} for role in Role}
    two_people = Laboratory.current().separate_checker
    return any(
        technician not in (reviewer, signatory) and not (two_people and reviewer == signatory)
        for technician in holders[Role.TECHNICIAN]
        for reviewer in holders[Role.REVIEWER]
        for signatory in holders[Role.SIGNATORY]
    )


def checklist(request: SignedInRequest) -> dict[str, Any] | None:
    has_records, reviewable = Record.objects.exists(), someone_can_review()
    if has_records and reviewable:
        return None
    steps = [
        Step(
            _("Register a standard and its certificate"),
            _("For temperature loggers: a mercury thermometer, or an SPRT and its bridge, and a bath or chamber."),
            "standards:standard-add",
            has_records or _has_enough_standards(),
        ),
        Step(
            _("Receive an instrument"),
            _("The customer and the instrument's model are registered on the way."),
            "customers:order-add",
            Instrument.objects.exists(),
        ),
        Step(
            _("Enter the first record"),
            _("This takes an authorised technician; a manager can be one too."),
            "records:start",
            has_records,
        ),
        Step(
            _("Add someone to check and approve"),
            _("Nobody checks or approves a record in which they entered a value, whatever their roles."),
            "accounts:user-add",
            reviewable,
        ),
    ]
    return {"steps": steps, "current": next(step for step in steps if not step.done)}


def _has_enough_standards() -> bool:
    """A thermometer is of no use without something to hold the temperature, nor an SPRT without a bridge."""
    kinds = set(StandardCertificate.objects.values_list("standard__kind", flat=True))
    if not kinds or not kinds.isdisjoint({Kind.SOURCE, Kind.MULTIMETER, Kind.OTHER}):
        return bool(kinds)
    thermometer = Kind.MERCURY in kinds or {Kind.SPRT, Kind.BRIDGE} <= kinds
    return thermometer and not kinds.isdisjoint({Kind.BATH, Kind.CHAMBER})
