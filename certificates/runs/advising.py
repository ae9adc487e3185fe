"""What a record's run and files say against it. The snapshot does not know these."""

from collections.abc import Iterator

from certificates.records.models import Record
from certificates.runs.models import Logger
from lims.core import numbers
from lims.core.messages import Message

CHANGED_AFTER_SUBMISSION = Message("The run's shared readings were changed after this record was submitted.")


def doubts_about_run(record: Record) -> Iterator[Message]:
    # A draft catches up with its run by itself.
    if record.editable:
        return
    logger = Logger.objects.select_related("run").filter(record=record).first()
    if logger is not None and logger.behind:
        yield CHANGED_AFTER_SUBMISSION


def doubts_about_files(record: Record) -> Iterator[Message]:
    """What was doubtful when each file filled the record, and whether its readings have been typed over since."""
    from_files: dict[str, str] = {}
    for export in record.exports.all():
        for doubt in export.doubts:
            yield Message.from_json(doubt)
        from_files.update(export.filled)
    if not from_files:
        return

    texts = record.sheet.texts()
    differing = 0
    for path, from_file in from_files.items():
        # A cell that was removed with its point does not differ.
        if path in texts and numbers.parse(texts[path]) != numbers.parse(from_file):
            differing += 1
    if differing:
        yield Message("Readings that differ from the logger's file: %(count)s.", count=differing)
