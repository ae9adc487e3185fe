"""Looks up what a certificate cites besides its snapshot."""

from certificates.issuing.changes import changed_items
from certificates.issuing.models import Certificate
from certificates.issuing.particulars import Particulars, Profile
from certificates.records.models import Record
from certificates.records.submitting import person
from lims.accounts.models import Laboratory


def draft_particulars() -> Particulars:
    """For a preview of a snapshot that has no record."""
    laboratory = Laboratory.current()
    profile = Profile(**{name: str(getattr(laboratory, name)) for name in Profile.model_fields})
    return Particulars(laboratory=profile, sample=laboratory.is_demo)


def gather_particulars(record: Record) -> Particulars:
    """As they stand now, without a number."""
    draft = draft_particulars()
    sequence, head = record.trail.values_list("sequence", "hash").last() or (0, "")
    replaced = Certificate.objects.filter(record=record.amends_id).first() if record.amends_id else None
    changed = changed_items(replaced.submission.snapshot, frozen) if replaced and (frozen := record.frozen) else []
    return Particulars(
        laboratory=draft.laboratory,
        sample=draft.sample,
        checker=person(record.checked_by) if record.checked_by else None,
        signatory=person(record.approved_by) if record.approved_by else None,
        replaces=replaced.number if replaced else "",
        amendment_reason=record.amendment_reason,
        changed=tuple(changed),
        snapshot_sha256=record.submission.sha256 if record.submission and not record.editable else "",
        trail_sequence=sequence,
        trail_head=head,
    )
