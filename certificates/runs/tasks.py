"""The jobs that read an export, and that bring one logger of a run up to date."""

from certificates.runs.advancing import advance_logger
from certificates.runs.exports import read_export
from certificates.runs.models import Export, Logger
from certificates.runs.waking import ADVANCE_JOB, wake
from lims.jobs.api import Job, job


def _unreadable(failed: Job) -> None:
    rows = Export.objects.filter(pk=failed.arguments["export"], reading=failed.arguments["reading"])
    rows.update(state=Export.State.FAILED, outcome={"problem": failed.failure})
    wake(Logger.objects.filter(record__in=rows.values("record")))


def _held_up(failed: Job) -> None:
    Logger.objects.filter(pk=failed.arguments["logger"]).update(hindrance=failed.failure, submit_by=None)


@job("runs.read", on_failure=_unreadable, attempts=2)
def read(running: Job) -> None:
    read_export(export_id=running.arguments["export"], reading=running.arguments["reading"])


@job(ADVANCE_JOB, on_failure=_held_up)
def advance(running: Job) -> None:
    advance_logger(logger_id=running.arguments["logger"])
