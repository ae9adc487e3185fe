"""Restoring a backup: all of it or none, and over nothing."""

from contextlib import ExitStack
from pathlib import Path
from zipfile import ZipFile

from django.core.files import File
from django.core.management import call_command
from django.db import DatabaseError, connection, transaction

from lims.backups import archive, files, rows, schema
from lims.backups.archive import BackupError, Manifest
from lims.storage import StorageUnavailable


def restore_backup(path: Path) -> Manifest:
    """Build the tables as they were when the backup was made, fill them, and migrate them to this version."""
    with archive.verified(path) as (backup, manifest):
        try:
            _refuse_to_overwrite(manifest)
            with ExitStack() as undo:
                # SQLite changes tables inside a transaction only if its constraints were switched off beforehand.
                with connection.constraint_checks_disabled(), transaction.atomic(durable=True):
                    _restore_rows(backup, manifest)
                    _restore_files(backup, manifest, undo)
                undo.pop_all()
        except (OSError, DatabaseError, StorageUnavailable) as error:
            raise BackupError(f"Nothing was restored: {error}") from error
    call_command("migrate", interactive=False, verbosity=0)
    return manifest


def _refuse_to_overwrite(manifest: Manifest) -> None:
    if connection.introspection.table_names():
        raise BackupError(
            f"The database {connection.settings_dict['NAME']} already has tables, and restore overwrites nothing. "
            "Name a new folder in LIMS_DATA_DIR, or an empty database in DATABASE_URL."
        )
    # A file that is already right may stay, so that a laboratory can change its database and keep its folder.
    different = []
    for folder, storage in files.storages().items():
        for name in filter(storage.exists, manifest.members(folder)):
            with storage.open(name) as file:
                if archive.sha256(file) != manifest.sha256[f"{folder}/{name}"]:
                    different.append(f"{folder}/{name}")
    if different:
        raise BackupError(
            f"These exist with other contents, and restore overwrites nothing: {archive.listing(different)}. "
            "Name a new folder in LIMS_DATA_DIR."
        )


def _restore_rows(backup: ZipFile, manifest: Manifest) -> None:
    models = schema.models_after(manifest.migrations)
    expected = {name: {*rows.stored_fields(model)} for name, model in models.items()}
    found = {name: {*table.columns} for name, table in manifest.tables.items()}
    if unlike := sorted(name for name in expected | found if expected.get(name) != found.get(name)):
        raise BackupError(f"These tables are not as the backup's migrations make them: {archive.listing(unlike)}.")

    schema.create_tables(manifest.migrations)
    if connection.vendor == "postgresql":
        # Rows name rows still to come, and a migration that adds a foreign key leaves it immediate.
        with connection.cursor() as cursor:
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")
    for name, table in manifest.tables.items():
        try:
            with backup.open(archive.table_member(name)) as lines:
                rows.insert(models[name], table.columns, lines)
        except (DatabaseError, ValueError) as error:
            raise BackupError(f"Nothing was restored, because the database refused a row of {name}: {error}") from error
        if (count := models[name]._base_manager.count()) != table.rows:
            raise BackupError(f"Nothing was restored, because {name} came to {count} rows and not {table.rows}.")
        if table.last_id:
            rows.continue_ids_after(models[name], table.last_id)
    connection.check_constraints()


def _restore_files(backup: ZipFile, manifest: Manifest, undo: ExitStack) -> None:
    for folder, storage in files.storages().items():
        for name in manifest.members(folder):
            if storage.exists(name):
                continue
            undo.callback(storage.delete, name)
            with backup.open(f"{folder}/{name}") as member:
                storage.save(name, File(member))
            with storage.open(name) as file:
                if archive.sha256(file) != manifest.sha256[f"{folder}/{name}"]:
                    raise BackupError(f"Nothing was restored, because {folder}/{name} did not read back as written.")
