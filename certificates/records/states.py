"""Locking a record and moving it between states. Every write to a record starts with `lock`."""

from django.utils import timezone
from django.utils.translation import gettext as _

from certificates.records.models import Record, State
from lims.core.errors import Refused

MAX_REASON = 1000


def lock(record_id: int) -> Record:
    """The record as it is now, held until the transaction ends. (SQLite holds the whole database from its start.)"""
    rows = Record.objects.select_related("instrument__model", "customer", "item__order")
    return rows.select_for_update(of=["self"]).get(pk=record_id)


def expect(record: Record, *states: str) -> None:
    if record.state not in states:
        raise Refused(_("This cannot be done while the record is “%(state)s”.") % {"state": record.get_state_display()})


def move(record: Record, state: State, **fields: object) -> None:
    changes = {"state": state, "changed_at": timezone.now(), **fields}
    for name, value in changes.items():
        setattr(record, name, value)
    record.save(update_fields=list(changes))


def clean_reason(reason: str, *, required: bool = True) -> str:
    reason = reason.strip()
    if required and not reason:
        raise Refused(_("Give a reason."))
    if len(reason) > MAX_REASON or not storable(reason):
        raise Refused(_("A reason is plain text of at most %(limit)s characters.") % {"limit": MAX_REASON})
    return reason


def storable(text: str) -> bool:
    """Databases take neither a null character nor half of a surrogate pair."""
    return not any(character == "\0" or "\ud800" <= character <= "\udfff" for character in text)
