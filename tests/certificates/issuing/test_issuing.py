"""One approval gives one certificate, and numbers have no duplicate and no gap."""

import hashlib
import subprocess

import pytest
from django.core.files.storage import default_storage
from django.db import connection
from django.utils import timezone

from certificates.issuing import issuing, numbers
from certificates.issuing.models import Certificate, Reservation
from certificates.records import reviewing, starting
from certificates.records.models import State, Step
from lims.core.messages import Message
from lims.core.models import Counter
from lims.core.pdf.rendering import PdfError
from lims.jobs.api import run_pending
from tests.certificates.issuing.reading import pages, stored, words
from tests.fixtures.issuing import issue
from tests.fixtures.records import MERCURY, approve, check, mercury_cells, submit, type_into

pytestmark = pytest.mark.usefixtures("quick_pdfs")


class Killed(BaseException):
    pass


@pytest.fixture
def approve_another(checked, technician, reviewer, signatory, instrument):
    def make():
        record = type_into(starting.start_record(by=technician, instrument=instrument), technician, mercury_cells())
        return check(submit(record, technician), reviewer)

    return make


def send_back(record, signatory):
    return reviewing.return_record(by=signatory, record=record, snapshot=record.submission.sha256, reason="无法出证")


def test_the_stored_pdfs_hold_the_expected_results_and_no_later_edit_changes_them(
    real_pdfs, certificate, client, customer_user, thermometer, laboratory, signatory, tmp_path
):
    record, pdf = certificate.record, stored(certificate.pdf)
    assert (record.state, certificate.number) == (State.ISSUED, f"ZS{timezone.localdate().year}-00001")
    lines = pages(pdf)[2].splitlines()
    for point in MERCURY["points"]:
        for channel in point["channels"].values():
            expected = channel["expect"]["reported"]
            assert f"{point['nominal']} {expected['y']} {expected['U']} 2".replace("-", "−") in lines
    approval, entry = list(record.trail.all())[-2:]
    assert (entry.step, entry.details["number"]) == (Step.ISSUED, certificate.number)
    assert entry.details["pdf"] == certificate.pdf_sha256 == hashlib.sha256(pdf).hexdigest()
    assert approval.hash in words(stored(certificate.record_pdf))
    for file, content in (
        (certificate.pdf, stored(certificate.dcc)),
        (certificate.record_pdf, certificate.content.encode()),
    ):
        subprocess.run(["pdfdetach", "-save", "1", "-o", tmp_path / "inside", file.path], check=True)
        assert (tmp_path / "inside").read_bytes() == content
        assert (
            b'pdfaid:part="3"'
            in subprocess.run(["pdfinfo", "-meta", file.path], capture_output=True, check=True).stdout
        )

    for row in (record.customer, thermometer, laboratory, signatory):
        row.name = "改名之后"
        row.save()
    client.force_login(customer_user)
    assert client.get(f"/certificates/{certificate.pk}/certificate.pdf").getvalue() == pdf
    cited = Certificate.objects.get().particulars
    assert (cited.laboratory.name, cited.signatory.name) == ("示例计量校准实验室", "张批准")
    assert client.get("/api/v1/certificates/").json()["results"][0]["customer_name"] == "示例冷链物流有限公司"


@pytest.mark.parametrize("step", ["check_printable", "document_pdf", "_store", "trail.append"])
def test_a_kill_at_any_step_and_a_second_delivery_end_in_one_certificate(approved, monkeypatch, step):
    def die(*args, **kwargs):
        raise Killed

    with monkeypatch.context() as patch, pytest.raises(Killed):  # noqa: PT012
        patch.setattr(f"certificates.issuing.issuing.{step}", die)
        issuing.issue_certificate(record_id=approved.pk)
    assert not Certificate.objects.exists()
    issuing.issue_certificate(record_id=approved.pk)
    run_pending()
    assert (Certificate.objects.get().count, Reservation.objects.count()) == (1, 0)
    assert approved.trail.filter(step=Step.ISSUED).count() == 1


def test_of_two_runs_at_once_the_slower_leaves_nothing_behind(approved, monkeypatch):
    render, depth = issuing.document_pdf, len(connection.savepoint_ids)

    def overtaken(*args):
        assert len(connection.savepoint_ids) == depth, "rendering must not be inside a transaction"
        monkeypatch.setattr(issuing, "document_pdf", render)
        issuing.issue_certificate(record_id=approved.pk)
        return render(*args)

    monkeypatch.setattr(issuing, "document_pdf", overtaken)
    issuing.issue_certificate(record_id=approved.pk)
    kept = {f"certificate/{name}" for name in default_storage.listdir("certificate")[1]}
    assert kept == set(Certificate.objects.get().stored_files)


def test_an_unprintable_character_fails_before_a_number_is_taken(filled, technician, reviewer, signatory):
    record = submit(type_into(filled, technician, {"place": "恒温室\U0010fffd"}), technician)
    approve(check(record, reviewer), signatory)
    run_pending()
    record.refresh_from_db()
    assert "U+10FFFD" in reviewing.failed_job(record).error
    assert not Counter.objects.filter(series__startswith=numbers.COUNTER).exists()
    send_back(record, signatory)
    record = submit(type_into(record, technician, {"place": "恒温室"}, reason="删去乱码"), technician)
    assert issue(approve(check(record, reviewer), signatory)).count == 1


def test_the_number_of_a_returned_record_goes_to_the_next_certificate(checked, approve_another, signatory, monkeypatch):
    second, third = approve_another(), approve_another()

    def fail(*args):
        raise PdfError(Message("No installed font can print %(characters)s.", characters="x"))

    with monkeypatch.context() as patch:
        patch.setattr(issuing, "document_pdf", fail)
        approve(checked, signatory)
        run_pending()
    assert issue(approve(second, signatory)).count == 2
    send_back(checked, signatory)
    assert issue(approve(third, signatory)).count == 1
    assert numbers.missing_numbers() == []


def test_the_last_number_goes_back_to_its_counter(draft):
    numbers.reserve_number(draft)
    numbers.release_number(draft)
    assert (Counter.objects.get(series__startswith=numbers.COUNTER).last, Reservation.objects.count()) == (0, 0)


def test_changing_the_pattern_makes_no_duplicate_and_no_gap(draft, laboratory, technician, instrument):
    def take(pattern):
        laboratory.certificate_pattern = pattern
        laboratory.save()
        return numbers.reserve_number(starting.start_record(by=technician, instrument=instrument)).number

    patterns = ["A{number:02}", "A0{number}", "A{number:02}", "A{number:03}"]
    assert [take(pattern) for pattern in patterns] == ["A01", "A02", "A03", "A004"]
    assert numbers.missing_numbers() == []
    Reservation.objects.filter(number="A03").delete()
    assert numbers.missing_numbers() == ["A3"]
