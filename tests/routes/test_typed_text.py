"""Whatever is typed into a field comes out as the same text."""

import io

import openpyxl
import pytest
from django.test import Client
from django.urls import reverse
from django.utils.html import escape
from lxml import etree

from certificates.records import drafting, reviewing
from tests.certificates.issuing.reading import stored, words
from tests.fixtures.issuing import issue
from tests.fixtures.records import approve, check, submit, type_into
from tests.fixtures.typed import TYPED, stays_text, type_into_every_register
from tests.routes.matrix import all_routes

PAGES = [route for route in all_routes() if route.method == "get" and route.status == 200 and "api" not in route.name]


@pytest.mark.on_sqlite
@pytest.mark.parametrize("route", PAGES, ids=str)
def test_no_page_reads_a_registers_text_as_markup(route, request, laboratory):
    fixture, client = request.getfixturevalue, Client()
    url = reverse(route.name, args=route.arguments(fixture))
    data = route.data(fixture) if callable(route.data) else route.data
    if people := sorted(set(route.allowed) - {"anonymous", "superuser", "outsider"}):
        client.force_login(fixture(people[0]))
    type_into_every_register()
    response = client.get(url, data)
    assert response.status_code < 500
    if response.get("Content-Type", "").startswith(("text/html", "image/svg")):
        assert stays_text(response)


def test_typed_text_reaches_every_document_unchanged(
    real_pdfs, filled, technician, reviewer, signatory, customer_user, client, mailoutbox, settings
):
    settings.MAIL_ENABLED, reviewer.email, technician.email = True, "a@example.com", "b@example.com"
    for person in (reviewer, technician):
        person.save()
    type_into_every_register()
    for person in (technician, reviewer, signatory):
        person.refresh_from_db()
    record = drafting.change_shape(by=technician, record=filled, action="add_component")
    component = f"components.{record.sheet.components[0].id}"
    cells = {"place": "place", "sampling": "sampling", "anomalies": "anomalies", "departures.ambient": "departure"}
    cells |= {f"{component}.source": "component", "channels.c1.name": "channel"}
    type_into(record, technician, {"temperature": "27", f"{component}.half_width": "0.01"})
    type_into(record, technician, {path: TYPED + name for path, name in cells.items()})
    record = submit(record, technician)
    reviewing.return_record(by=reviewer, record=record, snapshot=record.submission.sha256, reason=TYPED)
    client.force_login(technician)
    pages = [client.get(record.get_absolute_url())]
    record = submit(type_into(record, technician, {"humidity": "50"}, TYPED + "correction"), technician)
    client.force_login(reviewer)
    pages += [client.get(record.get_absolute_url()), client.get(reverse("records:batch-review"))]
    certificate = issue(approve(check(record, reviewer), signatory))
    pages += [client.get(reverse("records:history", args=[record.pk])), client.get(certificate.get_absolute_url())]
    pages += [client.get(reverse("issuing:verify", args=[certificate.token]))]

    for page in pages:
        assert escape(TYPED) in page.text
        assert stays_text(page)
    assert stays_text(client.get(reverse("records:chart", args=[record.pk, 0])))

    everywhere = ["示例冷链物流有限公司", "00123456", "标准水银温度计", "place", "departure", "channel"]
    dcc = "".join(etree.fromstring(stored(certificate.dcc)).itertext())
    assert [name for name in everywhere if TYPED + name not in dcc] == []
    assert [name for name in everywhere if TYPED + name not in words(stored(certificate.pdf))] == []
    in_record = [*everywhere, "anomalies", "component", "correction", "李校准"]
    assert [name for name in in_record if TYPED + name not in words(stored(certificate.record_pdf))] == []

    workbook = client.get(reverse("issuing:certificates"), {"export": "xlsx"}).getvalue()
    row = openpyxl.load_workbook(io.BytesIO(workbook)).active[2]
    assert TYPED + "00123456" in [cell.value for cell in row]
    assert "f" not in {cell.data_type for cell in row}

    file_name = client.get(reverse("issuing:pdf", args=[certificate.pk]))["Content-Disposition"].partition("=")[2]
    assert not set("<>/") & set(file_name)
    assert any(TYPED in mail.body for mail in mailoutbox)
