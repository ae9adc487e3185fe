import io
from dataclasses import replace
from pathlib import Path

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction
from django.urls import reverse

from certificates.integrity import triggers
from certificates.integrity.models import Verification
from certificates.integrity.records import sha256
from certificates.issuing.models import Certificate, Withdrawal
from certificates.issuing.voiding import void_certificate
from certificates.procedures import evaluation
from certificates.records import starting, trail
from certificates.records.models import Correction, Record, State, Submission, TrailEntry
from lims.accounts.confirming import Confirmation
from lims.core.former_messages import REWORDED, Now
from lims.core.models import Counter
from lims.jobs.api import run_pending
from tests.fixtures.issuing import issue
from tests.fixtures.records import approve, check, submit, type_into

READING = "runs.r1.points.p3.readings.c1.0"


@pytest.fixture
def evidence(filled, attachment, technician, reviewer, signatory):
    """A voided certificate whose record has a corrected reading and an original file."""
    type_into(filled, technician, {"humidity": "49"})
    certificate = issue(approve(check(submit(filled, technician), reviewer), signatory))
    void_certificate(
        by=signatory, certificate=certificate, reason="仪器编号有误", confirmation=Confirmation(signatory.pk)
    )
    return Certificate.objects.get()


def verify():
    """Whether `lims verify` passes, and what it prints."""
    printed = io.StringIO()
    try:
        call_command("verify", stdout=printed)
    except CommandError as error:
        assert error.returncode == 1  # noqa: PT017
        return False, printed.getvalue()
    return True, printed.getvalue()


def refused(statement):
    with pytest.raises(IntegrityError, match="evidence"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)


def test_the_database_refuses_to_change_or_remove_evidence(evidence):
    for label in (*triggers.INSERT_ONLY, "records.Record"):
        table = apps.get_model(label)._meta.db_table
        refused(f"UPDATE {table} SET id = id")
        refused(f"DELETE FROM {table}")


def test_the_database_refuses_to_change_a_submitted_sheet(submitted):
    refused("UPDATE records_record SET data = '{}'")


def change_reading(certificate):
    Record.objects.update(data=certificate.record.sheet.with_texts({READING: "20.0"}).model_dump())


def change_result(certificate):
    Submission.objects.update(content=certificate.submission.content.replace('"y":"0.14"', '"y":"0.04"'))


def change_result_and_every_hash(certificate):
    content = certificate.submission.content.replace('"y":"0.14"', '"y":"0.04"')
    old, new = certificate.submission.sha256, sha256(content)
    Submission.objects.update(content=content, sha256=new)
    previous, particulars = "", certificate.content.replace(old, new)
    for entry in certificate.record.trail.all():
        entry.details = {key: new if value == old else value for key, value in entry.details.items()}
        if "particulars" in entry.details:
            entry.details["particulars"] = sha256(particulars)
        was, entry.hash = (
            entry.hash,
            trail.entry_hash(entry, record_number=certificate.record.number, previous=previous),
        )
        previous, particulars = entry.hash, particulars.replace(was, entry.hash)
        entry.save()
    Certificate.objects.update(content=particulars)


def append_to(field):
    return lambda certificate: Path(field(certificate).path).open("ab", buffering=0).write(b"\n")


