"""Deciding on a submitted record: checking it, approving it, or returning it to its technician.

Each decision names the snapshot that was seen, by its SHA-256 (`record.submission.sha256`). If the record was
returned and submitted again meanwhile, the decision is refused, so nobody signs what they have not looked at.
`doubts` has what the reviewer is told beforehand.
"""

from collections.abc import Iterable

from django.db import transaction
from django.utils.translation import gettext as _

from certificates.records import rights, states, trail
from certificates.records.models import EVALUATE_JOB, IN_REVIEW, ISSUE_JOB, Record, State, Step
from certificates.records.register_changes import changes_since
from lims.accounts.confirming import Confirmation
from lims.accounts.models import User
from lims.core.errors import Refused
from lims.core.roles import Role
from lims.core.text.symbols import as_text
from lims.jobs.api import Job, enqueue, retry_job


@transaction.atomic
def check_record(*, by: User, record: Record, snapshot: str) -> Record:
    """Pass the reviewer's check. Returns the record in the state "checked", in which it waits for a signatory.

    Raises `PermissionDenied` for `rights.against_checking`, and `Refused` unless the record is submitted and
    `snapshot` is the SHA-256 of its present snapshot.

        record = check_record(by=reviewer, record=record, snapshot=record.submission.sha256)
    """
    record = states.lock(record.pk)
    rights.insist(rights.against_checking(by, record))
    states.expect(record, State.SUBMITTED)
    _insist_on_snapshot(record, snapshot)
    _pass_check(record, by, snapshot)
    return record


@transaction.atomic
def approve_record(*, by: User, record: Record, snapshot: str, confirmation: Confirmation) -> Record:
    """Approve, and have a worker issue the certificate. A record that nobody has checked is checked by `by` too.

    `confirmation` proves that `by` has just given their password. Returns the record in the state "issuing".

    Raises `PermissionDenied` for `rights.against_approving`. Raises `Refused` if the confirmation is somebody else's,
    if the record is not in review, if `snapshot` is not its present one, or if the registers now contradict it.

        confirmation = confirm_identity(request, password)
        record = approve_record(by=request.user, record=record, snapshot=seen, confirmation=confirmation)
    """
    record = states.lock(record.pk)
    rights.insist(rights.against_approving(by, record))
    if confirmation.user_id != by.pk:
        raise Refused(_("The password is not right. Nothing was signed."), "password")
    states.expect(record, *IN_REVIEW)
    _insist_on_snapshot(record, snapshot)
    _insist_registers_agree(record)

    if record.state == State.SUBMITTED:
        # Set before the check, so that whoever hears of that step knows that no approval is wanted.
        record.approved_by = by
        _pass_check(record, by, snapshot)
    states.move(record, State.ISSUING, approved_by=by)
    trail.append(record, Step.APPROVED, by=by, snapshot=snapshot)
    enqueue(ISSUE_JOB, subject=record.subject, record=record.pk)
    return record


@transaction.atomic
def return_record(*, by: User, record: Record, snapshot: str, reason: str) -> Record:
    """Send it back to its technician, who reads the `reason`. Returns the record as a draft, its check undone.

    An approved record can be returned too, once its certificate has failed to issue.

    Raises `PermissionDenied` for `rights.against_returning`. Raises `Refused` in any other state, if `snapshot` is
    not its present one, or without a reason.
    """
    record = states.lock(record.pk)
    rights.insist(rights.against_returning(by, record))
    failed_to_issue = record.state == State.ISSUING and failed_job(record) is not None
    if not failed_to_issue:
        states.expect(record, *IN_REVIEW)
    _insist_on_snapshot(record, snapshot)
    reason = states.clean_reason(reason)

    states.move(record, State.DRAFT, return_reason=reason, checked_by=None, approved_by=None)
    trail.append(record, Step.RETURNED, by=by, reason=reason, snapshot=snapshot)
    return record


@transaction.atomic
def retry_issuing(*, by: User, record: Record) -> Record:
    """Queue again the job that failed to issue the certificate. If it has not failed, nothing happens.

    Raises `PermissionDenied` unless `by` is a manager or may return the record. Raises `Refused` unless the record is
    in the state "issuing", or if the registers now contradict it.
    """
    record = states.lock(record.pk)
    if not by.has_role(Role.MANAGER):
        rights.insist(rights.against_returning(by, record))
    states.expect(record, State.ISSUING)
    job = failed_job(record)
    if job is None:
        return record
    _insist_registers_agree(record)

    retry_job(job)
    trail.append(record, Step.RETRIED, by=by)
    return record


def failed_job(record: Record) -> Job | None:
    """The failure that explains the record's present state, if there is one. Its `error` says why."""
    if record.state == State.ISSUING:
        return _latest_if_failed(record, ISSUE_JOB)
    job = _latest_if_failed(record, EVALUATE_JOB)
    # A failure to evaluate is forgotten once the sheet has changed.
    if job is not None and job.arguments.get("version") == record.version:
        return job
    return None


def issuing_failures(records: Iterable[Record]) -> dict[int, str]:
    """Why the certificate failed to issue, by the id of each record for which it did. It takes one query."""
    ids = {record.subject: record.pk for record in records if record.state == State.ISSUING}
    newest_jobs = {}
    for job in Job.objects.filter(kind=ISSUE_JOB, subject__in=ids).order_by("pk"):
        newest_jobs[ids[job.subject]] = job
    return {pk: job.error for pk, job in newest_jobs.items() if job.state == Job.State.FAILED}


def _latest_if_failed(record: Record, kind: str) -> Job | None:
    job = Job.objects.latest_for(record.subject, kind)
    if job is not None and job.state == Job.State.FAILED:
        return job
    return None


def _insist_on_snapshot(record: Record, snapshot: str) -> None:
    if record.submission is None or record.submission.sha256 != snapshot:
        raise Refused(_("The record was submitted again after you opened it. Look at it once more."))


def _insist_registers_agree(record: Record) -> None:
    obstacles = changes_since(record).obstacles
    if obstacles:
        raise Refused(_("%(why)s Return the record.") % {"why": as_text(obstacles[0])})


def _pass_check(record: Record, by: User, snapshot: str) -> None:
    states.move(record, State.CHECKED, checked_by=by)
    trail.append(record, Step.CHECKED, by=by, snapshot=snapshot)
