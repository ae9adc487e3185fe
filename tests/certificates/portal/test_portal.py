"""A customer sees their own instruments, progress and certificates, and nothing else."""

import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from certificates.issuing.models import Certificate
from certificates.records.starting import start_record
from certificates.tracking.requesting import request_calibration
from lims.customers.models import Instrument, Order, OrderItem
from tests.fixtures.records import mercury_cells, submit, type_into

PAGES = ["/portal/", "/portal/certificates/", "/portal/instruments/", "/portal/orders/", "/api/v1/certificates/"]


@pytest.mark.parametrize(
    ("state", "stage"),
    [("order", "Received by the laboratory"), ("draft", "Being calibrated"), ("approved", "Under review")],
)
def test_progress_shows_the_stage_and_nothing_of_the_record(request, client, customer_user, state, stage):
    request.getfixturevalue(state)
    client.force_login(customer_user)
    for url in ("/portal/", "/portal/orders/"):
        page = client.get(url).text
        assert re.findall(r'aria-current="step">(.*?)<', page) == [stage]
        assert "JL20" not in page
    assert client.get("/api/v1/certificates/").json()["results"] == []


def test_the_owner_finds_the_certificate_everywhere_and_an_outsider_nowhere(
    certificate, client, customer_user, outsider
):
    client.force_login(customer_user)
    assert all(certificate.number in client.get(url).text for url in PAGES)
    assert certificate.number not in client.get("/portal/certificates/?q=nothing").text
    listed = client.get("/api/v1/certificates/").json()["results"][0]
    assert (listed["procedure"], listed["record_pdf_url"]) == ("jjf-1366", None)
    assert client.get(listed["pdf_url"], headers={"Accept": "application/pdf"}).getvalue().startswith(b"%PDF")
    client.force_login(outsider)
    for url in PAGES:
        assert not re.search(f"{certificate.number}|{certificate.serial}", client.get(url).text)


def test_an_instruments_new_owner_does_not_get_the_old_owners_certificates(certificate, client, outsider, instrument):
    number = certificate.number
    instrument.customer = outsider.customer
    instrument.save()
    client.force_login(outsider)
    assert not Certificate.objects.visible_to(outsider).exists()
    assert all(
        number not in client.get(url).text
        for url in [*PAGES, "/api/v1/recalls/", f"/portal/instruments/{instrument.pk}/"]
    )


def test_an_outsider_finds_nothing_in_any_list(due_instrument, calibration_request, visit, customer_user, outsider):
    pages = [f"/portal/{name}/?q=LL-017" for name in ("search", "due", "requests", "requests/add", "orders")]
    for url in [*pages, "/api/v1/recalls/"]:
        assert due_instrument.serial in visit(customer_user).get(url).text
        assert due_instrument.serial not in visit(outsider).get(url).text
    assert visit(outsider).get("/api/v1/calibration-requests/").json()["results"] == []


def test_pages_ask_nothing_for_each_row(due_instrument, calibration_request, order, visit, customer_user, request):
    def queries(url):
        with CaptureQueriesContext(connection) as captured:
            assert browser.get(url).status_code == 200
        return len(captured)

    def add(serial):
        instrument = Instrument.objects.create(**kept, serial=serial)
        another = Order.objects.create(customer=order.customer, received_on=order.received_on)
        for each in (order, another):
            OrderItem.objects.create(order=each, instrument=instrument)
        record = start_record(by=technician, instrument=instrument)
        request.getfixturevalue("certify")(submit(type_into(record, technician, mercury_cells()), technician))
        request_calibration(by=customer_user, instruments=[instrument])

    kept = {name: getattr(due_instrument, name) for name in ("customer", "model", "interval_months")}
    browser, technician = visit(customer_user), request.getfixturevalue("technician")
    names = ("certificates/", "instruments/", "orders/", "due/", "search/", "requests/", "requests/add/", "")
    urls = [*(f"/portal/{name}" for name in names), f"/api/v1/orders/{order.pk}/progress/"]
    add("1")
    browser.get("/portal/")
    before = {url: queries(url) for url in urls}
    add("2")
    assert {url: queries(url) for url in urls} == before
