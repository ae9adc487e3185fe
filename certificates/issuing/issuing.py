"""Issuing an approved record's certificate, which is a worker's job. It goes in three steps:

1. Reserve a number, in a short transaction.
2. Make, sign and store the files. That takes seconds, so no lock is held.
3. Commit the certificate, in another short transaction, unless somebody else got there first.

Nobody sees a certificate before the third step, and a number that was reserved is used again by the next attempt.
"""

import hashlib
import secrets
from contextlib import ExitStack
from datetime import date
from typing import cast
from uuid import uuid4

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from pyhanko.sign.signers import Signer

from certificates.issuing import keys, numbers
from certificates.issuing.citations import gather_particulars
from certificates.issuing.dcc import dcc_xml
from certificates.issuing.models import Certificate, Reservation, Status, Withdrawal, verification_url
from certificates.issuing.particulars import Particulars
from certificates.issuing.printing.documents import check_printable, document_pdf
from certificates.issuing.signing import sign_pdf
from certificates.procedures.snapshot import Snapshot
from certificates.records import states, trail
from certificates.records.benches import day_of
from certificates.records.models import Record, State, Step
from lims.accounts.models import User
from lims.core.pdf.rendering import Attachment

# A certificate's files, by the name of the field that holds each.
SUFFIXES = {"pdf": ".pdf", "record_pdf": ".pdf", "dcc": ".xml"}


def issue_certificate(*, record_id: int) -> None:
    """Make the certificate of a record that `reviewing.approve_record` has approved, and mark the record as issued.

    It may be killed at any step, or run twice at once, and one certificate comes of it. It does nothing for a record
    in another state than "issuing".

    Raises `PdfError` if the snapshot cannot be printed. After any failure the record stays "issuing", to be tried
    again or returned.

        issue_certificate(record_id=record.pk)
        Certificate.objects.get(record=record).number
    """
    record = Record.objects.select_related("submission", "checked_by", "approved_by").get(pk=record_id)
    if record.state != State.ISSUING or record.submission is None:
        return
    snapshot = record.submission.snapshot
    particulars = gather_particulars(record)

    # What is likely to fail is tried before a number is taken.
    check_printable(snapshot, particulars)
    key = keys.key_in_use()
    signer = keys.signer_for(key)

    with transaction.atomic():
        if not _still_approved(record):
            return
        reservation = numbers.reserve_number(record)

    token = secrets.token_urlsafe(16)
    particulars = particulars.numbered(reservation.number, verification_url(token))
    files = _make_files(snapshot, particulars, signer)
    stored_names = _store(files)

    certificate = Certificate(
        number=reservation.number,
        series=reservation.series,
        count=reservation.count,
        record=record,
        submission=record.submission,
        customer_id=record.customer_id,
        instrument_id=record.instrument_id,
        procedure=snapshot.procedure_slug,
        customer_name=snapshot.bench.customer.name,
        instrument_name=snapshot.bench.instrument.name,
        model=snapshot.bench.instrument.model,
        serial=snapshot.bench.instrument.serial,
        calibrated_on=day_of(snapshot.sheet),
        issued_on=cast(date, particulars.issued_on),
        content=particulars.model_dump_json(),
        token=token,
        key=key,
        pdf=stored_names["pdf"],
        pdf_sha256=_sha256(files["pdf"]),
        record_pdf=stored_names["record_pdf"],
        record_pdf_sha256=_sha256(files["record_pdf"]),
        dcc=stored_names["dcc"],
        dcc_sha256=_sha256(files["dcc"]),
    )
    committed = _commit(certificate)
    if not committed:
        for name in stored_names.values():
            default_storage.delete(name)


def _still_approved(record: Record) -> bool:
    """Lock the record, and say whether the approval that this run started from is still waiting for its certificate."""
    now = states.lock(record.pk)
    return now.state == State.ISSUING and now.submission_id == record.submission_id


def _make_files(snapshot: Snapshot, particulars: Particulars, signer: Signer) -> dict[str, bytes]:
    """The signed certificate, the signed raw record and the DCC, keyed like `SUFFIXES`."""
    dcc = Attachment("dcc.xml", dcc_xml(snapshot, particulars), "Digital Calibration Certificate", "Alternative")
    certificate_pdf = document_pdf("certificate", snapshot, particulars, [dcc])
    signed_certificate = sign_pdf(certificate_pdf, signer)

    # Inside the signed file, this anchors the snapshot's hash and the trail's head outside the database.
    cited = Attachment("particulars.json", particulars.model_dump_json().encode(), "What the certificate cites")
    record_pdf = document_pdf("record", snapshot, particulars, [cited])
    signed_record = sign_pdf(record_pdf, signer)

    return {"pdf": signed_certificate, "record_pdf": signed_record, "dcc": dcc.content}


def _store(files: dict[str, bytes]) -> dict[str, str]:
    """All of them or none, so that attempts on a full disk do not fill it further. Gives each one's stored name."""
    names = {}
    with ExitStack() as undo:
        for field, content in files.items():
            wanted_name = f"certificate/{uuid4().hex}{SUFFIXES[field]}"
            names[field] = default_storage.save(wanted_name, ContentFile(content))
            undo.callback(default_storage.delete, names[field])
        # All are stored, so none is to be deleted.
        undo.pop_all()
    return names


@transaction.atomic
def _commit(certificate: Certificate) -> bool:
    """Save the certificate, and say whether it was still wanted."""
    record = certificate.record
    if not _still_approved(record):
        return False
    Reservation.objects.get(record=record, number=certificate.number).delete()
    if record.amends_id:
        # Locked, so that nobody voids the earlier certificate while it is being replaced.
        amended = states.lock(record.amends_id)
        certificate.replaces = Certificate.objects.get(record=amended)
    certificate.save()
    states.move(record, State.ISSUED)
    trail.append(
        record,
        Step.ISSUED,
        by=None,
        number=certificate.number,
        pdf=certificate.pdf_sha256,
        record_pdf=certificate.record_pdf_sha256,
        dcc=certificate.dcc_sha256,
        particulars=_sha256(certificate.content.encode()),
    )
    # One that was voided while its amendment was under way stays void.
    if certificate.replaces and not certificate.replaces.withdrawn:
        _supersede(certificate.replaces, certificate)
    return True


def _supersede(old: Certificate, new: Certificate) -> None:
    reason = new.record.amendment_reason
    signatory = cast(User, new.record.approved_by)
    Withdrawal.objects.create(certificate=old, status=Status.SUPERSEDED, replacement=new, reason=reason, by=signatory)
    trail.append(old.record, Step.SUPERSEDED, by=None, reason=reason, number=old.number, by_number=new.number)


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
