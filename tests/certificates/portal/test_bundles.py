"""Many certificates come as one zip."""

import io
import zipfile

import pytest

from certificates.issuing.voiding import void_certificate
from certificates.portal import bundles
from lims.accounts.confirming import Confirmation
from tests.certificates.issuing.reading import stored
from tests.fixtures.api import faults

ZIP = "/portal/certificates.zip"


@pytest.fixture
def both(certificate, again, certify):
    return certificate, certify(again("2026-06-01"))


def files(response):
    archive = zipfile.ZipFile(io.BytesIO(response.getvalue()))
    return {name: archive.read(name) for name in archive.namelist()}


def named(*certificates):
    return {f"{each.number} 00123456.pdf": stored(each.pdf) for each in certificates}


def test_the_zip_holds_the_chosen_files_in_force(both, order, visit, api, customer_user, signatory):
    owner, (first, second) = visit(customer_user), both
    assert files(owner.get(ZIP)) == files(api(customer_user).get("certificates/zip/")) == named(first, second)
    assert files(owner.get(ZIP, {"ticked": 1, "certificate": [second.pk, "x"]})) == named(second)
    assert files(owner.get(ZIP, {"q": second.number, "since": second.issued_on})) == named(second)
    assert files(owner.get(ZIP, {"order": order.pk})) == named(first)
    assert files(api(signatory).get("certificates/zip/", {"order": order.pk})) == named(first)
    void_certificate(by=signatory, certificate=first, reason="失准", confirmation=Confirmation(signatory.pk))
    assert files(owner.get(ZIP)) == named(second)


def test_a_zip_is_refused_rather_than_left_short(both, visit, api, customer_user, outsider, monkeypatch):
    assert visit(outsider).get(ZIP, {"ticked": 1, "certificate": both[0].pk}).status_code == 400
    assert "at least one" in faults(api(outsider).get("certificates/zip/"))[""]
    for query in ({"ticked": 1}, {"until": "2020-01-01"}, {"since": "soon"}, {"order": "9" * 30}):
        assert visit(customer_user).get(ZIP, query).status_code == 400
    assert "serail" in faults(api(customer_user).get("certificates/zip/", {"serail": "1"}))
    both[1].pdf.storage.delete(both[1].pdf.name)
    assert both[1].number in faults(api(customer_user).get("certificates/zip/"))[""]
    monkeypatch.setattr(bundles, "MOST_CERTIFICATES", 1)
    assert "up to 1" in faults(api(customer_user).get("certificates/zip/"))[""]
