"""`lims restore FILE`."""

from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from lims.backups.archive import BackupError, listing, verified
from lims.backups.restore import restore_backup


class Command(BaseCommand):
    help = "Fill an empty data folder or database from a backup. Overwrites nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--check", action="store_true", help="only verify the backup's hashes")

    def handle(self, *, file: Path, check: bool, **_: Any) -> None:
        try:
            if check:
                with verified(file) as (_archive, manifest):
                    outcome = "is whole"
            else:
                manifest, outcome = restore_backup(file), "is restored"
        except BackupError as error:
            raise CommandError(error) from error
        self.stdout.write(f"The backup of {manifest.made_at:%Y-%m-%d %H:%M %z} {outcome} ({manifest.summary()}).")
        if manifest.missing_files:
            self.stderr.write(f"These files were already lost when it was made: {listing(manifest.missing_files)}.")
