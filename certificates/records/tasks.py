"""The job that evaluates a record."""

from certificates.records import states, trail
from certificates.records.evaluating import awaits_evaluation, evaluate_record
from certificates.records.models import EVALUATE_JOB, State, Step
from lims.jobs.api import Job, job


def _back_to_draft(failed: Job) -> None:
    record = states.lock(failed.arguments["record"])
    if awaits_evaluation(record, failed.arguments["version"]):
        states.move(record, State.DRAFT)
        trail.append(record, Step.FAILED, by=None, reason=failed.error)


@job(EVALUATE_JOB, on_failure=_back_to_draft)
def evaluate(running: Job) -> None:
    evaluate_record(record_id=running.arguments["record"], version=running.arguments["version"])
