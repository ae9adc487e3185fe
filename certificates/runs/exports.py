"""Uploading loggers' exports, having a worker read them, and answering its questions."""

import hashlib
import uuid
from collections.abc import Sequence
from functools import partial

from django.core.files.base import ContentFile, File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils.translation import gettext as _

from certificates.records import drafting, rights, states
from certificates.records.models import EDITABLE, Record
from certificates.runs.models import PROCEDURE, BathRun, Export, Logger, RememberedMapping
from certificates.runs.outcomes import Outcome, pack
from certificates.runs.sheets import logger_sheet
from certificates.runs.waking import wake
from certificates.traces import Mapping, Trace, find_owner, read_trace
from lims.accounts.models import User
from lims.core.errors import Refused
from lims.core.files import safe_file_name
from lims.core.messages import Message
from lims.core.tables import TableError, is_archive, limits, unpack
from lims.jobs.api import enqueue


def insist_on_technician(user: User) -> None:
    rights.insist(rights.against_entering(user, PROCEDURE))


def takes_exports(record: Record) -> bool:
    return record.procedure_slug == PROCEDURE and record.editable and logger_sheet(record).reads("stored")


def upload_export(*, by: User, file: File, record: Record | None = None, run: BathRun | None = None) -> Export:
    """For one record, or for whichever of a run's loggers it turns out to belong to. A run takes a zip too."""
    insist_on_technician(by)
    if record and not takes_exports(record):
        raise Refused(_("Only a draft with a table of stored data takes a logger's file."))
    try:
        limits.check_size(file.size)
    except TableError as error:
        raise Refused(error.message) from error
    return _keep(file, by=by, record=record, run=run)


def _keep(
    file: File, *, by: User, record: Record | None, run: BathRun | None, failure: Outcome | None = None
) -> Export:
    stored = default_storage.save(f"exports/{uuid.uuid4().hex}", file)
    name, sha256 = safe_file_name(file.name or ""), drafting.stored_sha256(stored)
    with transaction.atomic():
        # In a run, equal files may be two loggers' that are told apart by name only.
        earlier = record.exports.all() if record else Export.objects.filter(run=run, name=name)
        if same := earlier.filter(sha256=sha256).exclude(state=Export.State.FAILED).first():
            default_storage.delete(stored)
            return same
        export = Export.objects.create(run=run, record=record, file=stored, name=name, sha256=sha256, by=by)
        if failure:
            export.record = _owner(export, None)
            _settle(export, failure)
        else:
            read_again(export)
    return export


def read_again(export: Export) -> None:
    export.state, export.reading = Export.State.READING, export.reading + 1
    export.save()
    enqueue("runs.read", subject=export.subject, export=export.pk, reading=export.reading)


def open_export(by: User, export: Export) -> Export:
    """The export as it is now, locked after its record."""
    insist_on_technician(by)
    if export.record_id:
        states.expect(states.lock(export.record_id), *EDITABLE)
    if (locked := Export.objects.select_for_update().filter(pk=export.pk).first()) is None:
        raise Refused(_("The file has been removed."))
    return locked


@transaction.atomic
def answer_question(*, by: User, export: Export, answer: str, for_all: bool = False) -> None:
    """`for_all` gives the same answer for the run's other files that ask the same."""
    export = open_export(by, export)
    asked = Outcome.of(export)
    if export.state != Export.State.ASKING or answer not in asked.options:
        raise Refused(_("Choose one of the answers."))
    others = export.run.exports.filter(state=Export.State.ASKING) if for_all and export.run else [export]
    for each in others:
        theirs = Outcome.of(each)
        if (theirs.question, theirs.options) == (asked.question, asked.options):
            each.answers[asked.question] = answer
            read_again(each)


@transaction.atomic
def correct_mapping(*, by: User, export: Export, mapping: Mapping | None) -> None:
    """Read the file by these columns. With None, forget all answers and corrections, and start afresh."""
    export = open_export(by, export)
    export.mapping, export.feeds = mapping.model_dump(mode="json") if mapping else {}, None
    export.answers = {key: value for key, value in export.answers.items() if mapping and key != "date_order"}
    read_again(export)


