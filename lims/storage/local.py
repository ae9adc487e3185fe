"""Files in a folder, which several machines may mount."""

import os
import posixpath
from pathlib import Path
from uuid import uuid4

from django.conf import settings
from django.core.files import File
from django.core.files.storage import FileSystemStorage

DRAFT_SUFFIX = ".partial"


class FolderStorage(FileSystemStorage):
    """Django's own leaves half a file behind on a full disk, and lets a row outlive its file in a power cut."""

    def _save(self, name: str, content: File) -> str:
        draft_name = posixpath.join(posixpath.dirname(name), f".{uuid4().hex}{DRAFT_SUFFIX}")
        draft = Path(self.path(draft_name))
        try:
            super()._save(draft_name, content)  # type: ignore[misc]
            _flush(draft, os.O_RDWR)
            draft.replace(self.path(name))
        finally:
            draft.unlink(missing_ok=True)
        if os.name == "posix":
            _flush(draft.parent, os.O_RDONLY)
        return name

    def listdir(self, path: "str | os.PathLike[str]") -> tuple[list[str], list[str]]:
        folders, files = super().listdir(os.fspath(path))
        return folders, [name for name in files if not (name.startswith(".") and name.endswith(DRAFT_SUFFIX))]


class KeyFolderStorage(FolderStorage):
    def __init__(self) -> None:
        super().__init__(settings.KEYS_DIR, allow_overwrite=True)


def _flush(path: Path, flags: int) -> None:
    descriptor = os.open(path, flags)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
