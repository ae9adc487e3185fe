"""Looks up a certificate's `Particulars`: the laboratory, who signed, what it replaces, and how far the trail had got.

The snapshot cannot hold these, because they are known only after it was frozen.
"""

from certificates.issuing.changes import changed_items
from certificates.issuing.models import Certificate
from certificates.issuing.particulars import Particulars, Profile
from certificates.procedures.snapshot import Person
from certificates.records.models import Record
from certificates.records.submitting import person
from lims.accounts.models import Laboratory, User
from lims.core.messages import Message


def draft_particulars() -> Particulars:
    """The laboratory's part alone, for a preview of a snapshot that has no record."""
    laboratory = Laboratory.current()
    texts = {}
    for name in Profile.model_fields:
        # For an image, this gives its name in the storage.
        texts[name] = str(getattr(laboratory, name))
    return Particulars(laboratory=Profile(**texts), sample=laboratory.is_demo)


def gather_particulars(record: Record) -> Particulars:
    """The record's particulars as they stand now. It stores nothing.

    They have no number, so they print as a draft until `Particulars.numbered` gives them one.

        pdf = document_pdf("certificate", record.frozen, gather_particulars(record))
    """
    draft = draft_particulars()
    replaces, changed = _what_it_replaces(record)
    trail_sequence, trail_head = record.trail.values_list("sequence", "hash").last() or (0, "")
    snapshot_sha256 = ""
    # A returned record still has its last submission, which no longer stands for it.
    if record.submission and not record.editable:
        snapshot_sha256 = record.submission.sha256
    return Particulars(
        laboratory=draft.laboratory,
        sample=draft.sample,
        checker=_person_if_any(record.checked_by),
        signatory=_person_if_any(record.approved_by),
        replaces=replaces,
        amendment_reason=record.amendment_reason,
        changed=tuple(changed),
        snapshot_sha256=snapshot_sha256,
        trail_sequence=trail_sequence,
        trail_head=trail_head,
    )


def _what_it_replaces(record: Record) -> tuple[str, list[Message]]:
    """For an amendment, the number of the earlier certificate and the names of the items that differ from it."""
    if not record.amends_id:
        return "", []
    replaced = Certificate.objects.filter(record=record.amends_id).first()
    if replaced is None:
        return "", []
    if record.frozen is None:
        return replaced.number, []
    return replaced.number, changed_items(replaced.submission.snapshot, record.frozen)


def _person_if_any(user: User | None) -> Person | None:
    if user is None:
        return None
    return person(user)