@transaction.atomic
def assign_export(*, by: User, export: Export, record: Record) -> None:
    states.expect(states.lock(record.pk), *EDITABLE)
    export = open_export(by, export)
    if export.record_id or not Logger.objects.filter(run=export.run_id, record=record).exists():
        raise Refused(_("Choose one of the run's loggers."))
    export.record = record
    read_again(export)


@transaction.atomic
def discard_export(*, by: User, export: Export) -> None:
    export = open_export(by, export)
    if export.basis:
        raise Refused(_("Readings were taken from this file, so it stays with the record."))
    _remove(export)
    wake(Logger.objects.filter(record=export.record_id))


def _remove(export: Export) -> None:
    for name in filter(None, (export.file.name, export.arrays.name)):
        transaction.on_commit(partial(default_storage.delete, name))
    export.delete()


def read_export(*, export_id: int, reading: int) -> None:
    """The worker's part."""
    pending = Export.objects.filter(pk=export_id, reading=reading, state=Export.State.READING)
    if (export := pending.first()) is None:
        return
    with export.file.open("rb") as file:
        data = file.read()
    record, trace = export.record, None
    try:
        if hashlib.sha256(data).hexdigest() != export.sha256:
            raise OSError(f"The stored file of {export.subject} has changed.")
        if not record and is_archive(data):
            _unpack(export, data)
            return
        record = record or _owner(export, None)
        mapping = _mapping_for(export, record)
        trace = read_trace(data, answers=export.answers, mapping=mapping)
        record = export.record or _owner(export, trace)
        if record and (theirs := _mapping_for(export, record)) != mapping:
            trace = read_trace(data, answers=export.answers, mapping=theirs)
        outcome = Outcome.of_trace(trace)
    except TableError as error:
        # A file's name alone must not decide for good, while the file may yet state another serial number.
        outcome = Outcome.of_error(error)
        record, trace = export.record if outcome.question else record, None
    arrays = default_storage.save(f"exports/{uuid.uuid4().hex}.npz", ContentFile(pack(trace.channels))) if trace else ""
    with transaction.atomic():
        if current := pending.select_for_update().first():
            replaced = current.arrays.name or ""
            current.record, current.arrays, arrays = record, arrays, replaced
            _settle(current, outcome)
    if arrays:
        default_storage.delete(arrays)


def _settle(export: Export, outcome: Outcome) -> None:
    export.state, export.outcome = outcome.state, outcome.model_dump(mode="json")
    export.save()
    wake(Logger.objects.filter(record=export.record_id))


def _unpack(archive: Export, data: bytes) -> None:
    for member in unpack(data):
        failure = Outcome(problem=member.problem) if member.problem else None
        if is_archive(member.data):
            failure = Outcome(problem=Message("This is a zip inside a zip. Drop it in by itself."))
        _keep(ContentFile(member.data, member.name), by=archive.by, record=None, run=archive.run, failure=failure)
    with transaction.atomic():
        _remove(archive)


def _candidates(export: Export) -> Sequence[Record]:
    return list(Record.objects.for_lists().filter(in_run__run=export.run_id)) if export.run_id else []


def _owner(export: Export, trace: Trace | None) -> Record | None:
    records = _candidates(export)
    serial = find_owner(trace, export.name, [record.instrument.serial for record in records])
    owners = [record for record in records if record.instrument.serial == serial]
    return owners[0] if len(owners) == 1 and owners[0].editable else None


def _mapping_for(export: Export, record: Record | None) -> Mapping | None:
    if export.mapping is not None:
        return Mapping.model_validate(export.mapping) if export.mapping else None
    models = {each.instrument.model_id for each in ([record] if record else _candidates(export))}
    remembered = RememberedMapping.objects.filter(model__in=models).first() if len(models) == 1 else None
    return Mapping.model_validate(remembered.mapping) if remembered else None
