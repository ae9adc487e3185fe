"""Amending and voiding, and what the portal, the API and the public are then told."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from certificates.issuing.models import Certificate, Status, Withdrawal
from certificates.issuing.printing.documents import document_html
from certificates.issuing.views import verification
from certificates.records.advice import advice_on
from certificates.records.models import Record, Step
from certificates.records.starting import start_record
from lims.signin import visitors
from tests.certificates.issuing.reading import stored
from tests.fixtures.issuing import issue
from tests.fixtures.records import approve, check, give_password, mercury_cells, submit, type_into


@pytest.fixture
def void(certificate, signatory, client):
    password = give_password(signatory)
    client.force_login(signatory)
    return lambda **typed: client.post(
        f"/certificates/{certificate.pk}/void/", {"reason": "标准器失准", "password": password} | typed
    )


def public_page(certificate):
    return Client().get(f"/verify/{certificate.token}/").text


def test_an_amendment_is_reviewed_and_then_supersedes(
    certificate, client, technician, reviewer, signatory, customer_user
):
    client.force_login(signatory)
    client.post(f"/certificates/{certificate.pk}/amend/", {"reason": "客户名称有误"})
    record = Record.objects.get(amends=certificate.record)
    record.customer.name = "示例新名称公司"
    record.customer.save()
    record = submit(type_into(record, technician, {"runs.r1.points.p1.readings.c1.0": "-19.7"}, "抄错"), technician)
    panel = client.get(record.get_absolute_url()).text.split("What this amendment changes")[1].split("</section>")[0]
    assert all(text in panel for text in ("示例冷链物流有限公司", "示例新名称公司", "-19.7", "0.21 ℃"))
    assert panel.count("<strong>") == 3
    assert Certificate.objects.get().status == Status.VALID

    new = issue(approve(check(record, reviewer), signatory))
    html = document_html("certificate", new.submission.snapshot, new.particulars)
    assert certificate.number in html
    assert "客户名称有误" in html
    client_name, result, readings = new.particulars.changed
    assert (client_name, readings) == ("Client", "Entries in the raw record")
    assert result.startswith("Result: ")
    assert result.endswith("−20 ℃")
    assert "原始记录中的数据" in html.split("更改内容")[1]
    assert certificate.record.trail.last().step == Step.SUPERSEDED
    assert f"Superseded by {new.number}" in public_page(certificate)
    client.force_login(customer_user)
    listed = [
        (each["status"], each["replaces"], each["superseded_by"])
        for each in client.get("/api/v1/certificates/").json()["results"]
    ]
    assert listed == [("valid", certificate.number, None), ("superseded", None, new.number)]
    assert f"Superseded by {new.number}" in client.get("/portal/").text


def test_the_reviewer_is_told_of_a_valid_certificate_on_the_same_order_item(certificate, technician, void):
    record = start_record(by=technician, instrument=certificate.instrument, item=certificate.record.item)
    record = submit(type_into(record, technician, mercury_cells()), technician)
    assert f"This instrument already has certificate {certificate.number} on this order." in advice_on(record)
    void()
    assert not any("already has" in message for message in advice_on(record))


def test_voiding_needs_a_reason_and_the_password_and_happens_once(void, certificate, client, customer_user):
    assert "required" in void(reason=" ").text
    assert "标准器失准" in void(password="wrong").text
    assert not Withdrawal.objects.exists()
    assert void().status_code == 302
    assert "already been superseded or voided" in void().text
    assert (certificate.record.trail.last().step, certificate.record.trail.last().reason) == (Step.VOIDED, "标准器失准")
    assert "Voided on" in public_page(certificate)
    assert "标准器失准" not in public_page(certificate)
    client.force_login(customer_user)
    assert "标准器失准" in client.get("/portal/").text
    assert client.get("/api/v1/certificates/?status=valid").json()["results"] == []


def test_a_signatory_of_another_procedure_cannot_void(void, signatory):
    signatory.authorisations.update(procedure="another")
    assert void().status_code == 403


def test_the_public_page_tells_the_issued_file_from_any_other(certificate, client, monkeypatch):
    def drop(content):
        return client.post(f"/verify/{certificate.token}/", {"file": SimpleUploadedFile("a.pdf", content)}).text

    assert certificate.particulars.verify_url.endswith(f"/verify/{certificate.token}/")
    assert f"{certificate.number} · Valid" in public_page(certificate)
    assert "byte for byte" in drop(stored(certificate.pdf))
    assert "is not the issued file" in drop(stored(certificate.pdf) + b"\n")
    monkeypatch.setattr(verification, "MAX_UPLOAD", 1000)
    assert "are not compared" in drop(bytes(1001))


def test_the_public_page_limits_each_address(laboratory, client, monkeypatch):
    monkeypatch.setattr(visitors, "_minute", lambda: 1)
    assert [client.get("/verify/unknown/").status_code for _ in range(31)] == [404] * 30 + [429]
    assert client.get("/verify/unknown/", REMOTE_ADDR="127.0.0.2").status_code == 404
    monkeypatch.setattr(visitors, "_minute", lambda: 2)
    assert client.get("/verify/unknown/").status_code == 404
