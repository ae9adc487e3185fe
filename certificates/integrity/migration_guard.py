"""Refuses a migration that changes what is hashed. To `verify`, its work would look like tampering, for good.

The triggers are away during migrations. In their place, each migration that could reach the evidence gets a first step
that takes the digests of the hashed columns, and a last step that compares them. A refusal undoes that migration.
"""

import hashlib
import json
from collections.abc import Iterable

from django.apps.registry import Apps
from django.core.management import CommandError
from django.db import connection, migrations
from django.db.migrations.operations.base import Operation

from certificates.records.models import Record

# By model, the fields that a hash covers or that `verify` compares with one.
HASHED = {
    "records.Record": ("number", "data"),
    "records.Submission": ("record", "content", "sha256"),
    "records.TrailEntry": (
        *("record", "sequence", "at", "actor", "actor_name", "via"),
        *("step", "reason", "details", "hash"),
    ),
    "records.Correction": ("record", "path", "old", "new", "reason"),
    "records.Attachment": ("record", "sha256"),
    "issuing.Certificate": ("record", "number", "content", "pdf_sha256", "record_pdf_sha256", "dcc_sha256"),
}
# These change no value that is already stored. Reading a large archive twice for their sake would only cost time.
HARMLESS = (
    migrations.CreateModel,
    migrations.AddField,
    migrations.AddIndex,
    migrations.RemoveIndex,
    migrations.RenameIndex,
    migrations.AddConstraint,
    migrations.RemoveConstraint,
    migrations.AlterModelOptions,
    migrations.AlterModelManagers,
)
# A snapshot can take some megabytes.
ROWS_AT_A_TIME = 50


class EvidenceChanged(CommandError):
    """A migration changed a hashed column, and was undone."""


def guard(plan: Iterable[tuple[migrations.Migration, bool]]) -> None:
    """Add the two steps to the migrations of a `plan`, as Django's `pre_migrate` signal gives it."""
    if not _holds_evidence():
        return
    for migration, _backwards in plan:
        if not any(_could_change_evidence(operation, migration.app_label) for operation in migration.operations):
            continue
        watch = _Watch(str(migration))
        # Backwards, the last step runs first.
        first = migrations.RunPython(watch.remember, reverse_code=watch.compare)
        last = migrations.RunPython(watch.compare, reverse_code=watch.remember)
        migration.operations = [first, *migration.operations, last]
        # Outside a transaction, a refusal would come too late.
        migration.atomic = True  # type: ignore[misc]


def _holds_evidence() -> bool:
    return Record._meta.db_table in connection.introspection.table_names() and Record.objects.exists()


def _could_change_evidence(operation: Operation, app_label: str) -> bool:
    if isinstance(operation, HARMLESS):
        return False
    for label in HASHED:
        hashed_app, hashed_model = label.split(".")
        # Django answers yes for what it cannot see into, such as RunPython and RunSQL.
        if operation.references_model(hashed_model, hashed_app):
            return True
    return False


class _Watch:
    def __init__(self, migration_name: str) -> None:
        self.migration_name = migration_name
        self.before: dict[str, str] = {}

    def remember(self, apps: Apps, schema_editor: object) -> None:
        self.before = _column_digests(apps)

    def compare(self, apps: Apps, schema_editor: object) -> None:
        after = _column_digests(apps)
        changed = [column for column, digest in self.before.items() if after.get(column) != digest]
        if changed:
            raise EvidenceChanged(
                f"The migration {self.migration_name} was undone, because it changes {', '.join(changed)}. "
                "That is hashed evidence, which must stay as it was stored and be converted as it is read."
            )


def _column_digests(apps: Apps) -> dict[str, str]:
    """By names such as "records.Record.data", for the hashed columns that exist at this point of the migrations."""
    digests = {}
    for label, names in HASHED.items():
        try:
            model = apps.get_model(label)
        except LookupError:
            continue
        existing = {field.name for field in model._meta.fields}
        hashes = {name: hashlib.sha256() for name in names if name in existing}

        rows = model._base_manager.order_by("pk").values("pk", *hashes)
        for row in rows.iterator(chunk_size=ROWS_AT_A_TIME):
            for name, column_hash in hashes.items():
                # By value, as the trail hashes a sheet: saving a row again may respell its JSON, which does no harm.
                text = json.dumps([row["pk"], row[name]], sort_keys=True, default=str)
                column_hash.update(text.encode())

        for name, column_hash in hashes.items():
            digests[f"{label}.{name}"] = column_hash.hexdigest()
    return digests
