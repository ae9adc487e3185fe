"""How a run follows what happens to its records, and when it objects.

A technician types the shared readings into any one record. `follow_step` copies them to the run and wakes workers,
which carry them to the other records (`advancing`). Until they arrive there, those records are *behind*. The two
guards keep a record that is behind from overwriting a newer value, and from being submitted.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.utils.translation import gettext as _

from certificates.procedures.jjf1366.sheet import LoggerSheet
from certificates.records.models import Record, Step, TrailEntry
from certificates.runs import filling, sharing
from certificates.runs.models import BathRun, Logger
from certificates.runs.sheets import logger_sheet
from certificates.runs.waking import wake
from lims.core.errors import Refused

_paused: ContextVar[bool] = ContextVar("paused", default=False)


@contextmanager
def paused() -> Iterator[None]:
    """For the worker that brings a record up to date. Its edits come from the run, so they do not go back to it."""
    token = _paused.set(True)
    try:
        yield
    finally:
        _paused.reset(token)


def refuse_lagging_submission(record: Record) -> None:
    """Raises `Refused` if the record lacks a change to its run, or holds rows of its file that no longer apply."""
    logger = Logger.objects.filter(record=record).first()
    if logger is not None and logger.behind:
        raise _still_on_its_way()
    for export in record.exports.all():
        if filling.is_outdated(export, record):
            message = _("The reading times, the clock or the mapping have changed. Fill from %(name)s again.")
            raise Refused(message % {"name": export.name})


def refuse_clashing_edit(record: Record, data: Mapping[str, Any]) -> None:
    """Raises `Refused` if the sheet `data` changes a shared cell that another record has just changed differently."""
    logger = _followed_logger(record)
    if logger is None:
        return
    shared = sharing.shared_part(LoggerSheet.model_validate(data))
    if sharing.same(shared, logger.shared):
        return
    # The lock lasts until the edit's transaction ends, so the answer still holds when `follow_step` merges.
    run = BathRun.objects.select_for_update().get(pk=logger.run_id)
    if not sharing.can_merge(run.shared, before=logger.shared, after=shared):
        raise _still_on_its_way()


def _still_on_its_way() -> Refused:
    return Refused(_("A change to the run's shared readings is still on its way. Try again in a moment."))


def follow_step(record: Record, entry: TrailEntry) -> None:
    """After a record was edited or returned, wake the loggers that may now have something to catch up with."""
    logger = _followed_logger(record)
    if logger is None:
        return
    if entry.step == Step.EDITED:
        shared = sharing.shared_part(logger_sheet(record))
        if not sharing.same(shared, logger.shared):
            _copy_to_run(logger, shared, entry)
            wake(Logger.objects.filter(run=logger.run_id))
            return
    wake(Logger.objects.filter(record=record))


def _followed_logger(record: Record) -> Logger | None:
    if _paused.get():
        return None
    return Logger.objects.filter(record=record).first()


def _copy_to_run(logger: Logger, shared: dict[str, Any], entry: TrailEntry) -> None:
    run = BathRun.objects.select_for_update().get(pk=logger.run_id)
    run.shared = sharing.merged(run.shared, before=logger.shared, after=shared)
    # The other records are corrected in this person's name, and with this reason.
    run.changed_by = entry.actor or run.changed_by
    run.reason = entry.reason
    run.save()
    run.contributors.add(run.changed_by)
    Logger.objects.filter(pk=logger.pk).update(shared=shared)
