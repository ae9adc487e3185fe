"""`lims selftest`: validate the installed software, and write the report."""

from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection
from django.utils import translation

from budgets.workbench import validating
from budgets.workbench.models import Validation
from lims.accounts.models import Laboratory
from lims.core.pdf.rendering import PdfError


class Command(BaseCommand):
    help = "Evaluate the worked examples on this installation and write a dated PDF. Exits with 1 if any fails."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--output", type=Path, default=Path(), help="a file or a folder (default: this folder)")
        parser.add_argument("--language", choices=dict(settings.LANGUAGES), default=settings.LANGUAGE_CODE)

    def handle(self, *args: Any, output: Path, language: str, **options: Any) -> None:
        # Before the first start there is no laboratory to keep the report.
        set_up = Validation._meta.db_table in connection.introspection.table_names()
        with translation.override(language):
            cases = validating.run_cases()
            for case in cases:
                if not case.passed:
                    self.stdout.write(f"FAILED {case.reference}, {case.title}: {case.calculated}")
            try:
                laboratory = Laboratory.current() if set_up else Laboratory()
                validation, pdf = validating.report_on(cases, by=None, laboratory=laboratory)
                if set_up:
                    validating.keep(validation, pdf)
                path = output / f"{validation}.pdf" if output.is_dir() else output
                path.write_bytes(pdf)
            except (PdfError, OSError) as error:
                raise CommandError(f"The report could not be written: {error}") from None
        self.stdout.write(
            f"{validation.cases - validation.failures} of {validation.cases} cases passed. Report: {path}"
        )
        if validation.failures:
            raise CommandError("The software failed its validation.")
