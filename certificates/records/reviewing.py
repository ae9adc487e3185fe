"""Checking, returning and approving. Each names the snapshot that was seen, by its SHA-256."""

from django.db import transaction
from django.utils.translation import gettext as _

from certificates.records import benches, rights, states, trail
from certificates.records.capability import scope_has_changed
from certificates.records.models import IN_REVIEW, Record, State, Step
from lims.accounts.confirming import Confirmation
from lims.accounts.models import User
from lims.core.errors import Refused
from lims.core.roles import Role
from lims.jobs.api import Job, enqueue, retry_job

ISSUE_JOB = "issuing.issue"


@transaction.atomic
def check_record(*, by: User, record: Record, snapshot: str) -> Record:
    record = states.lock(record.pk)
    rights.insist(rights.against_checking(by, record))
    states.expect(record, State.SUBMITTED)
    _insist_on(record, snapshot)
    _check(record, by, snapshot)
    return record


@transaction.atomic
def approve_record(*, by: User, record: Record, snapshot: str, confirmation: Confirmation) -> Record:
    """Approve, and have a worker issue the certificate."""
    record = states.lock(record.pk)
    rights.insist(rights.against_approving(by, record))
    if confirmation.user_id != by.pk:
        raise Refused(_("The password is not right. Nothing was signed."), "password")
    states.expect(record, *IN_REVIEW)
    _insist_on(record, snapshot)
    if unfit := withdrawn_standards(record):
        message = _("The register now says that %(names)s could not be used on that date. Return the record.")
        raise Refused(message % {"names": ", ".join(unfit)})
    if scope_has_changed(record):
        raise Refused(_("The accredited scope for that date has changed. Return the record."))
    if record.state == State.SUBMITTED:
        record.approved_by = by  # so that whoever hears of the check knows that no approval is wanted
        _check(record, by, snapshot)
    states.move(record, State.ISSUING, approved_by=by)
    trail.append(record, Step.APPROVED, by=by, snapshot=snapshot)
    enqueue(ISSUE_JOB, subject=record.subject, record=record.pk)
    return record


@transaction.atomic
def return_record(*, by: User, record: Record, snapshot: str, reason: str) -> Record:
    """Send it back to draft. An approved record can be returned too, once its certificate has failed to issue."""
    record = states.lock(record.pk)
    rights.insist(rights.against_returning(by, record))
    if not (record.state == State.ISSUING and failed_job(record)):
        states.expect(record, *IN_REVIEW)
    _insist_on(record, snapshot)
    reason = states.clean_reason(reason)
    states.move(record, State.DRAFT, return_reason=reason, checked_by=None, approved_by=None)
    trail.append(record, Step.RETURNED, by=by, reason=reason, snapshot=snapshot)
    return record


@transaction.atomic
def retry_issuing(*, by: User, record: Record) -> Record:
    record = states.lock(record.pk)
    if not by.has_role(Role.MANAGER):
        rights.insist(rights.against_returning(by, record))
    states.expect(record, State.ISSUING)
    if job := failed_job(record):
        retry_job(job)
        trail.append(record, Step.RETRIED, by=by)
    return record


def failed_job(record: Record) -> Job | None:
    """The failure that explains the record's present state, if there is one."""
    job = Job.objects.latest_for(record.subject, ISSUE_JOB if record.state == State.ISSUING else "records.evaluate")
    if job is None or job.state != Job.State.FAILED:
        return None
    return job if record.state == State.ISSUING or job.arguments.get("version") == record.version else None


def withdrawn_standards(record: Record) -> list[str]:
    """Standards that have since been found expired or out of service on the date of calibration."""
    standards = benches.gather_bench(record, record.sheet).standards
    return [standard.label for standard in standards if not (standard.in_service and standard.certificate)]


def _check(record: Record, by: User, snapshot: str) -> None:
    states.move(record, State.CHECKED, checked_by=by)
    trail.append(record, Step.CHECKED, by=by, snapshot=snapshot)


def _insist_on(record: Record, snapshot: str) -> None:
    if record.submission is None or record.submission.sha256 != snapshot:
        raise Refused(_("The record was submitted again after you opened it. Look at it once more."))
