"""What each release stored still opens, whole."""

import json
import zipfile
from pathlib import Path

import pytest

from tests.services.installation import Installation

BACKUPS = sorted(Path(__file__).parent.glob("*.zip"))


def print_what_opens():
    """Runs in the restored laboratory: each table's row count, and the answer of every stored document's page."""
    from django.apps import apps
    from django.test import Client

    from lims.accounts.models import User

    client = Client(SERVER_NAME="localhost")
    client.force_login(User.objects.get(username="manager"))
    models = apps.get_models(include_auto_created=True)
    rows = {model._meta.db_table: model._base_manager.count() for model in models}
    documents = ("records.Record", "workbench.Budget", "methods.Method", "cmc.ScopeVersion", "cmc.Evaluation")
    addresses = [row.get_absolute_url() for label in documents for row in apps.get_model(label).objects.all()]
    pages = {address: client.get(address).status_code for address in addresses}
    procedures = sorted(set(apps.get_model("issuing.Certificate").objects.values_list("procedure", flat=True)))
    print(json.dumps({"rows": rows, "pages": pages, "procedures": procedures}))


def test_the_first_release_has_its_backup():
    assert "0.1.0" in [backup.stem for backup in BACKUPS]


@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_a_releases_backup_restores_migrates_and_verifies(backup, tmp_path):
    with Installation(tmp_path) as laboratory, zipfile.ZipFile(backup) as archive:
        laboratory.lims("restore", backup)
        verdict = laboratory.lims("verify").stdout
        found = json.loads(laboratory.shell(f"from {__name__} import print_what_opens; print_what_opens()"))
        stored = {Path(name).stem: archive.read(name).count(b"\n") for name in archive.namelist() if "tables/" in name}
        files = {name: archive.read(name) for name in archive.namelist() if name.startswith("files/")}
        assert files.items() <= laboratory.files().items()

    counts = stored["records_record"], stored["issuing_certificate"]
    assert verdict == "Checked {} records and {} certificates. Nothing was altered.\n".format(*counts)
    assert [table for table, count in stored.items() if found["rows"][table] < count] == []
    assert set(found["pages"].values()) == {200}
    assert {"jjf-1366", "jjf-ji-31", "pressure-gauge"} <= set(found["procedures"])
