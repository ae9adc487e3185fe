"""The two places where a laboratory keeps files, by the name of their folder in a backup."""

import posixpath
from collections.abc import Iterator

from django.conf import settings
from django.core.files.storage import FileSystemStorage, Storage, default_storage


def storages() -> dict[str, Storage]:
    keys = FileSystemStorage(settings.KEYS_DIR, file_permissions_mode=0o600, directory_permissions_mode=0o700)
    return {"files": default_storage, "keys": keys}


def walk(storage: Storage, folder: str = "") -> Iterator[str]:
    try:
        folders, files = storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (posixpath.join(folder, name) for name in sorted(files))
    for name in sorted(folders):
        yield from walk(storage, posixpath.join(folder, name))
