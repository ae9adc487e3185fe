"""`lims upgrade`: what has to happen once before the web servers and workers of a version start."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.db import OperationalError, connection

from lims.accounts.setup import REAL_DATA, first_start_link, holds_real_data
from lims.backups.archive import BackupError
from lims.backups.automatic import back_up_before_migrating

# Any number, so long as every machine uses the same.
LOCK = 0x5A53


class Command(BaseCommand):
    help = "Back the database up if it needs migrating, and migrate it. Until there is a user, print the set-up link."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--demo", action="store_true", help="make a made-up laboratory; refuses a real one's data")

    def handle(self, *, demo: bool, **_: Any) -> None:
        try:
            connection.ensure_connection()
        except OperationalError as error:
            raise CommandError(f"Cannot open the database: {error}") from error
        with _one_at_a_time():
            if demo and holds_real_data():
                raise CommandError(REAL_DATA)
            self.back_up()
            call_command("migrate", interactive=False, verbosity=0)
            if demo:
                call_command("seed_demo", stdout=self.stdout)
            elif path := first_start_link():
                self.say(f"Set up the laboratory and its first manager at {settings.BASE_URL}{path}")

    def back_up(self) -> None:
        try:
            if backup := back_up_before_migrating():
                self.say(f"Backed up to {backup} before upgrading the database.")
        except BackupError as error:
            raise CommandError(f"The database was not upgraded, since it could not be backed up. {error}") from error

    def say(self, line: str) -> None:
        self.stdout.write(line)
        self.stdout.flush()


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    """Of several machines that start together, one migrates, and the others then find nothing left to do."""
    if connection.vendor != "postgresql":
        yield
        return
    # A connection of its own: closing it frees the lock, however the upgrade ends.
    holder = connection.copy()
    try:
        with holder.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [LOCK])
        yield
    finally:
        holder.close()
