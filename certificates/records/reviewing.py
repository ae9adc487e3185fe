"""Checking, returning and approving. Each names the snapshot that was seen, by its SHA-256."""

from django.db import transaction
from django.utils.translation import gettext as _

from certificates.records import rights, states, trail
from certificates.records.models import IN_REVIEW, ISSUE_JOB, Record, State, Step
from certificates.records.register_changes import changes_since
from lims.accounts.confirming import Confirmation
from lims.accounts.models import User
from lims.core.errors import Refused
from lims.core.roles import Role
from lims.core.text.symbols import as_text
from lims.jobs.api import Job, enqueue, retry_job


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
    _insist_up_to_date(record)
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
        _insist_up_to_date(record)
        retry_job(job)
        trail.append(record, Step.RETRIED, by=by)
    return record


def failed_job(record: Record) -> Job | None:
    """The failure that explains the record's present state, if there is one."""
    job = Job.objects.latest_for(record.subject, ISSUE_JOB if record.state == State.ISSUING else "records.evaluate")
    if job is None or job.state != Job.State.FAILED:
        return None
    return job if record.state == State.ISSUING or job.arguments.get("version") == record.version else None


def _insist_up_to_date(record: Record) -> None:
    if obstacles := changes_since(record).obstacles:
        raise Refused(_("%(why)s Return the record.") % {"why": as_text(obstacles[0])})


def _check(record: Record, by: User, snapshot: str) -> None:
    states.move(record, State.CHECKED, checked_by=by)
    trail.append(record, Step.CHECKED, by=by, snapshot=snapshot)


def _insist_on(record: Record, snapshot: str) -> None:
    if record.submission is None or record.submission.sha256 != snapshot:
        raise Refused(_("The record was submitted again after you opened it. Look at it once more."))
