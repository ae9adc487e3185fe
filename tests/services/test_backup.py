"""`lims backup` and `lims restore`, from SQLite into whichever database the suite runs on, and back."""

import hashlib
import json
import shutil
import sqlite3
import zipfile
from contextlib import closing

import pytest

from tests.services.installation import Installation

pytestmark = pytest.mark.on_services

SPECIMENS = "from tests.services.probe.specimens import *\n"


def laboratory(folder, **env):
    return Installation(folder, DJANGO_SETTINGS_MODULE="tests.services.probe.settings", **env)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    with laboratory(tmp_path_factory.mktemp("original"), DATABASE_URL="") as original:
        original.prepare("migrate")
        original.rows = original.shell(SPECIMENS + "fill(); print_every_row()")
        original.backup = original.folder / "backup.zip"
        original.lims("backup", original.backup)
        yield original


def test_rows_files_and_keys_come_back_equal_and_no_id_is_used_twice(original, tmp_path):
    with laboratory(tmp_path / "moved") as moved, laboratory(tmp_path / "back", DATABASE_URL="") as back:
        moved.lims("restore", original.backup)
        moved.lims("backup", tmp_path / "again.zip")
        back.lims("restore", tmp_path / "again.zip")
        for restored in (moved, back):
            new_customer = "print(Customer.objects.create(name='新客户').pk)"
            rows, next_id = restored.shell(SPECIMENS + "check(); print_every_row();" + new_customer).rsplit("\n", 1)
            assert rows == original.rows
            assert next_id == "3"
            assert restored.files() == original.files()
            assert (restored.data / "keys" / "secret-key").stat().st_mode & 0o777 == 0o600
    assert set(original.files()) == {"files/2026/证书 1.pdf", "keys/secret-key"}


def test_restore_overwrites_neither_a_database_nor_a_file(original, tmp_path):
    assert "already has tables" in original.lims("restore", original.backup, check=False).stderr

    with laboratory(tmp_path) as other:
        (other.data / "keys").mkdir(parents=True)
        (other.data / "keys" / "secret-key").write_text("another key")
        assert "other contents" in other.lims("restore", original.backup, check=False).stderr
        assert other.files() == {"keys/secret-key": b"another key"}


def test_a_restore_that_fails_leaves_room_for_the_next(original, tmp_path):
    with zipfile.ZipFile(original.backup) as source:
        members = {name: source.read(name) for name in source.namelist()}
    manifest, table = json.loads(members["manifest.json"]), "tables/probe_specimen_peers.jsonl"
    members[table] = b"[1, 1, 999]\n"
    manifest["sha256"][table] = hashlib.sha256(members[table]).hexdigest()
    with zipfile.ZipFile(tmp_path / "dangling.zip", "w") as dangling:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            dangling.writestr(name, content)

    with laboratory(tmp_path) as target:
        assert "Nothing was restored" in target.lims("restore", "dangling.zip", check=False).stderr
        assert target.files() == {}
        # A file that is already right, as when only the database changes, is no obstacle.
        shutil.copytree(original.data / "keys", target.data / "keys")
        target.lims("restore", original.backup)


def test_serve_backs_up_before_an_upgrade_and_that_backup_restores_into_the_new_version(original, tmp_path):
    with laboratory(tmp_path / "old", DATABASE_URL="") as old, laboratory(tmp_path / "new") as new:
        shutil.copytree(original.data, old.data)
        old.lims("migrate", "probe", "0001")
        old.serve().wait_for_output(r"Backed up to \S+daily-")
        old.stop()
        (backup,) = (old.data / "backups").glob("before-migration-*.zip")
        with zipfile.ZipFile(backup) as archive:
            assert "note" in json.loads(archive.read("manifest.json"))["tables"]["probe_specimen"]["columns"]

        new.lims("restore", backup)
        new.shell(SPECIMENS + "check()")


def test_a_backup_does_not_wait_for_a_writer_nor_take_its_uncommitted_rows(original, tmp_path):
    with closing(sqlite3.connect(original.data / "lims.sqlite3")) as writer:
        writer.execute("DELETE FROM probe_specimen_peers")
        original.lims("backup", tmp_path / "meanwhile.zip")
    with zipfile.ZipFile(tmp_path / "meanwhile.zip") as archive:
        assert archive.read("tables/probe_specimen_peers.jsonl") == b"[1, 1, 2]\n"


def test_a_folder_without_a_laboratory_is_not_backed_up(tmp_path):
    with laboratory(tmp_path, DATABASE_URL="") as nothing:
        assert "no laboratory" in nothing.lims("backup", "backup.zip", check=False).stderr
    assert list(tmp_path.iterdir()) == []
