"""All that a reviewer is told about a record before deciding on it.

The record's page, batch review and the API each call `doubts_of` and add nothing of their own, so a reviewer learns the
same at every door. They differ only in where they put each `Kind`. Other apps add their doubts through `advice`.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from certificates.procedures.findings import ABOUT_TEMPLATE, Finding, Level
from certificates.procedures.outcomes import Outcome
from certificates.procedures.sheet import Sheet
from certificates.procedures.snapshot import Correction
from certificates.procedures.verdicts import VERDICTS, Verdict
from certificates.records import advice, submitting
from certificates.records.models import IN_REVIEW, Record, Step
from certificates.records.register_changes import changes_since
from certificates.records.worksheet import Worksheet
from lims.core.messages import Message


class Kind(StrEnum):
    """What a doubt is about. The API publishes the values."""

    OUTDATED = "outdated"  # the registers now contradict the snapshot, so it cannot be approved
    SOURCE = "source"  # about the file or the bath run that readings came from
    VERDICT = "verdict"  # results that do not simply conform
    FINDING = "finding"
    DEPARTURE_REASON = "departure_reason"
    ADVICE = "advice"  # from another app, such as a standard's failed check
    REGISTER_CHANGE = "register_change"  # one that does not block approval
    ANOMALY = "anomaly"
    COMPONENT = "component"  # of uncertainty, added to this record alone
    AMENDMENT = "amendment"
    RETURNED = "returned"
    CORRECTION = "correction"


@dataclass(frozen=True)
class Doubt:
    kind: Kind
    # Says all of it. The fields below are for a page that has room to lay it out.
    message: Message
    # The cells that it is about.
    paths: tuple[str, ...] = ()
    level: Level = Level.WARNING
    correction: Correction | None = None


def doubts_of(record: Record, worksheet: Worksheet | None = None) -> list[Doubt]:
    """Each reason to look at the record more closely, the most pressing first. With none, it is not doubtful.

    It takes a record in any state, though what is said about the registers and by other apps ends with the review.
    A caller that has the record's `worksheet` already passes it, so that it is not worked out twice.

        for doubt in doubts_of(record):
            print(doubt.kind, as_text(doubt.message))
    """
    worksheet = worksheet or Worksheet.of(record)
    changes = changes_since(record)
    doubts = [Doubt(Kind.OUTDATED, message, level=Level.ERROR) for message in changes.obstacles]
    doubts += _of_kind(Kind.SOURCE, advice.advice_on_sources(record))
    doubts += _verdicts(worksheet.outcomes or ())
    doubts += _findings(worksheet.findings, Level.ERROR, Level.MISSING, Level.DEPARTURE)
    doubts += _departure_reasons(worksheet)
    doubts += _findings(worksheet.findings, Level.WARNING)
    doubts += _of_kind(Kind.ADVICE, advice.advice_on(record))
    doubts += _of_kind(Kind.REGISTER_CHANGE, changes.notes)
    doubts += _technicians_additions(worksheet.sheet)
    doubts += _past(record)
    doubts += _corrections(record)
    return doubts


def is_outdated(doubts: Iterable[Doubt]) -> bool:
    """Whether `reviewing` would refuse to approve the record, so that a page need not offer it."""
    return any(doubt.kind == Kind.OUTDATED for doubt in doubts)


def casts_doubt(finding: Finding) -> bool:
    """A remark on the budget template holds for every record that uses it, and says nothing against this one."""
    return finding.code != ABOUT_TEMPLATE


def _of_kind(kind: Kind, messages: Iterable[Message]) -> list[Doubt]:
    return [Doubt(kind, message) for message in messages]


def _verdicts(outcomes: Sequence[Outcome]) -> Iterator[Doubt]:
    given = [outcome.verdict for outcome in outcomes]
    for verdict, label in VERDICTS.items():
        count = given.count(verdict)
        if count and verdict != Verdict.PASS:
            message = Message("Results with the verdict “%(verdict)s”: %(count)s.", verdict=label, count=count)
            yield Doubt(Kind.VERDICT, message)


def _findings(findings: Sequence[Finding], *levels: Level) -> Iterator[Doubt]:
    for finding in findings:
        if finding.level in levels and casts_doubt(finding):
            yield Doubt(Kind.FINDING, finding.message, finding.paths, finding.level)


def _departure_reasons(worksheet: Worksheet) -> Iterator[Doubt]:
    for code in worksheet.departures:
        path = f"departures.{code}"
        reason = worksheet.sheet.departures.get(code)
        # A draft may not have it yet, and then a finding asks for it.
        if reason:
            title = worksheet.record.procedure.departures.get(code, code)
            message = Message("Reason for the departure (%(title)s): %(reason)s", title=title, reason=reason)
            yield Doubt(Kind.DEPARTURE_REASON, message, (path,))


def _technicians_additions(sheet: Sheet) -> Iterator[Doubt]:
    if sheet.anomalies:
        yield Doubt(Kind.ANOMALY, Message("Anomalies: %(text)s", text=sheet.anomalies), ("anomalies",))
    for component in sheet.components:
        half_width = f"{component.half_width} {component.unit}".strip()
        message = Message(
            "Added component of uncertainty: %(source)s, ±%(half_width)s",
            source=component.source,
            half_width=half_width,
        )
        yield Doubt(Kind.COMPONENT, message, (f"components.{component.id}.source",))


def _past(record: Record) -> Iterator[Doubt]:
    if record.amends:
        number = record.amends.number
        message = Message("This amends record %(number)s: %(reason)s", number=number, reason=record.amendment_reason)
        yield Doubt(Kind.AMENDMENT, message)
    if record.state not in IN_REVIEW:
        return
    last_return = record.trail.filter(step=Step.RETURNED).last()
    if last_return is not None:
        name = last_return.actor_name
        message = Message(
            "Submitted again after %(name)s returned it: %(reason)s", name=name, reason=last_return.reason
        )
        yield Doubt(Kind.RETURNED, message)


def _corrections(record: Record) -> Iterator[Doubt]:
    snapshot = record.frozen
    corrections = snapshot.corrections if snapshot else submitting.corrections_of(record)
    for correction in corrections:
        yield Doubt(Kind.CORRECTION, _in_words(correction), (correction.path,), correction=correction)


def _in_words(correction: Correction) -> Message:
    message = Message(
        "%(cell)s: %(name)s corrected %(old)s to %(new)s.",
        cell=correction.label,
        name=correction.by,
        old=correction.old,
        new=correction.new or "—",
    )
    if correction.reason:
        return Message("%(correction)s Reason: %(reason)s", correction=message, reason=correction.reason)
    return message
