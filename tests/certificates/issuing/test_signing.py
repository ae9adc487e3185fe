"""Signatures, as poppler and as we judge them, and the keys that make them."""

import stat
import subprocess
from datetime import timedelta
from pathlib import Path

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.files.storage import storages
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from certificates.issuing import keys
from certificates.issuing.models import Reservation, SigningKey
from certificates.issuing.signing import sign_pdf, signature_fault
from certificates.records.reviewing import failed_job
from lims.jobs.api import run_pending
from tests.certificates.issuing.reading import stored
from tests.fixtures.issuing import blank_pdf


def key_file(private=None, days=30):
    private, now = private or rsa.generate_private_key(65537, 2048), timezone.now()
    name, authority = (x509.Name.from_rfc4514_string(f"CN={each}") for each in ("示例实验室", "示例 CA"))
    builder = x509.CertificateBuilder(authority, name, private.public_key(), 7)
    builder = builder.not_valid_before(now - timedelta(days=9)).not_valid_after(now + timedelta(days=days))
    certificate = builder.sign(ec.generate_private_key(ec.SECP256R1()), hashes.SHA256())
    return pkcs12.serialize_key_and_certificates(
        b"k", private, certificate, None, serialization.BestAvailableEncryption(b"made up")
    )


def upload(client, manager, content, password="made up"):
    client.force_login(manager)
    return client.post("/signing-keys/", {"file": SimpleUploadedFile("key.p12", content), "password": password})


def pdfsig(path):
    return subprocess.run(["pdfsig", "-nocert", path], capture_output=True, text=True, check=False).stdout


def test_pdfsig_accepts_both_pdfs_and_rejects_a_changed_one(real_pdfs, certificate):
    for file in (certificate.pdf, certificate.record_pdf):
        assert all(each in pdfsig(file.path) for each in ("Signature is Valid", "Total document signed", "ETSI.CAdES"))
    assert signature_fault(stored(certificate.pdf), certificate.key) is None
    changed = bytearray(stored(certificate.pdf))
    changed[12] ^= 1  # in the comment under the header, so that the file still opens
    Path(certificate.pdf.path).write_bytes(changed)
    assert "Digest Mismatch" in pdfsig(certificate.pdf.path)
    assert signature_fault(bytes(changed), certificate.key) == "The PDF was changed after it was signed."


def test_an_unsigned_extended_or_foreign_pdf_is_named_for_what_it_is(certificate, manager):
    pdf, key = stored(certificate.pdf), certificate.key
    assert signature_fault(blank_pdf(), key) == "The PDF has no signature."
    assert (
        signature_fault(pdf + b"%more\n" + pdf[pdf.rindex(b"startxref") :], key)
        == "The PDF was changed after it was signed."
    )
    assert signature_fault(b"nonsense", key) == "The PDF or its signature cannot be read."
    assert signature_fault(pdf, keys.generate_key(by=manager)) == "The PDF was signed with another key."


def test_the_laboratorys_own_key_takes_over_and_older_certificates_stay_valid(certificate, client, manager):
    assert upload(client, manager, key_file()).status_code == 302
    key = keys.key_in_use()
    assert (key.subject, key.uploaded) == ("CN=示例实验室", True)
    assert signature_fault(sign_pdf(blank_pdf(), keys.signer_for(key)), key) is None
    assert signature_fault(stored(certificate.pdf), certificate.key) is None
    files = [Path(storages["keys"].path(keys.key_file(each))) for each in (key, certificate.key)]
    assert {stat.S_IMODE(file.stat().st_mode) for file in files} == {0o600}


@pytest.mark.parametrize(
    ("content", "password", "complaint"),
    [
        (key_file, "wrong", "The password is wrong"),
        (lambda: b"not a key", "", "not a PKCS#12 file"),
        (lambda: bytes(100_001), "", "at most 100 kB"),
        (lambda: key_file(days=-1), "made up", "has expired"),
        (lambda: key_file(ec.generate_private_key(ec.SECP256K1())), "made up", "P-256"),
    ],
)
def test_an_unusable_key_is_refused_with_the_cause(client, manager, content, password, complaint):
    assert complaint in upload(client, manager, content(), password).text
    assert not SigningKey.objects.exists()


def test_a_lost_key_stops_issuing_before_a_number_is_taken(approved):
    storages["keys"].delete(keys.key_file(keys.key_in_use()))
    run_pending()
    assert "missing or damaged" in failed_job(approved).error
    assert not Reservation.objects.exists()
