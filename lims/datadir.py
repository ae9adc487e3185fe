"""The data folder: where it is, and the few things in it that are made when they are first needed."""

import functools
import os
import secrets
import sqlite3
import tempfile
from pathlib import Path
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from platformdirs import user_data_path


def default_folder(name: str) -> Path:
    """A folder that does not depend on the working directory: in a checkout, or else among the user's data."""
    checkout = Path(__file__).resolve().parent.parent
    home = checkout if (checkout / "manage.py").is_file() else user_data_path("zhunsheng", appauthor=False)
    return home / name


def make_private(folder: Path) -> None:
    """Make a folder, and any missing parent, that only its owner can enter. An existing one stays as it is."""
    try:
        for missing in reversed([path for path in (folder, *folder.parents) if not path.is_dir()]):
            missing.mkdir(mode=0o700, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot create {folder}: {error.strerror}. Set LIMS_DATA_DIR to a folder that you can write to."
        ) from error


@functools.cache
def stored_secret(path: Path) -> str:
    """The secret in an owner-only file, generated on first use. Processes that race all get the same one."""
    if not path.exists():
        make_private(path.parent)
        with tempfile.NamedTemporaryFile("w", dir=path.parent, prefix=".") as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            try:
                os.link(draft.name, path)
            except OSError:  # Another process was first, or the file system has no links.
                if not path.exists():
                    path.touch(mode=0o600)
                    path.write_bytes(Path(draft.name).read_bytes())
    return path.read_text().strip()


class SQLiteConnection(sqlite3.Connection):
    """Makes the data folder on connecting, so that commands which need no database leave nothing behind."""

    def __init__(self, database: str | Path, **options: Any) -> None:
        if Path(database).is_absolute():
            make_private(Path(database).parent)
        super().__init__(database, **options)
