"""Reviewing many records at once: which deserve a closer look, and deciding on the rest."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet

from certificates.procedures.conformity import VERDICTS, Verdict
from certificates.procedures.findings import ABOUT_TEMPLATE
from certificates.procedures.snapshot import Correction, Result, Snapshot
from certificates.records import reviewing, rights
from certificates.records.advice import advice_on
from certificates.records.models import Record, State
from certificates.records.register_changes import changes_since
from certificates.runs import sharing
from lims.accounts.confirming import Confirmation
from lims.accounts.models import User
from lims.core import numbers
from lims.core.errors import Refused
from lims.core.messages import Message

MAX_BATCH = 100


@dataclass
class Row:
    record: Record
    snapshot: Snapshot
    doubts: list[Message]
    # Corrections of a run's shared cells, which its page lists once for all.
    shared_corrections: list[Correction]
    may_check: bool
    may_approve: bool

    @property
    def doubtful(self) -> bool:
        return bool(self.doubts)

    @property
    def choice(self) -> str:
        """What a tick sends: the record, and the snapshot that the row shows."""
        return f"{self.record.pk}:{self.record.submission.sha256 if self.record.submission else ''}"

    @property
    def worst(self) -> Result | None:
        """The result that uses most of its permissible error, or without limits the largest."""
        return max(self.snapshot.results, key=lambda r: (abs(r.y) / r.mpe if r.mpe else 0, abs(r.y)), default=None)


def review_rows(user: User, records: QuerySet[Record], *, one_run: bool = False) -> list[Row]:
    """The doubtful ones first."""
    records = records.select_related("submission", "instrument__model", "customer", "in_run__run")
    rows = []
    for record in records.prefetch_related("exports")[:MAX_BATCH]:
        if (snapshot := record.frozen) is None:
            continue
        sheet = snapshot.sheet
        shared = [each for each in snapshot.corrections if one_run and sharing.is_shared(each.path, sheet)]
        changes = changes_since(record)
        doubts = changes.obstacles + changes.notes
        doubts += file_doubts(record) + _doubts(record, snapshot, len(snapshot.corrections) - len(shared))
        doubts += advice_on(record)
        may_check = record.state == State.SUBMITTED and not rights.against_checking(user, record)
        rows.append(Row(record, snapshot, doubts, shared, may_check, not rights.against_approving(user, record)))
    return sorted(rows, key=lambda row: not row.doubts)


def file_doubts(record: Record) -> list[Message]:
    """What the record's run and files say against it. The snapshot does not know these."""
    doubts = []
    if not record.editable and (logger := getattr(record, "in_run", None)) and logger.behind:
        doubts.append(Message("The run's shared readings were changed after this record was submitted."))
    filled: dict[str, str] = {}
    for export in record.exports.all():
        doubts += map(Message.from_json, export.doubts)
        filled |= export.filled
    texts = record.sheet.texts() if filled else {}
    if count := sum(numbers.parse(texts.get(path, text)) != numbers.parse(text) for path, text in filled.items()):
        doubts.append(Message("Readings that differ from the logger's file: %(count)s.", count=count))
    return doubts


def _doubts(record: Record, snapshot: Snapshot, corrections: int) -> list[Message]:
    doubts = [finding.message for finding in snapshot.findings if finding.code != ABOUT_TEMPLATE]
    verdicts = {result.conformity.verdict for result in snapshot.results if result.conformity}
    doubts += [label for verdict, label in VERDICTS.items() if verdict in verdicts and verdict != Verdict.PASS]
    if corrections:
        doubts.append(Message("Corrected values: %(count)s.", count=corrections))
    if anomalies := snapshot.sheet_data["anomalies"]:
        doubts.append(Message("Anomalies: %(text)s", text=anomalies))
    if snapshot.sheet_data["components"]:
        doubts.append(Message("Added component of uncertainty"))
    if record.amends_id:
        doubts.append(Message("It amends an issued certificate."))
    elif record.submission and record.submissions.exclude(pk=record.submission.pk).exists():
        doubts.append(Message("It was returned before."))
    return doubts


def decide_together(
    *, by: User, records: Iterable[Record], snapshots: Mapping[int, str], confirmation: Confirmation | None
) -> dict[Record, str]:
    """Approve each, or without a confirmation check each, by itself. Gives those refused, with the reason."""
    refused = {}
    for record in records:
        try:
            if confirmation:
                reviewing.approve_record(by=by, record=record, snapshot=snapshots[record.pk], confirmation=confirmation)
            else:
                reviewing.check_record(by=by, record=record, snapshot=snapshots[record.pk])
        except Refused as refusal:
            refused[record] = refusal.text
        except PermissionDenied as denial:
            refused[record] = str(denial)
    return refused
