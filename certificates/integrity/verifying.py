"""Checking all the evidence."""

import logging
from collections.abc import Callable, Iterator

from django.db import DatabaseError, transaction

from certificates.integrity import triggers
from certificates.integrity.certificates import certificate_faults
from certificates.integrity.models import Verification
from certificates.integrity.recalculation import differences
from certificates.integrity.records import record_faults
from certificates.issuing.models import Certificate
from certificates.issuing.numbers import missing_numbers
from certificates.records import states
from certificates.records.models import Record, State
from certificates.records.starting import missing_record_numbers
from lims.core.messages import Message
from lims.storage import StorageUnavailable

logger = logging.getLogger(__name__)


def verify(progress: Callable[[float], None] = lambda share: None) -> Verification:
    """Reads only, and may run while people work. The result is not saved."""
    outcome = Verification()
    for trigger in triggers.missing():
        outcome.add_fault("", Message("The database trigger %(name)s is missing.", name=trigger.name))
    for number in _persistent(missing_numbers):
        outcome.add_fault(number, Message("This certificate number was given out, but no certificate has it."))
    for number in _persistent(missing_record_numbers):
        outcome.add_fault(number, Message("This record number was given out, but no record has it."))
    ids = list(Record.objects.order_by("pk").values_list("pk", flat=True))
    for done, pk in enumerate(ids):
        _verify_record(pk, outcome)
        progress(done / len(ids))
    return outcome


def _persistent(find: Callable[[], list[str]]) -> list[str]:
    """A number can seem lost for a moment, as it passes from one table to another."""
    first = find()
    return sorted(set(first) & set(find())) if first else []


def _verify_record(pk: int, outcome: Verification) -> None:
    record = Record.objects.get(pk=pk)
    if faults := _collect(_faults(record)):
        # It may just have been changed in the proper way. Look again while nobody can.
        with transaction.atomic():
            record = states.lock(pk)
            faults = _collect(_faults(record))
    certificate = Certificate.objects.filter(record=record).first()
    subject = f"{record.number} / {certificate.number}" if certificate else record.number
    outcome.records += 1
    outcome.certificates += bool(certificate)
    for fault in faults:
        outcome.add_fault(subject, fault, record=pk)
    if certificate and not faults:
        for difference in _collect(differences(certificate.submission.snapshot)):
            outcome.add_difference(subject, difference, record=pk)


def _faults(record: Record) -> Iterator[Message]:
    entries = list(record.trail.all())
    yield from record_faults(record, entries)
    if certificate := Certificate.objects.filter(record=record).first():
        yield from certificate_faults(certificate, entries)
    if bool(certificate) != (record.state == State.ISSUED):
        yield Message("An issued record has exactly one certificate, and no other record has any.")


def _collect(messages: Iterator[Message]) -> list[Message]:
    """Altered rows can hold anything. One that cannot even be read is reported, and the others are still checked."""
    found: list[Message] = []
    try:
        for message in messages:
            found.append(message)
    except (DatabaseError, StorageUnavailable):
        raise
    except Exception as error:
        logger.debug("Unreadable evidence", exc_info=True)
        found.append(Message("Its stored data cannot be read (%(cause)s).", cause=type(error).__name__))
    return found