TAMPERING = [
    (change_reading, f"Its sheet was altered. {READING}: 20.2 → 20.0"),
    (change_result, "Snapshot 1 was altered."),
    (change_result_and_every_hash, "does not agree with the copy inside the signed raw record"),
    (lambda _: TrailEntry.objects.filter(sequence=2).update(actor_name="别人"), "Trail entry 2 was altered."),
    (lambda _: TrailEntry.objects.filter(sequence=3).delete(), "Trail entry 3 is missing."),
    (lambda _: Correction.objects.all().delete(), "corrected values was altered"),
    (lambda _: Withdrawal.objects.all().delete(), "status does not follow"),
    (lambda _: Record.objects.update(state=State.DRAFT), "“draft”, does not follow"),
    (lambda _: Certificate.objects.update(serial="1"), "entry in the database was altered"),
    (lambda _: Certificate.objects.update(content="{"), "cannot be read"),
    (lambda _: Counter.objects.filter(series__startswith="certificate").update(last=2), "no certificate has it"),
    (lambda _: Counter.objects.filter(series__startswith="record").update(last=2), "no record has it"),
    (append_to(lambda certificate: certificate.pdf), "The certificate's PDF was altered"),
    (append_to(lambda certificate: certificate.record_pdf), "The raw record's PDF: The PDF was changed after"),
    (append_to(lambda certificate: certificate.record.attachments.get().file), "“导出.csv” was altered"),
    (lambda certificate: Path(certificate.dcc.path).unlink(), "The digital certificate is missing"),
]


def test_verify_names_whatever_was_changed_behind_the_applications_back(evidence, settings):
    files = {path: path.read_bytes() for path in Path(settings.MEDIA_ROOT).rglob("*") if path.is_file()}
    for tamper, named in TAMPERING:
        with transaction.atomic():
            with triggers.lifted():
                tamper(Certificate.objects.get())
                connection.check_constraints()
            passed, printed = verify()
            transaction.set_rollback(True)
        for path, content in files.items():
            path.write_bytes(content)
        assert not passed, named
        assert named in printed
        assert "has it" in named or f"{evidence.record.number} / {evidence.number}" in printed
    assert verify() == (True, "Checked 1 records and 1 certificates. Nothing was altered.\n")


def test_verify_notices_a_missing_trigger(db):
    with triggers.lifted():
        assert "trigger evidence_records_trailentry_update is missing" in verify()[1]


def test_an_amendment_is_not_tampering(evidence, technician, reviewer, signatory):
    record = starting.start_amendment(by=signatory, original=evidence.record, reason="读数誊写错误")
    issue(
        approve(
            check(submit(type_into(record, technician, {READING: "20.3"}, "誊写错误"), technician), reviewer), signatory
        )
    )
    assert verify()[0]


def test_a_result_that_a_newer_version_calculates_differently_is_listed_apart(certificate, monkeypatch):
    real = evaluation.budget_document

    def newer(measurement, *arguments):
        return real(replace(measurement, values={**measurement.values, "standard_U": "0.06"}), *arguments)

    monkeypatch.setattr(evaluation, "budget_document", newer)
    passed, printed = verify()
    assert passed
    assert "reported 0.21 ± 0.08 ℃ (k = 2), and this version reports 0.21 ± 0.09 ℃ (k = 2)" in printed


def test_the_scheduled_check_tells_the_manager(certificate, client, manager):
    Path(certificate.pdf.path).unlink()
    client.force_login(manager)
    client.post(reverse("integrity:verifications"))
    run_pending()
    assert manager.notices.get().path == reverse("integrity:verifications")
    assert "altered or are missing" in client.get(reverse("core:home")).text
    assert certificate.number in client.get(reverse("integrity:verifications")).text


def test_the_manager_is_told_of_a_fault_once_even_if_it_is_reworded(certificate, client, manager, monkeypatch):
    def check_now():
        client.post(reverse("integrity:verifications"))
        run_pending()

    Path(certificate.pdf.path).unlink()
    client.force_login(manager)
    check_now()

    # The check and its notice, as a release with other words would have left them.
    earlier = Verification.objects.get()
    [fault] = earlier.faults
    monkeypatch.setitem(REWORDED, "Lost: %(what)s, %(name)s", Now(fault["message"]["template"]))
    fault["message"]["template"] = "Lost: %(what)s, %(name)s"
    earlier.save()
    manager.notices.update(key=f"integrity:{trail.digest([earlier.faults, []])}")
    check_now()
    assert (Verification.objects.count(), manager.notices.count()) == (2, 1)

    Path(certificate.dcc.path).unlink()
    check_now()
    assert manager.notices.count() == 2
