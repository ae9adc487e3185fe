"""Where an app above `records` adds to what a reviewer is told. `doubts.doubts_of` puts it with the rest.

Register in the app's `hooks.py`. Advice blocks nothing; what has to stop a step is one of the `guards`.
"""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from certificates.records.models import IN_REVIEW, Record
from lims.core.messages import Message

if TYPE_CHECKING:
    from certificates.procedures.snapshot import Snapshot

Adviser = Callable[[Record, "Snapshot"], Iterable[Message]]
SourceAdviser = Callable[[Record], Iterable[Message]]

_advisers: list[Adviser] = []
_source_advisers: list[SourceAdviser] = []


def add_adviser(adviser: Adviser) -> None:
    """It is asked about each record in review, and given its snapshot."""
    _advisers.append(adviser)


def add_source_adviser(adviser: SourceAdviser) -> None:
    """It speaks of where readings came from, such as a file. It is asked in every state: technicians are told too."""
    _source_advisers.append(adviser)


def advice_on(record: Record) -> list[Message]:
    snapshot = record.frozen
    if record.state not in IN_REVIEW or snapshot is None:
        return []
    messages: list[Message] = []
    for adviser in _advisers:
        messages += adviser(record, snapshot)
    return messages


def advice_on_sources(record: Record) -> list[Message]:
    messages: list[Message] = []
    for adviser in _source_advisers:
        messages += adviser(record)
    return messages
