"""Having a draft evaluated: the step between typing (`drafting`) and handing in (`submitting`).

The budgets can take seconds, so the technician only asks, and a worker evaluates. The answer is stored with a
fingerprint of all that it rests on. It counts for as long as the record still gives the same fingerprint.
"""

from django.db import transaction
from django.utils import timezone

from certificates.procedures.bench import Bench
from certificates.procedures.evaluation import evaluate
from certificates.procedures.outcomes import Evaluation
from certificates.records import benches, drafting, states, trail
from certificates.records.models import EVALUATE_JOB, Record, State, Step, StoredEvaluation
from lims import __version__
from lims.accounts.models import User
from lims.core.messages import Message
from lims.jobs.api import enqueue


@transaction.atomic
def request_evaluation(*, by: User, record: Record) -> Record:
    """Queue the job that evaluates a draft. Asking again while it waits changes nothing.

    Returns the record in the state "evaluating". It becomes "evaluated" when a worker is done, or a draft again if the
    job fails or somebody types in it.

    Raises `PermissionDenied` unless `by` is a technician for the procedure, and `Refused` unless it is a draft.

        record = request_evaluation(by=technician, record=record)
        run_pending()  # in a test, this stands in for the worker
    """
    record = drafting.open_draft(by, record)
    if record.state == State.EVALUATING:
        return record
    states.move(record, State.EVALUATING)
    trail.append(record, Step.EVALUATION_REQUESTED, by=by)
    enqueue(EVALUATE_JOB, subject=record.subject, record=record.pk, version=record.version)
    return record


def evaluate_record(*, record_id: int, version: int) -> None:
    """The worker's part: evaluate that `version` of the record's sheet, and store the answer.

    It does nothing if the sheet has changed or the answer is already there, so it is safe to run twice.
    """
    record = Record.objects.get(pk=record_id)
    if not awaits_evaluation(record, version):
        return

    # No lock is held during the slow part, so the technician can go on typing.
    sheet = record.sheet
    bench = benches.gather_bench(record, sheet)
    evaluation = evaluate(record.procedure, sheet, bench)
    stored = {"fingerprint": _fingerprint(record, bench), "content": evaluation.model_dump_json()}

    with transaction.atomic():
        record = states.lock(record_id)
        if not awaits_evaluation(record, version):
            return
        StoredEvaluation.objects.update_or_create(record=record, defaults=stored)
        states.move(record, State.EVALUATED)
        trail.append(record, Step.EVALUATED, by=None, results=len(evaluation.outcomes))


def awaits_evaluation(record: Record, version: int) -> bool:
    """Whether the record still waits for the job that was queued at that `version` of its sheet."""
    return record.state == State.EVALUATING and record.version == version


def current_evaluation(record: Record, bench: Bench) -> Evaluation | None:
    """The stored evaluation, or None if the sheet, a register or the software has changed since it was made.

    `bench` is what `benches.gather_bench` gives for the record now.
    """
    if record.state != State.EVALUATED:
        return None
    stored = StoredEvaluation.objects.filter(record=record, fingerprint=_fingerprint(record, bench)).first()
    if stored is None:
        return None
    return Evaluation.model_validate_json(stored.content)


def _fingerprint(record: Record, bench: Bench) -> str:
    return trail.digest([__version__, record.data, bench.model_dump(mode="json")])


def dated_ahead(record: Record) -> Message | None:
    """The one check that depends on the day, and so cannot be part of an evaluation."""
    if record.calibrated_on and record.calibrated_on > timezone.localdate():
        return Message("The date of calibration is in the future.")
    return None
