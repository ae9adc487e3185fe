"""What a certificate cites besides its snapshot, copied when it is issued."""

from datetime import date
from typing import Literal

from django.utils import timezone

from certificates.issuing.changes import changed_items
from certificates.issuing.models import Certificate
from certificates.procedures.bench import Fact
from certificates.procedures.snapshot import Person
from certificates.records.models import Record
from certificates.records.submitting import person
from lims.accounts.models import Laboratory
from lims.core.messages import Message


class Profile(Fact):
    name: str
    name_en: str
    address: str
    postcode: str
    phone: str
    email: str
    website: str
    accreditation_number: str
    # Names in the file storage, where they are never overwritten.
    logo: str
    seal: str
    accreditation_mark: str


class Particulars(Fact):
    format: Literal[1] = 1
    laboratory: Profile
    sample: bool
    checker: Person | None = None
    signatory: Person | None = None
    replaces: str = ""
    amendment_reason: str = ""
    changed: tuple[Message, ...] = ()
    snapshot_sha256: str = ""
    # The trail's last entry when the PDFs were made.
    trail_sequence: int = 0
    trail_head: str = ""
    # A draft has none of these.
    number: str = ""
    issued_on: date | None = None
    verify_url: str = ""

    @property
    def is_draft(self) -> bool:
        return not self.number

    def numbered(self, number: str, verify_url: str) -> "Particulars":
        return self.model_copy(update={"number": number, "verify_url": verify_url, "issued_on": timezone.localdate()})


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
