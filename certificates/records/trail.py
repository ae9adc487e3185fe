"""The hash-chained trail of who did what to a record, when and why."""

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
    """Mark the steps taken in this block as coming from elsewhere than a page, such as "api"."""
    token = _via.set(channel)
    try:
        yield
    finally:
        _via.reset(token)


def digest(value: object) -> str:
    """SHA-256 of a JSON value, however its keys are ordered."""
    return hashlib.sha256(json.dumps(value, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def entry_hash(entry: TrailEntry, *, record_number: str, previous: str) -> str:
    at = entry.at.astimezone(UTC).isoformat(timespec="microseconds")
    who = [entry.actor_id, entry.actor_name, entry.via]
    return digest([previous, record_number, entry.sequence, at, *who, entry.step, entry.reason, entry.details])


def append(record: Record, step: Step, *, by: User | None, reason: str = "", **details: object) -> TrailEntry:
    """Add an entry. The caller's transaction holds the record's lock."""
    sequence, previous = record.trail.values_list("sequence", "hash").last() or (0, "")
    entry = TrailEntry(
        record=record,
        sequence=sequence + 1,
        at=timezone.now(),
        actor=by,
        actor_name=str(by or ""),
        via=_via.get() if by else "worker",
        step=step.value,
        reason=reason,
        details=details,
    )
    entry.hash = entry_hash(entry, record_number=record.number, previous=previous)
    entry.save()
    step_taken.send(Record, record=record, entry=entry)
    return entry
