"""What a backup holds, how damage to it is found, and which ones are kept. Restoring is in tests/services."""

import json
import threading
import zipfile

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection

from lims.accounts.models import User
from lims.backups import rows, schema
from lims.backups.archive import BackupError, Manifest, writing
from lims.backups.automatic import back_up_before_migrating, back_up_today
from lims.backups.backup import make_backup
from lims.core.search import trigrams
from lims.jobs.models import Job, Schedule

committing = pytest.mark.django_db(transaction=True)


@committing
def test_no_model_table_or_column_is_left_out(tmp_path):
    manifest = make_backup(tmp_path / "backup.zip")

    tables = {name for name in connection.introspection.table_names() if not name.startswith(trigrams.PREFIX)}
    assert set(manifest.tables) == tables - {"django_migrations"}
    for model in apps.get_models(include_auto_created=True):
        fields = model._meta.concrete_model._meta.local_concrete_fields
        assert set(manifest.tables[model._meta.db_table].columns) == {f.column for f in fields if not f.generated}
    assert (tmp_path / "backup.zip").stat().st_mode & 0o777 == 0o600


@committing
def test_what_is_committed_during_a_backup_is_in_none_of_its_tables(tmp_path, monkeypatch):
    def write():
        job = Job.objects.create(kind="late", subject="late")
        Schedule.objects.get_or_create(kind="late", defaults={"started_at": job.created_at})
        connection.close()

    def read_while_another_writes(model, read=rows.read):
        if model._meta.app_label == "jobs":
            writer = threading.Thread(target=write)
            writer.start()
            writer.join()
        return read(model)

    monkeypatch.setattr(rows, "read", read_while_another_writes)
    make_backup(tmp_path / "backup.zip")

    assert Job.objects.count() == len(list(apps.get_app_config("jobs").get_models()))
    with zipfile.ZipFile(tmp_path / "backup.zip") as backup:
        assert backup.read("tables/jobs_job.jsonl") == backup.read("tables/jobs_schedule.jsonl") == b""


@committing
def test_only_the_newest_daily_backups_stay_unless_a_stored_file_is_lost(settings, tmp_path):
    settings.BACKUP_DIR, settings.BACKUPS_KEPT = tmp_path, 3
    older = ["before-migration-0001.zip", "daily-2020-01-01.zip", "daily-2020-01-02.zip", "daily-2020-01-03.zip"]
    for name in older:
        (tmp_path / name).touch()
    User.objects.create_user("signer", signature="signatures/lost.png")

    today = back_up_today()
    assert len(list(tmp_path.iterdir())) == 5
    with pytest.raises(CommandError, match=r"signatures/lost\.png"):
        call_command("backup", tmp_path.with_suffix(".zip"))

    default_storage.save("signatures/lost.png", ContentFile(b"found"))
    back_up_today()
    assert sorted(path.name for path in tmp_path.iterdir()) == [older[0], *older[2:], today.name]


def test_no_backup_is_made_when_they_are_switched_off_or_nothing_is_to_be_migrated(db, settings):
    settings.BACKUPS_KEPT = 0
    assert back_up_today() is None
    assert back_up_before_migrating() is None


def test_data_of_a_later_version_is_refused(db):
    with pytest.raises(BackupError, match=r"jobs\.9999_future"):
        schema.models_after([("jobs", "0001_initial"), ("jobs", "9999_future")])


def test_backup_refuses_a_place_that_is_taken_absent_or_among_the_stored_files(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    (tmp_path / "taken.zip").touch()
    for name, reason in [("taken.zip", "already exists"), ("no/b.zip", "no folder"), ("b.zip", "among the files")]:
        with pytest.raises(CommandError, match=reason):
            call_command("backup", tmp_path / name)


def test_a_backup_that_breaks_off_leaves_no_file(tmp_path):
    def chunks():
        yield b"half"
        raise OSError("No space left on device")

    with pytest.raises(OSError, match="No space"), writing(tmp_path / "b.zip", Manifest(made_at=1e9)) as writer:
        writer.add("files/a.pdf", chunks())
    assert list(tmp_path.iterdir()) == []


@pytest.fixture
def small_backup(tmp_path):
    with writing(tmp_path / "small.zip", Manifest(made_at=1e9)) as writer:
        writer.add("files/a.pdf", [b"reading 20.10"])
    call_command("restore", tmp_path / "small.zip", check=True)
    return tmp_path / "small.zip"


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"files/a.pdf": b"reading 20.11"}, "altered: files/a.pdf"),
        ({"files/a.pdf": None}, "altered: files/a.pdf"),
        ({"files/b.pdf": b"added"}, "altered: files/b.pdf"),
        ({"manifest.json": None}, "no backup"),
        ({"manifest.json": b"{"}, "no backup"),
        ({"manifest.json": json.dumps({"format": 2})}, "later version"),
    ],
)
def test_restore_names_what_was_altered(small_backup, changes, named):
    with zipfile.ZipFile(small_backup) as backup:
        members = {name: backup.read(name) for name in backup.namelist()} | changes
    with zipfile.ZipFile(small_backup, "w") as backup:
        for name, content in members.items():
            if content:
                backup.writestr(name, content)
    with pytest.raises(CommandError, match=named):
        call_command("restore", small_backup)


@pytest.mark.parametrize(
    "damage", [lambda data: data[:-30], lambda data: data.replace(b"20.10", b"20.11"), lambda data: b""]
)
def test_a_damaged_file_is_refused(small_backup, damage):
    small_backup.write_bytes(damage(small_backup.read_bytes()))
    with pytest.raises(CommandError, match=r"cannot be read as a backup|damaged"):
        call_command("restore", small_backup)


def test_a_name_that_leads_out_of_its_folder_is_refused(tmp_path):
    with writing(tmp_path / "b.zip", Manifest(made_at=1e9)) as writer:
        writer.add("files/../outside", [b"x"])
    with pytest.raises(CommandError, match="outside"):
        call_command("restore", tmp_path / "b.zip")
