"""Migrations of a later release, run by `migrate` on a laboratory that has issued a certificate."""

import io
import sys

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import connection, migrations, models
from django.db.migrations.recorder import MigrationRecorder

from certificates.integrity import migration_guard, triggers
from certificates.records.models import Record

pytestmark = pytest.mark.django_db(transaction=True)

MIGRATION = """
from django.db import migrations, models

def add_a_field_to_sheets(apps, schema_editor):
    for record in apps.get_model("records", "Record").objects.all():
        record.data["pressure"] = ""
        record.save()

def fill_another_column(apps, schema_editor):
    for record in apps.get_model("records", "Record").objects.all():
        record.data = dict(reversed(record.data.items()))
        record.return_reason = "migrated"
        record.save()

class Migration(migrations.Migration):
    atomic = {atomic}
    dependencies = {dependencies}
    operations = [{operation}]
"""


@pytest.fixture
def migrate(certificate, settings, tmp_path, monkeypatch):
    """Applies one operation, as the first migration of the dashboard ("desk"), which has no tables."""
    recorder = MigrationRecorder(connection)
    dependencies = sorted(recorder.applied_migrations())
    package = tmp_path / "later_migrations"
    package.mkdir()
    (package / "__init__.py").touch()
    monkeypatch.syspath_prepend(tmp_path)

    def migrate(operation, *, atomic=True):
        source = MIGRATION.format(operation=operation, atomic=atomic, dependencies=dependencies)
        (package / "0001_later.py").write_text(source)
        settings.MIGRATION_MODULES = {"desk": "later_migrations"}
        call_command("migrate", verbosity=0)

    yield migrate
    recorder.record_unapplied("desk", "0001_later")
    triggers.install()
    for name in ("later_migrations", "later_migrations.0001_later"):
        sys.modules.pop(name, None)


def assert_sound():
    call_command("migrate", "records", verbosity=0)
    printed = io.StringIO()
    call_command("verify", stdout=printed)
    assert "Nothing was altered." in printed.getvalue()


def sql(statement):
    return f"migrations.RunSQL({statement!r})"


@pytest.mark.parametrize(
    ("operation", "column"),
    [
        ("migrations.RunPython(add_a_field_to_sheets)", "records.Record.data"),
        (sql("UPDATE records_submission SET content = content || ' '"), "records.Submission.content"),
        (sql("UPDATE records_trailentry SET via = 'web' WHERE sequence = 1"), "records.TrailEntry.via"),
        (sql("DELETE FROM records_trailentry WHERE sequence = 2"), "records.TrailEntry.hash"),
        (sql("UPDATE issuing_certificate SET content = content || ' '"), "issuing.Certificate.content"),
    ],
)
def test_a_migration_that_rewrites_evidence_is_refused_and_undone(migrate, operation, column):
    with pytest.raises(migration_guard.EvidenceChanged, match=f"desk.0001_later .*{column}"):
        migrate(operation)
    assert ("desk", "0001_later") not in MigrationRecorder(connection).applied_migrations()
    assert_sound()


def test_it_is_undone_even_if_it_asks_for_no_transaction(migrate):
    with pytest.raises(migration_guard.EvidenceChanged):
        migrate("migrations.RunPython(add_a_field_to_sheets)", atomic=False)
    assert_sound()


def test_a_migration_may_fill_other_columns_of_the_same_rows(migrate):
    migrate("migrations.RunPython(fill_another_column)")
    assert Record.objects.get().return_reason == "migrated"
    assert_sound()


@pytest.mark.parametrize(
    ("operation", "app", "is_watched"),
    [
        (migrations.AlterField("submission", "content", models.JSONField()), "records", True),
        (migrations.RemoveField("trailentry", "via"), "records", True),
        (migrations.SeparateDatabaseAndState([migrations.RunSQL("SELECT 1")]), "customers", True),
        (migrations.AddField("record", "note", models.TextField(default="")), "records", False),
        (migrations.AlterField("customer", "name", models.TextField()), "customers", False),
    ],
)
def test_the_archive_is_read_only_for_a_migration_that_could_reach_it(draft, operation, app, is_watched):
    migration = migrations.Migration("0002_later", app)
    migration.operations = [operation]
    migration_guard.guard([(migration, False)])
    assert (len(migration.operations) > 1) == is_watched


def test_every_watched_column_exists():
    for label, names in migration_guard.HASHED.items():
        assert set(names) <= {field.name for field in apps.get_model(label)._meta.fields}
