"""Who is told of which step, and of what is coming due."""

from typing import Any

from django.db.models import Q
from django.urls import reverse

from certificates.issuing.models import Certificate
from certificates.records import rights
from certificates.records.models import Record, Step, TrailEntry
from lims.accounts.models import User
from lims.core.messages import Message
from lims.core.roles import Role
from lims.notices.telling import notify
from lims.standards.models import Standard
from lims.standards.status import with_status


def announce_step(record: Record, entry: TrailEntry, **signal: Any) -> None:
    key, path = f"step:{entry.pk}", record.get_absolute_url()
    values = {"number": record.number, "reason": entry.reason}
    if entry.step == Step.SUBMITTED:
        people = [user for user in User.objects.with_role(Role.REVIEWER) if not rights.against_checking(user, record)]
        notify(people, key=key, message=Message("Record %(number)s is waiting to be checked.", **values), path=path)
    elif entry.step == Step.CHECKED and not record.approved_by_id:
        people = [user for user in User.objects.with_role(Role.SIGNATORY) if not rights.against_approving(user, record)]
        notify(people, key=key, message=Message("Record %(number)s is waiting for approval.", **values), path=path)
    elif entry.step == Step.RETURNED:
        message = Message("Record %(number)s was returned: %(reason)s", **values)
        notify(record.contributors.all(), key=key, message=message, path=path)
    elif entry.step == Step.STARTED and record.amends:
        message = Message("Record %(number)s was opened for an amendment: %(reason)s", **values)
        notify(record.amends.contributors.all(), key=key, message=message, path=path)
    elif entry.step in (Step.ISSUED, Step.VOIDED):
        _tell_the_customer(Certificate.objects.get(record=record), entry, key)


def _tell_the_customer(certificate: Certificate, entry: TrailEntry, key: str) -> None:
    values = {"number": certificate.number, "instrument": f"{certificate.instrument_name} {certificate.serial}"}
    if entry.step == Step.VOIDED:
        message = Message(
            "Certificate %(number)s for %(instrument)s is void: %(reason)s", **values, reason=entry.reason
        )
    elif certificate.replaces:
        message = Message(
            "Certificate %(old)s for %(instrument)s has been replaced by %(number)s: %(reason)s",
            **values,
            old=certificate.replaces.number,
            reason=certificate.record.amendment_reason,
        )
    else:
        message = Message("Certificate %(number)s for %(instrument)s has been issued.", **values)
    path = reverse("portal:instrument", args=[certificate.instrument_id])
    notify(User.objects.filter(customer=certificate.customer_id), key=key, message=message, path=path)


def announce_expiring_standards() -> None:
    """Once for each certificate that is about to end with no successor."""
    managers = list(User.objects.with_role(Role.MANAGER))
    for standard in with_status(Standard.objects.all()).filter(Q(status="expiring") | Q(status="expired")):
        if standard.valid_until:
            message = Message("The certificate of %(name)s ends on %(day)s.", name=standard, day=standard.valid_until)
            key = f"standard:{standard.pk}:{standard.valid_until}"
            notify(managers, key=key, message=message, path=standard.get_absolute_url())
