"""Handing an evaluated draft in for review, which freezes it as a snapshot.

The snapshot holds the sheet, the bench, the results and the names of those who typed. From here on the review pages
and the certificate read only that, so a later change in a register cannot alter what was approved.
"""

import hashlib

from django.db import transaction
from django.utils.translation import gettext as _

from certificates.procedures import snapshot as plain
from certificates.procedures.bench import Bench
from certificates.procedures.outcomes import Evaluation
from certificates.records import benches, drafting, evaluating, guards, states, trail
from certificates.records.models import Record, State, Step, StoredEvaluation, Submission
from lims import __version__
from lims.accounts.models import User
from lims.core.errors import Refused
from lims.core.text.symbols import as_text


@transaction.atomic
def submit_record(*, by: User, record: Record, version: int) -> Record:
    """Freeze an evaluated draft and put it before the reviewers.

    `version` is that of the sheet which `by` was looking at. Returns the record in the state "submitted", with its
    snapshot in `record.frozen`. Whoever submits a record can no longer check or approve it.

    Raises `PermissionDenied` unless `by` is a technician for the procedure, and `StaleEdit` if the sheet has changed
    since `version`. Raises `Refused` if it is no draft, if its evaluation is missing or out of date, if a finding
    blocks it, or if one of the `guards` objects.

        record = submit_record(by=technician, record=record, version=record.version)
        record.submission.sha256  # what a reviewer's decision has to name
    """
    record = drafting.open_draft(by, record, version=version)
    bench = benches.gather_bench(record, record.sheet)
    evaluation = evaluating.current_evaluation(record, bench)
    if evaluation is None:
        raise Refused(_("The record or the registers have changed since the last evaluation. Evaluate it again."))
    _insist_complete(record, evaluation)
    guards.ask_before_submitting(record)

    record.contributors.add(by)
    snapshot = make_snapshot(record, bench, evaluation, by=by)
    submission = _store_snapshot(record, snapshot, by=by)
    StoredEvaluation.objects.filter(record=record).delete()
    states.move(record, State.SUBMITTED, submission=submission, return_reason="")
    trail.append(record, Step.SUBMITTED, by=by, snapshot=submission.sha256)
    return record


def _insist_complete(record: Record, evaluation: Evaluation) -> None:
    obstacles = [finding.message for finding in evaluation.obstacles]
    dated_ahead = evaluating.dated_ahead(record)
    if dated_ahead:
        obstacles.append(dated_ahead)
    if obstacles:
        raise Refused(_("The record cannot be submitted yet. %(why)s") % {"why": as_text(obstacles[0])})
    if not evaluation.outcomes:
        raise Refused(_("The record has no results."))


def _store_snapshot(record: Record, snapshot: plain.Snapshot, *, by: User) -> Submission:
    content = snapshot.model_dump_json()
    sha256 = hashlib.sha256(content.encode()).hexdigest()
    submission = Submission.objects.create(record=record, content=content, sha256=sha256, submitted_by=by)
    submission.standards.set(standard.id for standard in snapshot.bench.standards)
    return submission


def make_snapshot(record: Record, bench: Bench, evaluation: Evaluation, *, by: User | None) -> plain.Snapshot:
    """The snapshot of a record with that bench and evaluation. It stores nothing.

    `by` is who submits it, or None for a preview.
    """
    attachments = []
    for attachment in record.attachments.all():
        attachments.append(plain.Attachment(name=attachment.name, sha256=attachment.sha256))
    return plain.Snapshot(
        **dict(evaluation),  # a snapshot is an evaluation with the fields below added
        software=__version__,
        record_number=record.number,
        procedure_slug=record.procedure_slug,
        definition=record.definition,
        bench=bench,
        sheet_data=record.data,
        corrections=corrections_of(record),
        attachments=tuple(attachments),
        technicians=_technicians(record, first=by),
    )


def _technicians(record: Record, *, first: User | None) -> tuple[plain.Person, ...]:
    people: list[plain.Person] = []
    for user in record.contributors.order_by("pk"):
        if user == first:
            people.insert(0, person(user))
        else:
            people.append(person(user))
    return tuple(people)


def snapshot_of(record: Record) -> plain.Snapshot | None:
    """What a preview shows: the frozen snapshot, or for an evaluated draft the one that it would become.

    None for a draft without a current evaluation.
    """
    if record.frozen:
        return record.frozen
    bench = benches.gather_bench(record, record.sheet)
    evaluation = evaluating.current_evaluation(record, bench)
    if evaluation is None:
        return None
    return make_snapshot(record, bench, evaluation, by=None)


def corrections_of(record: Record) -> tuple[plain.Correction, ...]:
    """The record's corrected values as a snapshot keeps them, the oldest first."""
    corrections = []
    for row in record.corrections.select_related("by"):
        correction = plain.Correction(
            path=row.path, label=row.label, old=row.old, new=row.new, by=str(row.by), at=row.at, reason=row.reason
        )
        corrections.append(correction)
    return tuple(corrections)


def person(user: User) -> plain.Person:
    """A user as a snapshot or a certificate names them."""
    return plain.Person(id=user.pk, name=str(user), title=user.title, signature=user.signature.name or "")
