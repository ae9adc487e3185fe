"""Reviewing many records at once: which deserve a closer look, and deciding on the rest."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet

from certificates.procedures.outcomes import Outcome
from certificates.procedures.sheet import Sheet
from certificates.procedures.snapshot import Correction, Snapshot
from certificates.procedures.verdicts import Verdict
from certificates.records import reviewing, rights
from certificates.records.doubts import Doubt, doubts_of, is_outdated
from certificates.records.models import Record, State
from certificates.records.worksheet import Worksheet
from lims.accounts.confirming import Confirmation
from lims.accounts.models import User
from lims.core.errors import Refused

MAX_BATCH = 100

# Whether the cell at that path of that sheet is one that all the records of a batch have in common.
IsShared = Callable[[str, Sheet], bool]


@dataclass
class Row:
    record: Record
    snapshot: Snapshot
    doubts: list[Doubt]
    # Corrections of shared cells, which the page lists once for all and not among each row's doubts.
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
    def worst(self) -> Outcome | None:
        """The one outcome that the row has room for."""
        return max(self.snapshot.outcomes, key=_badness, default=None)


def _badness(outcome: Outcome) -> tuple[int, float, float]:
    """By its verdict, then by the share of its tolerance that it uses, and without limits by its size."""
    rank = list(Verdict).index(outcome.verdict or Verdict.PASS)
    share_used = 0.0
    if outcome.limits and outcome.limits.half_width:
        share_used = float(1 - outcome.limits.margin_of(Decimal(outcome.y)) / outcome.limits.half_width)
    return rank, share_used, abs(outcome.y)


def review_rows(user: User, records: QuerySet[Record], *, is_shared: IsShared | None = None) -> list[Row]:
    """A row for each of the first `MAX_BATCH` records, with what `user` may do to it. The doubtful ones come first.

    `records` is usually `queues.waiting_for(user)`, or a part of it.
    """
    rows = []
    for record in records.select_related("submission", "instrument__model", "customer")[:MAX_BATCH]:
        snapshot = record.frozen
        if snapshot is not None:
            rows.append(_row(user, record, snapshot, is_shared))
    return sorted(rows, key=lambda row: not row.doubtful)


def _row(user: User, record: Record, snapshot: Snapshot, is_shared: IsShared | None) -> Row:
    worksheet = Worksheet.frozen(record, snapshot)
    doubts = []
    shared_corrections = []
    for doubt in doubts_of(record, worksheet):
        if doubt.correction and is_shared and is_shared(doubt.correction.path, worksheet.sheet):
            shared_corrections.append(doubt.correction)
        else:
            doubts.append(doubt)
    may_check = record.state == State.SUBMITTED and not rights.against_checking(user, record)
    may_approve = not rights.against_approving(user, record) and not is_outdated(doubts)
    return Row(record, snapshot, doubts, shared_corrections, may_check, may_approve)


def decide_together(
    *, by: User, records: Iterable[Record], snapshots: Mapping[int, str], confirmation: Confirmation | None
) -> dict[Record, str]:
    """Approve each record, or without a `confirmation` check each. One refusal stops no other.

    `snapshots` has the SHA-256 that was seen, by the record's id. Returns the records that were refused, with why.
    """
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
