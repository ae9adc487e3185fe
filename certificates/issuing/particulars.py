"""What a certificate cites besides its snapshot, copied when it is issued."""

from datetime import date
from typing import Literal

from django.utils import timezone

from certificates.procedures.bench import Fact
from certificates.procedures.snapshot import Person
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
