"""What every write to a record does: lock it, check its state, and move it on.

An action reads like this, inside one transaction:

    record = states.lock(record.pk)
    rights.insist(rights.against_checking(by, record))
    states.expect(record, State.SUBMITTED)
    states.move(record, State.CHECKED, checked_by=by)
    trail.append(record, Step.CHECKED, by=by)

docs/records.md lists the states, and who moves a record out of each.
"""

from django.utils import timezone
from django.utils.translation import gettext as _

from certificates.records.models import Record, State
from lims.core.errors import Refused

MAX_REASON = 1000


def lock(record_id: int) -> Record:
    """The record as it is now, held until the transaction ends. (SQLite holds the whole database from its start.)

    Go on with what it returns: a copy that was fetched earlier may be out of date.
    """
    rows = Record.objects.select_related("instrument__model", "customer", "item__order")
    return rows.select_for_update(of=["self"]).get(pk=record_id)


def expect(record: Record, *states: str) -> None:
    """Raises `Refused` unless the record is in one of these states."""
    if record.state not in states:
        raise Refused(_("This cannot be done while the record is “%(state)s”.") % {"state": record.get_state_display()})


def move(record: Record, state: State, **fields: object) -> None:
    """Save the record's new state, the time, and the given `fields`. No other field is written."""
    changes = {"state": state, "changed_at": timezone.now(), **fields}
    for name, value in changes.items():
        setattr(record, name, value)
    record.save(update_fields=list(changes))


def clean_reason(reason: str, *, required: bool = True) -> str:
    """A typed reason without the spaces around it. Raises `Refused` if it is missing, too long or not `storable`."""
    reason = reason.strip()
    if required and not reason:
        raise Refused(_("Give a reason."))
    if len(reason) > MAX_REASON or not storable(reason):
        raise Refused(_("A reason is plain text of at most %(limit)s characters.") % {"limit": MAX_REASON})
    return reason


def storable(text: str) -> bool:
    """Databases take neither a null character nor half of a surrogate pair."""
    for character in text:
        is_surrogate = "\ud800" <= character <= "\udfff"
        if character == "\0" or is_surrogate:
            return False
    return True
