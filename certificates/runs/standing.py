"""How a bath run stands: what each logger waits for, and whether workers are still at it."""

from dataclasses import dataclass

from django.db.models import Q

from certificates.records.models import Record, State
from certificates.records.reviewing import issuing_failures
from certificates.runs.advising import CHANGED_AFTER_SUBMISSION
from certificates.runs.models import BathRun, Export, Logger
from lims.core.messages import Message
from lims.jobs.api import Job


@dataclass
class LoggerRow:
    record: Record
    # The newest of its files.
    export: Export | None
    # What holds it up, or why its certificate failed to issue.
    problem: str | None
    # A worker is on it, so the problem may be out of date.
    busy: bool

    @property
    def ready(self) -> bool:
        """To be submitted."""
        return self.record.editable and not self.busy and not self.problem

    @property
    def doubts(self) -> list[Message]:
        if self.export is None:
            return []
        return [Message.from_json(doubt) for doubt in self.export.doubts]


@dataclass
class Standing:
    rows: list[LoggerRow]
    # Files that no logger has been found for.
    loose: list[Export]
    # Whether the page should keep asking, and how many loggers its progress bar shows as done.
    busy: bool
    settled: int

    @property
    def ready(self) -> int:
        return sum(row.ready for row in self.rows)

    @property
    def submitted(self) -> int:
        """Those that have been issued since are counted too."""
        return sum(_was_submitted(row.record) for row in self.rows)

    @property
    def issued(self) -> int:
        return sum(row.record.state == State.ISSUED for row in self.rows)

    @property
    def draft(self) -> Record | None:
        """A record in which the shared readings can be typed."""
        for row in self.rows:
            if row.record.editable:
                return row.record
        return None


def standing_of(run: BathRun) -> Standing:
    """The run as its page shows it. It takes the same few queries however many loggers there are."""
    # Jobs first: whatever one has finished by now shows in the rows that are fetched after it.
    unfinished = Job.objects.unfinished().filter(kind__startswith="runs.")
    worked_on = set(unfinished.values_list("subject", flat=True))

    loggers = list(run.loggers.select_related("record__instrument__model").defer("record__data"))
    exports = list(Export.objects.filter(Q(run=run) | Q(record__in_run__run=run)))
    failures = issuing_failures([logger.record for logger in loggers])
    # They come oldest first, so the newest of each record remains.
    newest_export = {export.record_id: export for export in exports}

    rows = []
    for logger in loggers:
        export = newest_export.get(logger.pk)
        rows.append(_row(logger, export, failures.get(logger.pk), worked_on))
    loose = [export for export in exports if export.record_id is None]

    # A loose file that is being read is likely to be for one of the loggers, which is then not done.
    busy_loggers = sum(row.busy for row in rows)
    busy_loose_files = sum(export.subject in worked_on for export in loose)
    settled = max(len(rows) - busy_loggers - busy_loose_files, 0)

    is_reading = any(export.subject in worked_on or export.state == Export.State.READING for export in exports)
    return Standing(rows, loose, busy=busy_loggers > 0 or is_reading, settled=settled)


def _row(logger: Logger, export: Export | None, issuing_failure: str | None, worked_on: set[str]) -> LoggerRow:
    record = logger.record
    problem: str | None
    if record.editable:
        problem = logger.problem
    elif _was_submitted(record) and logger.behind:
        problem = CHANGED_AFTER_SUBMISSION
    else:
        problem = issuing_failure

    is_advancing = logger.subject in worked_on
    is_reading = export is not None and export.subject in worked_on
    is_issuing = record.state == State.ISSUING and issuing_failure is None
    return LoggerRow(record, export, problem, busy=is_advancing or is_reading or is_issuing)


def _was_submitted(record: Record) -> bool:
    return not record.editable and record.state != State.ABANDONED
