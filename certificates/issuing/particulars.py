"""What a certificate cites besides its snapshot.

A certificate's files are made from its snapshot and its particulars alone. `citations` looks the particulars up, and
the certificate keeps a copy, so they stay as they were on the day of issue.
"""

from datetime import date
from typing import Literal

from django.utils import timezone

from certificates.procedures.bench import Fact
from certificates.procedures.snapshot import Person
from lims.core.messages import Message


class Profile(Fact):
    """The laboratory. Each field is copied from the `Laboratory` field of the same name."""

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
    # Whether it comes from the demonstration laboratory or a trial, and is marked as a sample.
    sample: bool
    checker: Person | None = None
    signatory: Person | None = None
    # For an amendment: the earlier certificate's number, why it is replaced, and the items that differ.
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
        """A copy that is issued today, under that number."""
        return self.model_copy(update={"number": number, "verify_url": verify_url, "issued_on": timezone.localdate()})
