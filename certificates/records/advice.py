"""What other apps have to tell a reviewer about a submitted record, beyond its own findings."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from certificates.records.models import IN_REVIEW, Record
from lims.core.messages import Message

if TYPE_CHECKING:
    from certificates.procedures.snapshot import Snapshot

Adviser = Callable[[Record, "Snapshot"], Iterable[Message]]
_advisers: list[Adviser] = []


def add_adviser(adviser: Adviser) -> None:
    """Call it from an app's `hooks.py`."""
    _advisers.append(adviser)


def advice_on(record: Record) -> list[Message]:
    if record.state not in IN_REVIEW or not (snapshot := record.frozen):
        return []
    return [message for adviser in _advisers for message in adviser(record, snapshot)]
