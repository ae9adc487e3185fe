"""The backup file: a zip of tables, stored files and keys, with a manifest that holds each member's SHA-256."""

import hashlib
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path, PurePosixPath
from typing import IO, Literal

from pydantic import BaseModel, ValidationError

MANIFEST = "manifest.json"
DRAFT_SUFFIX = ".partial"
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, RuntimeError, ValueError)


class BackupError(Exception):
    """A backup cannot be made or restored. The message says why."""


class Table(BaseModel):
    columns: list[str]
    rows: int
    # The highest id ever handed out, so that a deleted row's is not handed out again.
    last_id: int | None


class Manifest(BaseModel):
    format: Literal[1] = 1
    made_at: datetime
    migrations: list[tuple[str, str]] = []
    tables: dict[str, Table] = {}
    sha256: dict[str, str] = {}
    # Files that a row names and the storage did not have.
    missing_files: list[str] = []

    def members(self, folder: str) -> list[str]:
        """The names under `files` or `keys`, without that folder."""
        return [name.removeprefix(f"{folder}/") for name in self.sha256 if name.startswith(f"{folder}/")]

    def summary(self) -> str:
        rows = sum(table.rows for table in self.tables.values())
        return f"rows: {rows}, files: {len(self.members('files'))}, keys: {len(self.members('keys'))}"


class Writer:
    def __init__(self, archive: zipfile.ZipFile, manifest: Manifest) -> None:
        self.archive, self.manifest = archive, manifest

    def add(self, name: str, chunks: Iterable[bytes], *, compress: bool = False) -> None:
        entry = zipfile.ZipInfo(name, self.manifest.made_at.timetuple()[:6])
        entry.compress_type = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
        digest = hashlib.sha256()
        with self.archive.open(entry, "w", force_zip64=True) as member:
            for chunk in chunks:
                digest.update(chunk)
                member.write(chunk)
        self.manifest.sha256[name] = digest.hexdigest()


@contextmanager
def writing(path: Path, manifest: Manifest) -> Iterator[Writer]:
    """The file gets its name only once it is whole and on the disk. It holds keys, so only its owner can read it."""
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.", suffix=DRAFT_SUFFIX)
    try:
        with os.fdopen(descriptor, "wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
                yield Writer(archive, manifest)
                archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
            file.flush()
            os.fsync(file.fileno())
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


@contextmanager
def verified(path: Path) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """Open a backup, after checking every byte of it."""
    if not path.is_file():
        raise BackupError(f"There is no file {path}.")
    try:
        archive = zipfile.ZipFile(path)
    except DAMAGE as error:
        raise BackupError(f"{path} cannot be read as a backup: {error}") from error
    with archive:
        manifest = _read_manifest(archive)
        if damaged := [name for name in _expected_members(archive, manifest) if not _is_whole(archive, manifest, name)]:
            raise BackupError(f"The backup is damaged or was altered: {listing(damaged)}.")
        yield archive, manifest


def sha256(file: IO[bytes]) -> str:
    digest = hashlib.sha256()
    for chunk in chunks_of(file):
        digest.update(chunk)
    return digest.hexdigest()


def chunks_of(file: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: file.read(2**20), b"")


def table_member(name: str) -> str:
    return f"tables/{name}.jsonl"


def listing(names: list[str]) -> str:
    return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")


def _read_manifest(archive: zipfile.ZipFile) -> Manifest:
    try:
        return Manifest.model_validate_json(archive.read(MANIFEST))
    except DAMAGE as error:
        if isinstance(error, ValidationError) and error.errors()[0]["loc"] == ("format",):
            raise BackupError("The backup's format is that of a later version. Restore it with that one.") from error
        raise BackupError(f"The file is no backup, or a damaged one: its {MANIFEST} cannot be read.") from error


def _expected_members(archive: zipfile.ZipFile, manifest: Manifest) -> list[str]:
    return sorted({*archive.namelist(), *manifest.sha256, *map(table_member, manifest.tables)} - {MANIFEST})


def _is_whole(archive: zipfile.ZipFile, manifest: Manifest, name: str) -> bool:
    path = PurePosixPath(name)
    if str(path) != name or path.is_absolute() or ".." in path.parts or "\\" in name:
        return False
    try:
        with archive.open(name) as member:
            return sha256(member) == manifest.sha256[name]
    except DAMAGE:
        return False
