"""A customer sees their own instruments, progress and certificates, and nothing else."""

import re

import pytest

from certificates.issuing.models import Certificate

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
    assert all(number not in client.get(url).text for url in [*PAGES, f"/portal/instruments/{instrument.pk}/"])
