"""`lims verify`."""

from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import connection

from certificates.integrity.verifying import verify
from certificates.records.models import Record
from lims.core.messages import Message
from lims.core.text.symbols import as_text
from lims.storage import StorageUnavailable


class Command(BaseCommand):
    help = "Check every record, trail, file, signature and number, and recalculate every certificate."

    def handle(self, *args: Any, **options: Any) -> None:
        if Record._meta.db_table not in connection.introspection.table_names():
            raise CommandError("There is no laboratory here. Check LIMS_DATA_DIR and DATABASE_URL.")
        try:
            outcome = verify()
        except StorageUnavailable as error:
            raise CommandError(f"The check could not be finished. {error}") from error
        self.list("Altered or missing:", outcome.faults)
        self.list("Calculated differently by this version, for the manager to judge:", outcome.differences)
        summary = f"Checked {outcome.records} records and {outcome.certificates} certificates."
        if outcome.faults:
            raise CommandError(f"{summary} Faults: {len(outcome.faults)}.")
        self.stdout.write(f"{summary} Nothing was altered.")

    def list(self, heading: str, findings: list[dict[str, Any]]) -> None:
        if findings:
            self.stdout.write(heading)
        for finding in findings:
            self.stdout.write(f"  {finding['subject']}  {as_text(Message.from_json(finding['message']), str)}")
