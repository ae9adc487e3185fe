"""The snapshot: all that a certificate rests on, in one document that needs no database to be read."""

from datetime import datetime
from typing import Any, Literal

from certificates.procedures.base import Procedure
from certificates.procedures.bench import Bench, Fact
from certificates.procedures.catalogue import load
from certificates.procedures.conformity import Conformity
from certificates.procedures.findings import Finding, Level
from certificates.procedures.measurands import Measurand
from lims.core.messages import Message


class Reported(Fact):
    """The figures as they are printed. Nothing downstream rounds again."""

    y: str
    U: str
    k: str
    U_rel: str | None = None
    # Only where k comes from a coverage probability.
    nu_eff: str | None = None


class Capability(Fact):
    """Where a result stands in the accredited scope."""

    # The CMC at the point, in the result's unit at k = 2. None outside the scope.
    cmc: float | None = None
    # The scope's own words for it.
    stated: Message | None = None
    # What the budget gave, if the CMC is printed in its place.
    evaluated: Reported | None = None


class Result(Measurand):
    """`U` and `reported` are never below the CMC, and `nu_eff` follows. `u_c` and `budget` stay as evaluated."""

    y: float
    u_c: float
    U: float
    k: float
    p: float | None = None
    # None where it is infinite or undefined.
    nu_eff: float | None = None
    unit: str
    reported: Reported
    template: str
    # The budget document that the engine was given, and its answer.
    document: dict[str, Any]
    budget: dict[str, Any]
    # None where no scope was in force.
    capability: Capability | None = None
    conformity: Conformity | None = None

    @property
    def outside_scope(self) -> bool:
        return self.capability is not None and self.capability.cmc is None

    @property
    def beyond_mpe(self) -> bool:
        return self.mpe is not None and abs(self.y) > self.mpe * (1 + 1e-9)


class Evaluation(Fact):
    """What follows from a sheet and a bench."""

    outputs: dict[str, str]
    findings: tuple[Finding, ...]
    results: tuple[Result, ...]

    @property
    def obstacles(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level.blocks]

    @property
    def accredited(self) -> bool:
        """Whether the certificate may carry the accreditation mark: some result lies inside the scope."""
        return any(result.capability and not result.outside_scope for result in self.results)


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
    format: Literal[1] = 1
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
    def sheet(self) -> Any:
        """The sheet, as the procedure's own type."""
        return self.procedure.sheet_type.model_validate(self.sheet_data)

    @property
    def departures(self) -> list[tuple[list[Message], str]]:
        """Each kind of departure: what was found, and the technician's reason."""
        found: dict[str, list[Message]] = {}
        for finding in self.findings:
            if finding.level == Level.DEPARTURE:
                found.setdefault(finding.code, []).append(finding.message)
        return [(messages, self.sheet_data["departures"].get(code, "")) for code, messages in found.items()]
