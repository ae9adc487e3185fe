"""The worker's part of a bath run: taking one logger's record as far as it can go without a person.

The job is queued by `waking.wake` whenever something may have changed for that logger. It brings in the run's shared
readings, fills cells from the logger's file, and submits the record if a technician has asked for that. Whatever stops
it is stored as the logger's *hindrance*, which the run's page shows.
"""

from collections.abc import Sequence

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from certificates.procedures.findings import Finding
from certificates.records import drafting, evaluating, states, submitting
from certificates.records.models import Record
from certificates.records.worksheet import Worksheet
from certificates.runs import filling, following, sharing
from certificates.runs.models import Export, Logger
from certificates.runs.sheets import logger_sheet
from lims.accounts.models import User
from lims.core.errors import Refused
from lims.core.messages import Message, verbatim


def advance_logger(*, logger_id: int) -> None:
    """Bring a logger's record up to date, submit it if that was asked for, and note what is in the way.

    `logger_id` is also its record's id. A refusal is not raised: it becomes the hindrance. It is safe to run twice,
    and does nothing for a logger that has been taken out of its run.
    """
    logger = Logger.objects.filter(pk=logger_id).first()
    if logger is None:
        return
    with following.paused():
        hindrance = _advance(logger_id, submit_by=logger.submit_by)

    outcome: dict[str, object] = {"hindrance": None}
    if hindrance:
        outcome["hindrance"] = hindrance.to_json()
    # Only the request that this job saw is settled. One that came meanwhile has its own job.
    if logger.submit_by:
        outcome["submit_by"] = None
    Logger.objects.filter(pk=logger_id).update(**outcome)


def _advance(logger_id: int, *, submit_by: User | None) -> Message | None:
    """Gives the hindrance, if there is one."""
    try:
        hindrance = _bring_up_to_date(logger_id)
        if submit_by and not hindrance:
            _evaluate_and_submit(logger_id, by=submit_by)
    except Refused as refusal:
        return verbatim(refusal.text)
    except PermissionDenied as denial:
        return verbatim(str(denial))
    return hindrance


def _evaluate_and_submit(record_id: int, *, by: User) -> None:
    record = Record.objects.get(pk=record_id)
    if not record.editable:
        return
    record = evaluating.request_evaluation(by=by, record=record)
    # This is a worker already, so it need not wait for the job that was just queued.
    evaluating.evaluate_record(record_id=record.pk, version=record.version)
    submitting.submit_record(by=by, record=record, version=record.version)


@transaction.atomic
def _bring_up_to_date(logger_id: int) -> Message | None:
    """Gives what still stands in the way of submission, if anything does."""
    record = states.lock(logger_id)
    logger = Logger.objects.select_related("run").filter(pk=logger_id).first()
    if logger is None or not record.editable:
        return None

    reason = ""
    if record.needs_reasons:
        reason = _("Follows a change in the bath run %(run)s.") % {"run": logger.run}
    if logger.behind:
        record = _take_shared_part(logger, record, reason)

    newest_export = record.exports.select_for_update().last()
    if newest_export is not None:
        trouble = _take_readings(newest_export, record, reason)
        if trouble:
            return trouble

    # Read it again, since the file may have filled cells.
    record = states.lock(logger_id)
    obstacles = Worksheet.live(record).obstacles
    if not obstacles:
        return None
    if newest_export is None and _are_all_about_readings(obstacles, record):
        return Message("Its file has not come yet.")
    return obstacles[0].message


def _take_shared_part(logger: Logger, record: Record, reason: str) -> Record:
    run = logger.run
    data = sharing.with_shared(logger_sheet(record), run.shared)
    record = drafting.replace_sheet(
        by=run.changed_by, record=record, data=data, version=record.version, reason=run.reason or reason
    )
    # Whoever typed a shared reading has typed in this record too, and so may not review it.
    record.contributors.add(*run.contributors.all())
    Logger.objects.filter(pk=logger.pk).update(shared=run.shared)
    return record


def _take_readings(export: Export, record: Record, reason: str) -> Message | None:
    """Fill what needs nobody's judgement. Anything else waits for the technician to look at the preview."""
    if export.state == Export.State.READING:
        return Message("Its file is being read.")
    if export.state != Export.State.READ:
        return export.problem
    if export.basis == filling.basis_of(export, record):
        # The same rows would be taken as last time.
        return _why_readings_are_missing(export, record)

    plan = filling.plan_filling(export, record)
    # A file that has filled the record before was confirmed then, whatever serial number it names.
    if plan.mismatch and not export.basis:
        return plan.mismatch
    if plan.clashes:
        return Message("The file disagrees with readings that the record already has. Open it to compare them.")
    if plan.found or plan.withdrawn:
        record = filling.fill(export, record, plan, by=export.by, overwrite=False, reason=reason)
    return _why_readings_are_missing(export, record)


def _why_readings_are_missing(export: Export, record: Record) -> Message | None:
    """Why the file leaves a reading empty, if it does."""
    readings = logger_sheet(record).indications()
    if all(readings.values()):
        return None
    plan = filling.plan_filling(export, record)
    if plan.gaps:
        return plan.gaps[0]
    for take in plan.takes:
        if take.match.value is None and not take.current:
            return take.match.warning
    return None


def _are_all_about_readings(findings: Sequence[Finding], record: Record) -> bool:
    """Whether they concern nothing but the logger's own readings, which its file will bring."""
    readings = logger_sheet(record).indications()
    for finding in findings:
        if not finding.paths or not all(path in readings for path in finding.paths):
            return False
    return True
