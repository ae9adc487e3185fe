"""What a reviewer is told about the standards that a record used."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from django.db.models import Q

from certificates.records.models import Record
from certificates.standard_checks import judging, tracing
from certificates.standard_checks.models import Result, Verdict
from lims.core.messages import Message

if TYPE_CHECKING:
    from certificates.procedures.snapshot import Snapshot


def doubts_about_standards(record: Record, snapshot: "Snapshot") -> Iterator[Message]:
    """A failure casts doubt from the last good result before it until a manager's conclusion."""
    if not (day := record.calibrated_on):
        return
    failed = Result.objects.filter(plan__standard__submissions=record.submission_id, verdict=Verdict.FAILED)
    failed = failed.filter(Q(conclusion=None) | Q(conclusion__made_on__gte=day))
    for result in failed.select_related("plan__standard", "conclusion"):
        if judging.in_doubt_since(result) > day:
            continue
        failure = judging.failure(result)
        if result.concluded:
            yield Message("%(failure)s The manager concluded: %(note)s", failure=failure, note=result.concluded.note)
        else:
            yield Message("%(failure)s No manager has dealt with it yet.", failure=failure)
    for trace in tracing.traces_over(record):
        words = {"name": trace.standard, "since": trace.since, "until": trace.until, "finding": trace.finding}
        yield Message("%(name)s is in doubt from %(since)s to %(until)s: %(finding)s", **words)
