"""`lims readlog FILE`: what is recognised in a logger's export. It needs no database."""

import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

import numpy as np
from django.core.management.base import BaseCommand

from certificates.traces import Channel, Trace, find_plateaus, read_trace
from lims.core.tables import Ambiguous, TableError
from lims.core.tables.dates import ORDERS


class Command(BaseCommand):
    help = "Show the temperature channels of a logger's export (CSV, text, XLS or XLSX)."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--json", action="store_true", help="print every reading, as JSON")
        parser.add_argument("--date-order", choices=ORDERS, help="how to read a date such as 03/04/26")
        parser.add_argument(
            "--answer", action="append", default=[], metavar="KEY=VALUE", help="answer another question about the file"
        )

    def handle(self, *args: str, **options: Any) -> None:
        answers = dict(answer.partition("=")[::2] for answer in options["answer"])
        if options["date_order"]:
            answers["date_order"] = options["date_order"]
        try:
            with options["file"].open("rb") as file:
                trace = read_trace(file, answers=answers)
        except (OSError, TableError) as error:
            if options["json"]:
                self._print_json({"errors": [_explain(error)]})
            else:
                self.stderr.write(self._printable(_explain(error)))
            raise SystemExit(1) from None
        if options["json"]:
            channels = [{"name": c.name, "unit": c.unit, "readings": _readings(c)} for c in trace.channels]
            self._print_json({"channels": channels, "warnings": trace.warnings})
        else:
            self.stdout.write(self._printable("\n".join(_summary(trace))))

    def _print_json(self, document: dict[str, Any]) -> None:
        self.stdout.write(json.dumps(document, ensure_ascii=self._encoding().lower() != "utf-8"))

    def _encoding(self) -> str:
        return getattr(self.stdout, "encoding", None) or "utf-8"

    def _printable(self, text: str) -> str:
        """A file's words can neither steer the terminal nor fail in its encoding."""
        text = "".join(character if character.isprintable() or character == "\n" else " " for character in text)
        return text.encode(self._encoding(), "backslashreplace").decode(self._encoding())


def _explain(error: OSError | TableError) -> str:
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}."
    if not isinstance(error, Ambiguous):
        return error.message
    flag = "--date-order " if error.key == "date_order" else f"--answer {error.key}="
    return f"{error.message} Add " + "; or ".join(f"{flag}{value} for {label}" for value, label in error.options) + "."


def _readings(channel: Channel) -> list[tuple[str, str]]:
    times = np.datetime_as_string(channel.times, unit="ms").tolist()
    return [(time.removesuffix(".000"), value) for time, value in zip(times, channel.values, strict=True)]


def _summary(trace: Trace) -> list[str]:
    lines = [f"Serial number: {', '.join(trace.serials)}"] if trace.serials else []
    if trace.interval:
        lines.append(f"Record interval: {trace.interval.total_seconds():g} s")
    for channel in trace.channels:
        first, last = (f"{channel.times[index].item():%Y-%m-%d %H:%M:%S}" for index in (0, -1))
        low, high = min(channel.values, key=float), max(channel.values, key=float)
        lines.append(
            f"{channel.name}: {len(channel.values)} readings, {first} to {last}, {low} to {high} {channel.unit}"
        )
        plateaus = find_plateaus(channel)
        lines += [
            f"  steady at {p.celsius:z.2f} ℃, {p.start:%Y-%m-%d %H:%M} to {p.end:%Y-%m-%d %H:%M}" for p in plateaus[:20]
        ]
        if len(plateaus) > 20:
            lines.append(f"  and {len(plateaus) - 20} more")
    return lines + [f"Warning: {warning}" for warning in trace.warnings]
