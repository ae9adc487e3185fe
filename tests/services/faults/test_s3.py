"""Files and keys in a bucket, against moto's S3 server on loopback. Machines then have to share no folder."""

import io
import uuid

import boto3
import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage, storages
from django.core.management import CommandError, call_command
from moto.server import ThreadedMotoServer

from certificates.issuing import keys
from certificates.records import reviewing
from lims.backups.backup import make_backup
from lims.jobs.api import run_pending
from lims.storage import s3
from lims.storage.choosing import storages_for
from tests.certificates.issuing.reading import stored
from tests.fixtures.issuing import issue
from tests.fixtures.records import approve, check, submit
from tests.services.faults.servers import free_ports

SECRETS = {"LIMS_S3_ACCESS_KEY": "made-up", "LIMS_S3_SECRET_KEY": "made-up", "LIMS_SECRET_KEY": "made-up"}


@pytest.fixture(scope="module")
def server():
    (port,) = free_ports(1)
    moto = ThreadedMotoServer("127.0.0.1", port, verbose=False)
    moto.start()
    yield f"http://127.0.0.1:{port}"
    moto.stop()


@pytest.fixture(autouse=True)
def use(server, settings, monkeypatch, tmp_path):
    """A function that points the settings at a bucket. Whichever it is, nothing may reach the local disk."""
    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(s3, "ATTEMPTS", 1)
    settings.MEDIA_ROOT, settings.KEYS_DIR = tmp_path / "local" / "files", tmp_path / "local" / "keys"

    def switch(address):
        settings.STORAGES = storages_for({"LIMS_S3_URL": address, **SECRETS})

    switch(f"{server}/unset")
    yield switch
    assert not (tmp_path / "local").exists()


@pytest.fixture
def bucket(server, use):
    credentials = {"aws_access_key_id": "made-up", "aws_secret_access_key": "made-up", "region_name": "us-east-1"}
    made = boto3.resource("s3", endpoint_url=server, **credentials).create_bucket(Bucket=uuid.uuid4().hex)
    use(f"{server}/{made.name}/lab")
    return made


@pytest.mark.on_sqlite
@pytest.mark.django_db(transaction=True)
def test_a_certificate_is_issued_served_verified_and_backed_up_with_nothing_on_the_local_disk(
    bucket, quick_pdfs, attachment, technician, reviewer, signatory, customer_user, client, tmp_path
):
    certificate = issue(approve(check(submit(attachment.record, technician), reviewer), signatory))
    files, key = {*certificate.stored_files, attachment.file.name}, keys.key_file(certificate.key)
    assert {each.key for each in bucket.objects.all()} == {f"lab/keys/{key}", *(f"lab/files/{name}" for name in files)}
    client.force_login(customer_user)
    assert client.get(f"/certificates/{certificate.pk}/certificate.pdf").getvalue() == stored(certificate.pdf)
    call_command("verify", stdout=io.StringIO())

    manifest = make_backup(tmp_path / "backup.zip")
    assert (set(manifest.members("files")), manifest.members("keys"), manifest.missing_files) == (files, [key], [])

    bucket.Object(f"lab/files/{certificate.dcc.name}").delete()
    with pytest.raises(CommandError, match="Faults: 1"):
        call_command("verify", stdout=io.StringIO())


def test_an_outage_is_taken_neither_for_a_lost_key_nor_for_tampering(
    bucket, server, use, quick_pdfs, approved, manager, client
):
    keys.key_in_use()
    nowhere = f"http://127.0.0.1:{free_ports(1)[0]}/{bucket.name}/lab"
    use(nowhere)
    run_pending()
    job = reviewing.failed_job(approved)
    assert (job.attempts, f"The bucket {bucket.name} cannot be used" in job.error) == (4, True)
    client.force_login(manager)
    assert client.get("/status/").context["storage"]["ok"] is False

    use(f"{server}/{bucket.name}/lab")
    assert client.get("/status/").context["storage"]["ok"] is True
    assert issue(reviewing.retry_issuing(by=manager, record=approved)).count == 1
    use(nowhere)
    with pytest.raises(CommandError, match="could not be finished"):
        call_command("verify")


def test_a_file_is_never_overwritten_and_a_key_is_mended_in_place(bucket):
    names = [default_storage.save("a.pdf", ContentFile(content)) for content in (b"first", b"second")]
    assert [default_storage.open(name).read() for name in names] == [b"first", b"second"]
    assert {storages["keys"].save("a.pem", ContentFile(content)) for content in (b"damaged", b"whole")} == {"a.pem"}
    with pytest.raises(FileNotFoundError):
        default_storage.open("absent.pdf")


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"LIMS_S3_URL": "s3://bucket"}, "LIMS_S3_URL must look like"),
        ({"LIMS_S3_URL": "http://127.0.0.1"}, "LIMS_S3_URL must look like"),
        ({"LIMS_S3_ACCESS_KEY": ""}, "needs LIMS_S3_ACCESS_KEY"),
        ({"LIMS_SECRET_KEY": ""}, "needs LIMS_SECRET_KEY"),
        ({"LIMS_S3_ADDRESSING": "dns"}, "path or virtual"),
    ],
)
def test_incomplete_settings_are_refused_by_name(change, named):
    with pytest.raises(ImproperlyConfigured, match=named):
        storages_for({"LIMS_S3_URL": "http://127.0.0.1/bucket", **SECRETS, **change})
