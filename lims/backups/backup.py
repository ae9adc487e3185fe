"""Making a backup while the laboratory works."""

import contextlib
from collections.abc import Iterable
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError, connection
from django.db.models import FileField, Model
from django.utils import timezone

from lims.backups import archive, files, rows, schema
from lims.backups.archive import BackupError, Manifest, Table, Writer
from lims.storage import StorageUnavailable


def make_backup(path: Path) -> Manifest:
    """Write every row, stored file and key to `path`, replacing any file there."""
    if any(path.resolve().is_relative_to(folder) for folder in (settings.MEDIA_ROOT, settings.KEYS_DIR)):
        raise BackupError(f"{path} is among the files to be backed up. Choose a place outside them.")
    if connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).exists():
        raise BackupError(f"There is no laboratory in {settings.DATA_DIR}. Is LIMS_DATA_DIR set as it is for serve?")
    try:
        manifest = _write(path)
        # A file that was replaced meanwhile is no longer named the second time. One that is lost still is.
        return _write(path) if manifest.missing_files else manifest
    except (OSError, DatabaseError, StorageUnavailable) as error:
        raise BackupError(f"The backup {path} could not be made: {error}") from error


def _write(path: Path) -> Manifest:
    manifest = Manifest(made_at=timezone.localtime())
    with archive.writing(path, manifest) as writer:
        with rows.snapshot():
            manifest.migrations = schema.applied_migrations()
            if not manifest.migrations:
                raise BackupError("The database is empty, so there is nothing to back up.")
            models = schema.models_after(manifest.migrations)
            for name, model in models.items():
                writer.add(archive.table_member(name), rows.read(model), compress=True)
                manifest.tables[name] = Table(
                    columns=list(rows.stored_fields(model)),
                    rows=model._base_manager.count(),
                    last_id=rows.last_id(model),
                )
            named_files = _named_files(models.values())
        # Files come after rows, because a file is stored before the row that names it is committed.
        _add_files(writer)
        manifest.missing_files = sorted(named_files - {*manifest.members("files")})
    return manifest


def _add_files(writer: Writer) -> None:
    for folder, storage in files.storages().items():
        for name in files.walk(storage):
            with contextlib.suppress(FileNotFoundError), storage.open(name) as file:
                writer.add(f"{folder}/{name}", archive.chunks_of(file))


def _named_files(models: Iterable[type[Model]]) -> set[str]:
    return {
        name
        for model in models
        for field in rows.stored_fields(model).values()
        if isinstance(field, FileField)
        for name in model._base_manager.values_list(field.name, flat=True)
        if name
    }
