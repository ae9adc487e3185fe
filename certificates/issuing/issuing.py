"""Issuing an approved record's certificate: reserve a number, make the files with no lock held, then commit."""

import hashlib
import secrets
from contextlib import ExitStack
from datetime import date
from typing import cast
from uuid import uuid4

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction

from certificates.issuing import keys, numbers
from certificates.issuing.citations import gather_particulars
from certificates.issuing.dcc import dcc_xml
from certificates.issuing.models import Certificate, Reservation, Status, Withdrawal, verification_url
from certificates.issuing.printing.documents import check_printable, document_pdf
from certificates.issuing.signing import sign_pdf
from certificates.records import states, trail
from certificates.records.benches import day_of
from certificates.records.models import Record, State, Step
from lims.accounts.models import User
from lims.core.pdf.rendering import Attachment


def issue_certificate(*, record_id: int) -> None:
    """The worker's part. It may be killed at any step, or run twice at once, and one certificate comes of it."""
    record = Record.objects.select_related("submission", "checked_by", "approved_by").get(pk=record_id)
    if record.state != State.ISSUING or record.submission is None:
        return
    snapshot, particulars = record.submission.snapshot, gather_particulars(record)
    check_printable(snapshot, particulars)
    key = keys.key_in_use()
    signer = keys.signer_for(key)
    with transaction.atomic():
        if not _still_approved(record):
            return
        reservation = numbers.reserve_number(record)
    token = secrets.token_urlsafe(16)
    particulars = particulars.numbered(reservation.number, verification_url(token))
    dcc = Attachment("dcc.xml", dcc_xml(snapshot, particulars), "Digital Calibration Certificate", "Alternative")
    # Inside the signed file, this anchors the snapshot's hash and the trail's head outside the database.
    cited = Attachment("particulars.json", particulars.model_dump_json().encode(), "What the certificate cites")
    files = {
        "pdf": sign_pdf(document_pdf("certificate", snapshot, particulars, [dcc]), signer),
        "record_pdf": sign_pdf(document_pdf("record", snapshot, particulars, [cited]), signer),
        "dcc": dcc.content,
    }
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
        content=cited.content.decode(),
        token=token,
        key=key,
        **_store(files),
        **{f"{name}_sha256": hashlib.sha256(content).hexdigest() for name, content in files.items()},
    )
    if not _commit(certificate):
        for name in certificate.stored_files:
            default_storage.delete(name)


def _still_approved(record: Record) -> bool:
    """Lock the record, and say whether the approval that this run started from is still waiting for its certificate."""
    now = states.lock(record.pk)
    return (now.state, now.submission_id) == (State.ISSUING, record.submission_id)


@transaction.atomic
def _commit(certificate: Certificate) -> bool:
    record = certificate.record
    if not _still_approved(record):
        return False
    Reservation.objects.get(record=record, number=certificate.number).delete()
    if record.amends_id:
        certificate.replaces = Certificate.objects.get(record=states.lock(record.amends_id))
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
        particulars=hashlib.sha256(certificate.content.encode()).hexdigest(),
    )
    # One that was voided while its amendment was under way stays void.
    if (old := certificate.replaces) and not old.withdrawn:
        reason, signatory = record.amendment_reason, cast(User, record.approved_by)
        Withdrawal.objects.create(
            certificate=old, status=Status.SUPERSEDED, replacement=certificate, reason=reason, by=signatory
        )
        trail.append(old.record, Step.SUPERSEDED, by=None, reason=reason, number=old.number, by_number=str(certificate))
    return True


def _store(files: dict[str, bytes]) -> dict[str, str]:
    """All of them or none, so that attempts on a full disk do not fill it further. Gives each one's stored name."""
    names = {}
    with ExitStack() as undo:
        for field, content in files.items():
            suffix = ".xml" if field == "dcc" else ".pdf"
            names[field] = default_storage.save(f"certificate/{uuid4().hex}{suffix}", ContentFile(content))
            undo.callback(default_storage.delete, names[field])
        undo.pop_all()
    return names
