"""The trail of who did what to a record, when and why.

Each entry's hash covers the hash before it, so no entry can be changed or removed unnoticed. Entries also carry the
digests of the sheet and of each snapshot, which ties those to the chain. `certificates.integrity` checks it all.

Released laboratories hold hashes that were made here, so what goes into a hash, and how it is spelt, can never change.
"""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC

from django.dispatch import Signal
from django.utils import timezone

from certificates.records.models import Record, Step, TrailEntry
from lims.accounts.models import User

# Sent inside the transaction, with `record` and `entry`.
step_taken = Signal()

_via: ContextVar[str] = ContextVar("via", default="page")


@contextmanager
def acting_via(channel: str) -> Iterator[None]:
    """Mark the steps that people take in this block as coming through `channel`, and not from a page.

    with acting_via("api"):
        start_record(by=technician, instrument=logger)
    """
    token = _via.set(channel)
    try:
        yield
    finally:
        _via.reset(token)


def digest(value: object) -> str:
    """The SHA-256 of a JSON `value`, in hexadecimal. The order of its keys does not matter.

    >>> digest({"a": "1", "b": "2"}) == digest({"b": "2", "a": "1"})
    True
    """
    text = json.dumps(value, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def sheet_digest(record: Record) -> str:
    """The digest that the trail keeps of a `record`'s sheet.

    It is of the JSON as it is stored. Reading a sheet fills in the fields that were added since it was written, so a
    digest of `record.sheet` would change with the software.
    """
    return digest(record.data)


def entry_hash(entry: TrailEntry, *, record_number: str, previous: str) -> str:
    """The hash that an `entry` of the record with that number should have.

    `previous` is the hash of the entry before it, and empty for the first.

        entry_hash(second, record_number=record.number, previous=first.hash) == second.hash
    """
    moment = entry.at.astimezone(UTC).isoformat(timespec="microseconds")
    place_in_chain = [previous, record_number, entry.sequence]
    who = [entry.actor_id, entry.actor_name, entry.via]
    what = [entry.step, entry.reason, entry.details]
    return digest([*place_in_chain, moment, *who, *what])


def append(record: Record, step: Step, *, by: User | None, reason: str = "", **details: object) -> TrailEntry:
    """Add a `step` to the `record`'s trail, send `step_taken`, and return the entry.

    The caller's transaction holds the record's lock. `by` is None for a worker. The `details` are text, whole numbers
    and lists of them, since only those read back from every database as they were written.

        append(record, Step.SUBMITTED, by=technician, snapshot=submission.sha256)
    """
    last = record.trail.values_list("sequence", "hash").last()
    last_sequence, last_hash = last or (0, "")

    entry = TrailEntry(
        record=record,
        sequence=last_sequence + 1,
        at=timezone.now(),
        via="worker",
        step=step.value,
        reason=reason,
        details=details,
    )
    if by is not None:
        entry.actor = by
        entry.actor_name = str(by)
        entry.via = _via.get()
    entry.hash = entry_hash(entry, record_number=record.number, previous=last_hash)
    entry.save()

    step_taken.send(Record, record=record, entry=entry)
    return entry
