"""Freezing an evaluated record as a snapshot when it is submitted."""

import hashlib

from django.db import transaction
from django.utils.translation import gettext as _

from certificates.procedures import snapshot as plain
from certificates.procedures.bench import Bench
from certificates.records import benches, rights, states, trail
from certificates.records.evaluating import current_evaluation, dated_ahead
from certificates.records.models import EDITABLE, Record, State, Step, StoredEvaluation, Submission
from lims import __version__
from lims.accounts.models import User
from lims.core.errors import Refused, StaleEdit
from lims.core.text.symbols import as_text


@transaction.atomic
def submit_record(*, by: User, record: Record, version: int) -> Record:
    record = states.lock(record.pk)
    rights.insist(rights.against_entering(by, record.procedure_slug))
    states.expect(record, *EDITABLE)
    if version != record.version:
        raise StaleEdit
    bench = benches.gather_bench(record, record.sheet)
    if (evaluation := current_evaluation(record, bench)) is None:
        raise Refused(_("The record or the registers have changed since the last evaluation. Evaluate it again."))
    obstacles = [finding.message for finding in evaluation.obstacles]
    if ahead := dated_ahead(record):
        obstacles.append(ahead)
    if obstacles:
        raise Refused(_("The record cannot be submitted yet. %(why)s") % {"why": as_text(obstacles[0])})
    if not evaluation.results:
        raise Refused(_("The record has no results."))
    record.contributors.add(by)
    content = make_snapshot(record, bench, evaluation, by=by).model_dump_json()
    sha256 = hashlib.sha256(content.encode()).hexdigest()
    submission = Submission.objects.create(record=record, content=content, sha256=sha256, submitted_by=by)
    submission.standards.set(standard.id for standard in bench.standards)
    StoredEvaluation.objects.filter(record=record).delete()
    states.move(record, State.SUBMITTED, submission=submission, return_reason="")
    trail.append(record, Step.SUBMITTED, by=by, snapshot=sha256)
    return record


def make_snapshot(record: Record, bench: Bench, evaluation: plain.Evaluation, *, by: User | None) -> plain.Snapshot:
    people = sorted(record.contributors.all(), key=lambda user: (user != by, user.pk))
    return plain.Snapshot(
        **dict(evaluation),
        software=__version__,
        record_number=record.number,
        procedure_slug=record.procedure_slug,
        definition=record.definition,
        bench=bench,
        sheet_data=record.data,
        corrections=corrections_of(record),
        attachments=tuple(plain.Attachment(**each) for each in record.attachments.values("name", "sha256")),
        technicians=tuple(map(person, people)),
    )


def snapshot_of(record: Record) -> plain.Snapshot | None:
    """What a page or a preview shows: the frozen snapshot, or for an evaluated draft the one that it would become."""
    if record.frozen:
        return record.frozen
    bench = benches.gather_bench(record, record.sheet)
    evaluation = current_evaluation(record, bench)
    return make_snapshot(record, bench, evaluation, by=None) if evaluation else None


def corrections_of(record: Record) -> tuple[plain.Correction, ...]:
    return tuple(
        plain.Correction(
            path=row.path, label=row.label, old=row.old, new=row.new, by=str(row.by), at=row.at, reason=row.reason
        )
        for row in record.corrections.select_related("by")
    )


def person(user: User) -> plain.Person:
    return plain.Person(id=user.pk, name=str(user), title=user.title, signature=user.signature.name or "")
