"""The two places where a laboratory keeps files, by the name of their folder in a backup."""

import posixpath
from collections.abc import Iterator

from django.core.files.storage import Storage, default_storage
from django.core.files.storage import storages as configured


def storages() -> dict[str, Storage]:
    return {"files": default_storage, "keys": configured["keys"]}


def walk(storage: Storage, folder: str = "") -> Iterator[str]:
    try:
        folders, files = storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (posixpath.join(folder, name) for name in sorted(files))
    for name in sorted(folders):
        yield from walk(storage, posixpath.join(folder, name))
