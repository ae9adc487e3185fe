"""The backups that a running laboratory makes by itself, and how many of them it keeps."""

import logging
import time
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from lims.backups import archive, schema
from lims.backups.backup import make_backup
from lims.core.upgrades import has_pending_migrations
from lims.datadir import make_private

logger = logging.getLogger(__name__)

ABANDONED_AFTER_SECONDS = 24 * 3600


def back_up_today() -> Path | None:
    return _rotate("daily", timezone.localdate().isoformat()) if settings.BACKUPS_KEPT else None


def back_up_before_migrating() -> Path | None:
    """Named for the state of the tables, so that an upgrade that keeps failing cannot push out the last good one."""
    applied = schema.applied_migrations()
    return _rotate("before-migration", f"{len(applied):04}") if applied and has_pending_migrations() else None


def _rotate(series: str, label: str) -> Path:
    folder: Path = settings.BACKUP_DIR
    make_private(folder)
    for draft in folder.glob(f".{series}-*{archive.DRAFT_SUFFIX}"):
        if time.time() - draft.stat().st_mtime > ABANDONED_AFTER_SECONDS:
            draft.unlink()

    path = folder / f"{series}-{label}.zip"
    if missing := make_backup(path).missing_files:
        # Older backups may be the last to hold those files.
        logger.error("Stored files are missing, so all older backups are kept: %s", archive.listing(missing))
        return path
    older = sorted((other for other in folder.glob(f"{series}-*.zip") if other != path), reverse=True)
    for surplus in older[max(settings.BACKUPS_KEPT - 1, 0) :]:
        surplus.unlink()
    return path
