"""Having a record evaluated by a worker."""

from django.db import transaction
from django.utils import timezone

from certificates.procedures import snapshot as plain
from certificates.procedures.bench import Bench
from certificates.procedures.evaluation import evaluate
from certificates.records import benches, rights, states, trail
from certificates.records.models import EDITABLE, Record, State, Step, StoredEvaluation
from lims import __version__
from lims.accounts.models import User
from lims.core.messages import Message
from lims.jobs.api import enqueue


@transaction.atomic
def request_evaluation(*, by: User, record: Record) -> Record:
    record = states.lock(record.pk)
    rights.insist(rights.against_entering(by, record.procedure_slug))
    states.expect(record, *EDITABLE)
    if record.state != State.EVALUATING:
        states.move(record, State.EVALUATING)
        trail.append(record, Step.EVALUATION_REQUESTED, by=by)
        enqueue("records.evaluate", subject=record.subject, record=record.pk, version=record.version)
    return record


def evaluate_record(*, record_id: int, version: int) -> None:
    """The worker's part. An answer for a sheet that has changed meanwhile is dropped."""
    record = Record.objects.get(pk=record_id)
    if (record.state, record.version) != (State.EVALUATING, version):
        return
    sheet = record.sheet
    bench = benches.gather_bench(record, sheet)
    evaluation = evaluate(record.procedure, sheet, bench)
    stored = {"fingerprint": _fingerprint(record, bench), "content": evaluation.model_dump_json()}
    with transaction.atomic():
        record = states.lock(record_id)
        if (record.state, record.version) == (State.EVALUATING, version):
            StoredEvaluation.objects.update_or_create(record=record, defaults=stored)
            states.move(record, State.EVALUATED)
            trail.append(record, Step.EVALUATED, by=None, results=len(evaluation.results))


def current_evaluation(record: Record, bench: Bench) -> plain.Evaluation | None:
    """The stored evaluation, unless the sheet, a register or the software has changed since."""
    if record.state != State.EVALUATED:
        return None
    stored = StoredEvaluation.objects.filter(record=record, fingerprint=_fingerprint(record, bench)).first()
    return plain.Evaluation.model_validate_json(stored.content) if stored else None


def _fingerprint(record: Record, bench: Bench) -> str:
    return trail.digest([__version__, record.data, bench.model_dump(mode="json")])


def dated_ahead(record: Record) -> Message | None:
    """The one check that depends on the day, and so cannot be part of an evaluation."""
    if record.calibrated_on and record.calibrated_on > timezone.localdate():
        return Message("The date of calibration is in the future.")
    return None
