"""`lims backup FILE`."""

from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from lims.backups.archive import BackupError, listing
from lims.backups.backup import make_backup


class Command(BaseCommand):
    help = "Write the database, the stored files and the keys to one file. The server may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="a zip file that does not exist yet")

    def handle(self, *, file: Path, **_: Any) -> None:
        if file.exists():
            raise CommandError(f"{file} already exists. Choose another name.")
        if not file.parent.is_dir():
            raise CommandError(f"There is no folder {file.parent}.")
        try:
            manifest = make_backup(file)
        except BackupError as error:
            raise CommandError(error) from error
        self.stdout.write(f"Backed up to {file} ({manifest.summary()}).")
        if manifest.missing_files:
            raise CommandError(f"The backup lacks files that the storage has lost: {listing(manifest.missing_files)}.")
