"""The job that issues a certificate."""

from certificates.issuing.issuing import issue_certificate
from certificates.records import states, trail
from certificates.records.models import State, Step
from certificates.records.reviewing import ISSUE_JOB
from lims.core.pdf.rendering import PdfError
from lims.jobs.api import Job, JobFailed, job


def _note_failure(failed: Job) -> None:
    record = states.lock(failed.arguments["record"])
    if record.state == State.ISSUING:
        trail.append(record, Step.FAILED, by=None, reason=failed.error)


@job(ISSUE_JOB, on_failure=_note_failure)
def issue(running: Job) -> None:
    try:
        issue_certificate(record_id=running.arguments["record"])
    except PdfError as error:
        raise JobFailed(error.message) from error
