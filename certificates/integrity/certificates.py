"""Whether a certificate's files and row are as they were issued."""

import io
from collections.abc import Iterator

from django.core.files.storage import default_storage
from pyhanko.pdf_utils.reader import PdfFileReader

from certificates.integrity.records import file_fault, sha256
from certificates.issuing.models import Certificate, Status
from certificates.issuing.signing import signature_fault
from certificates.records.benches import day_of
from certificates.records.models import Step, TrailEntry
from lims.core.messages import Message

FILES = {
    "pdf": Message("The certificate's PDF"),
    "record_pdf": Message("The raw record's PDF"),
    "dcc": Message("The digital certificate"),
}
WITHDRAWALS = {Step.VOIDED.value: Status.VOID, Step.SUPERSEDED.value: Status.SUPERSEDED}


def certificate_faults(certificate: Certificate, entries: list[TrailEntry]) -> Iterator[Message]:
    issued: dict[str, str] = next((entry.details for entry in entries if entry.step == Step.ISSUED), {})
    for field, what in FILES.items():
        name, expected = getattr(certificate, field).name, getattr(certificate, f"{field}_sha256")
        if issued.get(field) != expected:
            yield Message("%(what)s does not have the hash that the trail names.", what=what)
        yield from file_fault(name, expected, what)
        if field != "dcc" and default_storage.exists(name):
            yield from _signed(certificate, name, what, anchor=field == "record_pdf")
    particulars = certificate.particulars
    if issued.get("particulars") != sha256(certificate.content) or not _row_agrees(certificate):
        yield Message("The certificate's entry in the database was altered.")
    if particulars.snapshot_sha256 != sha256(certificate.submission.content):
        yield Message("The snapshot is not the one that was signed.")
    if (particulars.trail_sequence, particulars.trail_head) not in [(entry.sequence, entry.hash) for entry in entries]:
        yield Message("The trail is not the one that was signed.")
    withdrawals = [(WITHDRAWALS[entry.step], entry.reason) for entry in entries if entry.step in WITHDRAWALS]
    if withdrawals != ([(certificate.status, certificate.withdrawn.reason)] if certificate.withdrawn else []):
        yield Message("The certificate's status does not follow from the trail.")


def _signed(certificate: Certificate, name: str, what: Message, *, anchor: bool) -> Iterator[Message]:
    """Anybody can recompute hashes. What they cannot redo without the key is the copy inside the signed raw record."""
    with default_storage.open(name) as file:
        pdf = file.read()
    fault = signature_fault(pdf, certificate.key)
    if fault:
        yield Message("%(cell)s: %(why)s", cell=what, why=fault)
    elif anchor and certificate.content.encode() not in _embedded_files(pdf):
        yield Message("The database does not agree with the copy inside the signed raw record.")


def _embedded_files(pdf: bytes) -> list[bytes]:
    root = PdfFileReader(io.BytesIO(pdf)).root
    return [entry.get_object()["/EF"]["/F"].data for entry in (root["/AF"] if "/AF" in root else [])]  # noqa: SIM401


def _row_agrees(certificate: Certificate) -> bool:
    snapshot, particulars = certificate.submission.snapshot, certificate.particulars
    customer, instrument = snapshot.bench.customer, snapshot.bench.instrument
    expected = {
        "number": particulars.number,
        "issued_on": particulars.issued_on,
        "calibrated_on": day_of(snapshot.sheet),
        "procedure": snapshot.procedure_slug,
        "customer_id": customer.id,
        "customer_name": customer.name,
        "instrument_id": instrument.id,
        "instrument_name": instrument.name,
        "model": instrument.model,
        "serial": instrument.serial,
    }
    return all(getattr(certificate, name) == value for name, value in expected.items()) and (
        f"/{certificate.token}/" in particulars.verify_url
    )
