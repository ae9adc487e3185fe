"""Whether a record's rows still agree with its trail, and the trail with itself.

Each check yields a message for every fault that it finds, and nothing if all is well. Hashes are taken of what is
stored, never of what today's software reads from it, so a newer version finds old records as sound as the old one did.
"""

import hashlib
from collections import Counter
from collections.abc import Iterator

from django.core.files.storage import default_storage

from certificates.records import trail
from certificates.records.drafting import stored_sha256
from certificates.records.models import EDITABLE, Record, State, Step, TrailEntry
from lims.core.messages import Message

# The steps that move a record, each with the states that it can be in until the next such step.
STATES_AFTER = {
    Step.STARTED: EDITABLE,
    Step.RETURNED: EDITABLE,
    Step.SUBMITTED: (State.SUBMITTED,),
    Step.CHECKED: (State.CHECKED,),
    Step.APPROVED: (State.ISSUING,),
    Step.ISSUED: (State.ISSUED,),
    Step.ABANDONED: (State.ABANDONED,),
}
MOST_CELLS_NAMED = 10


def sha256(text: str) -> str:
    """The SHA-256, in hexadecimal, of a document that is stored as `text`, such as a snapshot."""
    return hashlib.sha256(text.encode()).hexdigest()


def record_faults(record: Record, entries: list[TrailEntry]) -> Iterator[Message]:
    """Yield whatever was altered in a `record`, whose trail's `entries` are given oldest first.

    Rows that were altered beyond reading raise whatever reading them raises.

        list(record_faults(record, list(record.trail.all())))  # [], or ["Trail entry 3 was altered."]
    """
    yield from _chain_faults(record, entries)
    yield from _sheet_faults(record, entries)
    yield from _state_faults(record, entries)
    yield from _snapshot_faults(record, entries)
    yield from _correction_faults(record, entries)
    yield from _attachment_faults(record, entries)


def file_fault(name: str, expected: str, what: str) -> Iterator[Message]:
    """Yield a fault if the stored file `name` is missing, or its SHA-256 is not the `expected` one.

    `what` is the file as the reader knows it.

        file_fault(certificate.pdf.name, certificate.pdf_sha256, Message("The certificate's PDF"))
    """
    if not default_storage.exists(name):
        yield Message("%(what)s is missing (%(name)s).", what=what, name=name)
    elif stored_sha256(name) != expected:
        yield Message("%(what)s was altered (%(name)s).", what=what, name=name)


def _chain_faults(record: Record, entries: list[TrailEntry]) -> Iterator[Message]:
    expected_sequence = 1
    previous_hash = ""
    for entry in entries:
        if entry.sequence != expected_sequence:
            yield Message("Trail entry %(number)s is missing.", number=expected_sequence)
        elif entry.hash != trail.entry_hash(entry, record_number=record.number, previous=previous_hash):
            yield Message("Trail entry %(number)s was altered.", number=entry.sequence)
        # Go on from what is stored, so that one fault is not reported again for every later entry.
        expected_sequence = entry.sequence + 1
        previous_hash = entry.hash


def _sheet_faults(record: Record, entries: list[TrailEntry]) -> Iterator[Message]:
    last_digest = None
    for entry in entries:
        if "sheet" in entry.details:
            last_digest = entry.details["sheet"]
    if last_digest != trail.sheet_digest(record):
        cells = _altered_cells(record, entries)
        yield Message("Its sheet was altered. %(cells)s", cells="; ".join(cells[:MOST_CELLS_NAMED]))


def _altered_cells(record: Record, entries: list[TrailEntry]) -> list[str]:
    """Such as "humidity: 48 → 55", for the cells whose true text the trail or the snapshot knows."""
    true_texts = {}
    for entry in entries:
        for path, _old, new in entry.details.get("changes", []):
            true_texts[path] = new
    if record.frozen:
        true_texts.update(record.frozen.sheet.texts())

    present_texts = record.sheet.texts()
    altered = []
    for path, true_text in true_texts.items():
        present_text = present_texts.get(path, "")
        if present_text != true_text:
            altered.append(f"{path}: {true_text} → {present_text}")
    return altered


def _state_faults(record: Record, entries: list[TrailEntry]) -> Iterator[Message]:
    possible_states: tuple[State, ...] = ()
    for entry in entries:
        if entry.step in STATES_AFTER:
            possible_states = STATES_AFTER[Step(entry.step)]
    if record.state not in possible_states:
        yield Message("Its state, “%(state)s”, does not follow from its trail.", state=record.state)


def _snapshot_faults(record: Record, entries: list[TrailEntry]) -> Iterator[Message]:
    """Each submission has an entry that names its snapshot's hash, and the record points to the newest."""
    hashes_in_trail = [entry.details.get("snapshot") for entry in entries if entry.step == Step.SUBMITTED]
    submissions = list(record.submissions.all())

    newest_id = None
    for index, submission in enumerate(submissions):
        is_intact = sha256(submission.content) == submission.sha256
        is_in_trail = index < len(hashes_in_trail) and hashes_in_trail[index] == submission.sha256
        if not (is_intact and is_in_trail):
            yield Message("Snapshot %(number)s was altered.", number=index + 1)
        newest_id = submission.pk

    if len(hashes_in_trail) != len(submissions) or record.submission_id != newest_id:
        yield Message("A snapshot is missing or was exchanged.")


def _correction_faults(record: Record, entries: list[TrailEntry]) -> Iterator[Message]:
    """The trail lists every change to a cell, and says how many of them were kept as corrections."""
    # An amendment starts with its original's corrections, which its own trail does not list.
    known_changes: Counter[tuple[str, str, str, str]] = Counter()
    if record.amends:
        known_changes = _corrections_of(record.amends)
    expected_count = known_changes.total()

    for entry in entries:
        expected_count += entry.details.get("corrections", 0)
        for path, old, new in entry.details.get("changes", []):
            known_changes[path, old, new, entry.reason] += 1

    stored = _corrections_of(record)
    unaccounted = stored - known_changes
    if unaccounted or stored.total() != expected_count:
        yield Message("Its list of corrected values was altered.")


def _corrections_of(record: Record) -> Counter[tuple[str, str, str, str]]:
    return Counter(record.corrections.values_list("path", "old", "new", "reason"))


def _attachment_faults(record: Record, entries: list[TrailEntry]) -> Iterator[Message]:
    expected_hashes = {entry.details.get("sha256") for entry in entries if entry.step == Step.ATTACHED}
    # An amendment starts with its original's files.
    if record.amends:
        expected_hashes.update(record.amends.attachments.values_list("sha256", flat=True))

    attachments = list(record.attachments.all())
    stored_hashes = {attachment.sha256 for attachment in attachments}
    if stored_hashes != expected_hashes:
        yield Message("An original file was removed or exchanged.")
    for attachment in attachments:
        what = Message("The original file “%(name)s”", name=attachment.name)
        yield from file_fault(str(attachment.file), attachment.sha256, what)
