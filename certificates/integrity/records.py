"""Whether a record's rows still agree with its trail, and the trail with itself."""

import hashlib
from collections import Counter
from collections.abc import Iterator

from django.core.files.storage import default_storage

from certificates.records import trail
from certificates.records.drafting import stored_sha256
from certificates.records.models import EDITABLE, Record, State, Step, TrailEntry
from lims.core.messages import Message

# The states that a record can be in when this is its last step of those that move it.
STATES_AFTER = {
    Step.STARTED: EDITABLE,
    Step.RETURNED: EDITABLE,
    Step.SUBMITTED: (State.SUBMITTED,),
    Step.CHECKED: (State.CHECKED,),
    Step.APPROVED: (State.ISSUING,),
    Step.ISSUED: (State.ISSUED,),
    Step.ABANDONED: (State.ABANDONED,),
}


def sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def record_faults(record: Record, entries: list[TrailEntry]) -> Iterator[Message]:
    yield from _chain(record, entries)
    sheets = [entry.details["sheet"] for entry in entries if "sheet" in entry.details]
    if sheets[-1:] != [trail.digest(record.data)]:
        yield _altered_sheet(record, entries)
    moves = [Step(entry.step) for entry in entries if entry.step in STATES_AFTER]
    if not moves or record.state not in STATES_AFTER[moves[-1]]:
        yield Message("Its state, “%(state)s”, does not follow from its trail.", state=record.state)
    yield from _snapshots(record, entries)
    yield from _corrections(record, entries)
    yield from _attachments(record, entries)


def file_fault(name: str, expected: str, what: str) -> Iterator[Message]:
    if not default_storage.exists(name):
        yield Message("%(what)s is missing (%(name)s).", what=what, name=name)
    elif stored_sha256(name) != expected:
        yield Message("%(what)s was altered (%(name)s).", what=what, name=name)


def _chain(record: Record, entries: list[TrailEntry]) -> Iterator[Message]:
    sequence, previous = 0, ""
    for entry in entries:
        if entry.sequence != sequence + 1:
            yield Message("Trail entry %(number)s is missing.", number=sequence + 1)
        elif trail.entry_hash(entry, record_number=record.number, previous=previous) != entry.hash:
            yield Message("Trail entry %(number)s was altered.", number=entry.sequence)
        sequence, previous = entry.sequence, entry.hash


def _altered_sheet(record: Record, entries: list[TrailEntry]) -> Message:
    """Name the cells where the trail or the snapshot knows them."""
    typed = {path: new for entry in entries for path, _, new in entry.details.get("changes", [])}
    typed |= record.frozen.sheet.texts() if record.frozen else {}
    texts = record.sheet.texts()
    cells = [f"{path}: {text} → {texts.get(path, '')}" for path, text in typed.items() if texts.get(path, "") != text]
    return Message("Its sheet was altered. %(cells)s", cells="; ".join(cells[:10]))


def _snapshots(record: Record, entries: list[TrailEntry]) -> Iterator[Message]:
    named = [entry.details.get("snapshot") for entry in entries if entry.step == Step.SUBMITTED]
    submissions = list(record.submissions.all())
    for number, submission in enumerate(submissions, start=1):
        if sha256(submission.content) != submission.sha256 or named[number - 1 : number] != [submission.sha256]:
            yield Message("Snapshot %(number)s was altered.", number=number)
    if len(named) != len(submissions) or record.submission_id != (submissions[-1].pk if submissions else None):
        yield Message("A snapshot is missing or was exchanged.")


def _corrections(record: Record, entries: list[TrailEntry]) -> Iterator[Message]:
    """An amendment starts with its original's corrections; the others are in its own trail."""
    known = Counter(record.amends.corrections.values_list("path", "old", "new", "reason") if record.amends else [])
    count = known.total() + sum(entry.details.get("corrections", 0) for entry in entries)
    for entry in entries:
        known.update((path, old, new, entry.reason) for path, old, new in entry.details.get("changes", []))
    stored = Counter(record.corrections.values_list("path", "old", "new", "reason"))
    if stored - known or stored.total() != count:
        yield Message("Its list of corrected values was altered.")


def _attachments(record: Record, entries: list[TrailEntry]) -> Iterator[Message]:
    named = {entry.details.get("sha256") for entry in entries if entry.step == Step.ATTACHED}
    named |= set(record.amends.attachments.values_list("sha256", flat=True) if record.amends else [])
    attachments = list(record.attachments.all())
    if named != {attachment.sha256 for attachment in attachments}:
        yield Message("An original file was removed or exchanged.")
    for attachment in attachments:
        what = Message("The original file “%(name)s”", name=attachment.name)
        yield from file_fault(str(attachment.file), attachment.sha256, what)
