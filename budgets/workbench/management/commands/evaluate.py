"""`lims evaluate FILE…`: evaluates budget documents, without a database."""

import json
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand
from django.utils import translation

from budgets import engine
from budgets.engine import limits
from budgets.engine.errors import refusal
from budgets.engine.table import printable
from lims.core.messages import Message


class Command(BaseCommand):
    help = "Evaluate uncertainty budgets in JSON files. The exit status is 1 if any cannot be evaluated."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE", help="a budget document, or - for standard input")
        parser.add_argument("--json", action="store_true", help="print one JSON object for each file, one to a line")
        parser.add_argument("--language", choices=[code for code, _ in settings.LANGUAGES], help="of the messages")

    def handle(self, *, files: list[str], language: str | None, **options: Any) -> None:
        failed = False
        with translation.override(language or settings.LANGUAGE_CODE):
            for position, name in enumerate(files):
                outcome = _evaluate(name)
                failed |= isinstance(outcome, engine.BudgetError)
                if options["json"]:
                    # Escaped to ASCII, so that it is the same JSON in a console of any encoding.
                    self.stdout.write(json.dumps({"file": name, **outcome.to_json(translation.gettext)}))
                elif isinstance(outcome, engine.BudgetError):
                    for path, message in outcome.errors:
                        parts = (name, path, message.translated(translation.gettext))
                        self.stderr.write(printable(": ".join(filter(None, parts))))
                else:
                    heading = ("\n" if position else "") + f"== {printable(name)}\n" if len(files) > 1 else ""
                    self.stdout.write(heading + engine.format_table(outcome, translation.gettext))
        if failed:
            sys.exit(1)


def _evaluate(name: str) -> engine.Result | engine.BudgetError:
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        return refusal(Message("The file cannot be opened: %(reason)s.", reason=reason))
    try:
        return engine.evaluate(engine.read_document(data))
    except engine.BudgetError as error:
        return error
