"""Keeping a run's records in step: noticing a change in one, and the worker's part for each of the others."""

from contextvars import ContextVar

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext as _

from certificates.records import drafting, evaluating, states, submitting
from certificates.records.models import Record, Step, TrailEntry
from certificates.records.worksheet import Worksheet
from certificates.runs import filling, sharing
from certificates.runs.models import BathRun, Export, Logger
from certificates.runs.waking import wake
from lims.core.errors import Refused
from lims.core.messages import Message, verbatim

_advancing: ContextVar[bool] = ContextVar("advancing", default=False)


def notice_step(record: Record, entry: TrailEntry) -> None:
    """Runs in the step's own transaction, so a refusal undoes the step."""
    loggers = Logger.objects.filter(record=record)
    if entry.step == Step.SUBMITTED:
        if any(logger.behind for logger in loggers):
            raise Refused(_("A change to the run's shared readings is still on its way. Try again in a moment."))
        for export in record.exports.all():
            if filling.is_outdated(export, record):
                message = _("The reading times, the clock or the mapping have changed. Fill from %(name)s again.")
                raise Refused(message % {"name": export.name})
    elif not _advancing.get() and (logger := loggers.first()):
        if entry.step == Step.EDITED and (shared := sharing.shared_part(record.sheet)) != logger.shared:
            _share(logger, shared, entry)
            loggers = Logger.objects.filter(run=logger.run_id)
        wake(loggers)


def _share(logger: Logger, shared: dict[str, object], entry: TrailEntry) -> None:
    run = BathRun.objects.select_for_update().get(pk=logger.run_id)
    if (merged := sharing.merged(run.shared, before=logger.shared, after=shared)) is None:
        raise Refused(_("A change to the run's shared readings is still on its way. Try again in a moment."))
    run.shared, run.changed_by, run.reason = merged, entry.actor or run.changed_by, entry.reason
    run.save()
    run.contributors.add(run.changed_by)
    Logger.objects.filter(pk=logger.pk).update(shared=shared)


def advance_logger(*, logger_id: int) -> None:
    """Bring in the shared part and the file's readings, submit if that was asked for, and note what is in the way."""
    rows = Logger.objects.filter(pk=logger_id)
    if (asked := rows.first()) is None:
        return
    token = _advancing.set(True)
    try:
        hindrance = _update(logger_id)
        if asked.submit_by and not hindrance and (record := Record.objects.get(pk=logger_id)).editable:
            record = evaluating.request_evaluation(by=asked.submit_by, record=record)
            evaluating.evaluate_record(record_id=record.pk, version=record.version)
            submitting.submit_record(by=asked.submit_by, record=record, version=record.version)
    except (Refused, PermissionDenied) as refusal:
        hindrance = verbatim(refusal.text if isinstance(refusal, Refused) else str(refusal))
    finally:
        _advancing.reset(token)
    rows.update(
        hindrance=hindrance.to_json() if hindrance else None, **({"submit_by": None} if asked.submit_by else {})
    )


@transaction.atomic
def _update(logger_id: int) -> Message | None:
    record = states.lock(logger_id)
    logger = Logger.objects.select_related("run").filter(pk=logger_id).first()
    if logger is None or not record.editable:
        return None
    run = logger.run
    reason = _("Follows a change in the bath run %(run)s.") % {"run": run} if record.needs_reasons else ""
    if logger.behind:
        data = sharing.with_shared(record.sheet, run.shared)
        record = drafting.replace_sheet(
            by=run.changed_by, record=record, data=data, version=record.version, reason=run.reason or reason
        )
        record.contributors.add(*run.contributors.all())
        Logger.objects.filter(pk=logger_id).update(shared=run.shared)
    export = record.exports.select_for_update().last()
    if export and (trouble := _take_readings(export, record, reason)):
        return trouble
    record = states.lock(logger_id)
    obstacles = Worksheet.live(record).obstacles
    if export is None and obstacles and all(".readings." in path for each in obstacles for path in each.paths or [""]):
        return Message("Its file has not come yet.")
    return obstacles[0].message if obstacles else None


def _take_readings(export: Export, record: Record, reason: str) -> Message | None:
    """Fill what needs nobody's judgement. Anything else waits for the technician to look at the preview."""
    if export.state != Export.State.READ:
        return Message("Its file is being read.") if export.state == Export.State.READING else export.problem
    if export.basis == filling.basis_of(export, record):
        return _gap(export, record)
    plan = filling.plan_filling(export, record)
    if plan.mismatch and not export.basis:
        return plan.mismatch
    if plan.clashes:
        return Message("The file disagrees with readings that the record already has. Open it to compare them.")
    if plan.found or plan.withdrawn:
        record = filling.fill(export, record, plan, by=export.by, overwrite=False, reason=reason)
    return _gap(export, record)


def _gap(export: Export, record: Record) -> Message | None:
    """Why the file leaves a reading empty, if it does."""
    if all(text for path, text in record.sheet.texts().items() if ".readings." in path):
        return None
    plan = filling.plan_filling(export, record)
    missed = [take.match.warning for take in plan.takes if take.match.value is None and not take.current]
    return next(iter([*plan.gaps, *missed]), None)
