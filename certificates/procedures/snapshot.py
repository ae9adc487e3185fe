"""The snapshot: all that a certificate rests on, in one document that needs no database to be read.

It is made when a record is submitted, and is stored as JSON text with its SHA-256. `snapshot_formats.read_snapshot`
opens a stored one.
"""

from datetime import datetime
from typing import Any, Literal, Self

from certificates.procedures.base import Procedure
from certificates.procedures.bench import Bench, Fact
from certificates.procedures.catalogue import load
from certificates.procedures.evaluation import evaluate
from certificates.procedures.findings import Level
from certificates.procedures.outcomes import Evaluation
from certificates.procedures.sheet import Sheet
from lims.core.messages import Message


class Person(Fact):
    id: int
    name: str
    title: str = ""
    # The image's name in the file storage, where it is never overwritten.
    signature: str = ""


class Correction(Fact):
    path: str
    label: Message
    old: str
    new: str
    by: str
    at: datetime
    reason: str = ""


class Attachment(Fact):
    name: str
    sha256: str


class Snapshot(Evaluation):
    """An evaluation, with all that it was made from."""

    format: Literal[2] = 2
    # The version that evaluated it.
    software: str
    record_number: str
    procedure_slug: str
    definition: dict[str, Any] | None = None
    bench: Bench
    sheet_data: dict[str, Any]
    corrections: tuple[Correction, ...] = ()
    # Those who entered its values, the one who submitted it first.
    technicians: tuple[Person, ...] = ()
    attachments: tuple[Attachment, ...] = ()

    @property
    def procedure(self) -> Procedure[Any]:
        return load(self.procedure_slug, self.definition)

    @property
    def sheet(self) -> Sheet:
        """A fresh copy of the sheet. `Sheet.as_type` gives it the procedure's own type."""
        return self.procedure.sheet_type.model_validate(self.sheet_data)

    @property
    def departures(self) -> list[tuple[list[Message], str]]:
        """Each kind of departure: what was found, and the technician's reason."""
        found: dict[str, list[Message]] = {}
        for finding in self.findings:
            if finding.level == Level.DEPARTURE:
                found.setdefault(finding.code, []).append(finding.message)
        reasons = self.sheet_data["departures"]
        return [(messages, reasons.get(code, "")) for code, messages in found.items()]

    @property
    def suggested_months(self) -> int | None:
        """The interval to the next calibration. One is suggested only if the customer asked (ISO/IEC 17025 7.8.4.3)."""
        if not self.bench.order.suggest_interval:
            return None
        longest = self.procedure.longest_interval_months
        return min(self.bench.instrument.interval_months or longest, longest)

    @property
    def suggested_interval(self) -> Message | None:
        months = self.suggested_months
        if months is None:
            return None
        return Message("The suggested interval to the next calibration is at most %(months)s months.", months=months)

    def evaluated_again(self, bench: Bench | None = None) -> Self:
        """A copy with what this version of the software makes of the sheet, on the same bench or on another."""
        bench = bench or self.bench
        evaluation = evaluate(self.procedure, self.sheet, bench)
        return self.model_copy(update={**dict(evaluation), "bench": bench})
