"""Where an app above `records` says why a record may not be edited or submitted just now.

A guard reads, and raises `Refused` with words for the technician. It writes nothing. The action asks its guards
before its own first write, while it holds the record's lock. Register a guard in the app's `hooks.py`:

    def refuse_while_in_the_bath(record: Record) -> None:
        if is_in_the_bath(record):
            raise Refused(_("The logger is still in the bath."))

    add_submission_guard(refuse_while_in_the_bath)

To follow a step that has been taken, receive `trail.step_taken` instead. A receiver never refuses.
"""

from collections.abc import Callable, Mapping
from typing import Any

from certificates.records.models import Record

# Is given the record as it stands, and the sheet's data as the edit would leave it.
EditGuard = Callable[[Record, Mapping[str, Any]], None]
SubmissionGuard = Callable[[Record], None]

_edit_guards: list[EditGuard] = []
_submission_guards: list[SubmissionGuard] = []


def add_edit_guard(guard: EditGuard) -> None:
    _edit_guards.append(guard)


def add_submission_guard(guard: SubmissionGuard) -> None:
    _submission_guards.append(guard)


def ask_before_editing(record: Record, data: Mapping[str, Any]) -> None:
    """Raises `Refused` if an app objects to `data` becoming the record's sheet."""
    for guard in _edit_guards:
        guard(record, data)


def ask_before_submitting(record: Record) -> None:
    """Raises `Refused` if an app objects to the record being submitted."""
    for guard in _submission_guards:
        guard(record)
