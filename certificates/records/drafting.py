"""Changing a draft's sheet. However the change comes, `_store` keeps earlier values and writes the trail."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.core.files.storage import default_storage
from django.db import transaction
from django.utils.translation import gettext as _
from pydantic import ValidationError

from certificates.procedures.base import CannotDo
from certificates.procedures.bench import Bench
from certificates.procedures.sheet import MAX_TEXT, Cell, ExtraComponent, Sheet, UsedStandard
from certificates.records import benches, rights, states, trail
from certificates.records.models import EDITABLE, Attachment, Correction, Record, State, Step
from lims.accounts.models import User
from lims.core import numbers
from lims.core.dates import parse_date
from lims.core.errors import Refused, StaleEdit
from lims.core.files import safe_file_name
from lims.core.text.symbols import as_text


class ReasonNeeded(Refused):
    """The record has been submitted before, so a change needs a reason."""


@dataclass(frozen=True)
class Typed:
    """A cell's new text, and the text that the typist saw there."""

    value: str
    base: str = ""


@dataclass
class Saved:
    record: Record
    # Cells that somebody else changed first, with the text that they now have.
    conflicts: dict[str, str] = field(default_factory=dict)
    # Cells that could not be stored, with the reason.
    refused: dict[str, str] = field(default_factory=dict)


@transaction.atomic
def type_cells(*, by: User, record: Record, changes: Mapping[str, Typed], reason: str = "") -> Saved:
    """Store typed cells one by one, so that two people can work in one record, and a bad cell costs nothing else."""
    saved = Saved(_open(by, record))
    record, sheet = saved.record, saved.record.sheet
    bench = benches.gather_bench(record, sheet)
    cells, texts = record.procedure.cells(sheet, bench), sheet.texts()
    accepted = {}
    for path, typed in changes.items():
        if path not in cells:
            saved.refused[path] = _("This cell is no longer in the record.")
        elif len(typed.value) > MAX_TEXT or not states.storable(typed.value):
            saved.refused[path] = _("A cell holds plain text of at most %(limit)s characters.") % {"limit": MAX_TEXT}
        elif (value := tidy(cells[path], typed.value)) == (current := texts.get(path, "")):
            continue
        elif current != typed.base:
            saved.conflicts[path] = current
        else:
            accepted[path] = value
    changed = sheet.with_texts(accepted)
    if reshaping := [path for path in accepted if cells[path].reshapes]:
        record.procedure.rearrange(changed, benches.usable_standards(record, benches.day_of(changed)), reshaping)
    _store(record, changed, by=by, reason=reason, cells=cells)
    return saved


def tidy(cell: Cell, text: str) -> str:
    """What was typed, with an input method's digits in ASCII. Text that cannot be read is kept as it is."""
    if cell.kind == "number" and numbers.parse(text) is not None:
        return numbers.normalise(text)
    if cell.kind == "date" and (day := parse_date(text)):
        return day.isoformat()
    if cell.kind == "time":
        return numbers.normalise(text).replace("：", ":")
    return text.strip()


@transaction.atomic
def change_shape(*, by: User, record: Record, action: str, argument: str = "", reason: str = "") -> Record:
    """Add or remove a point, a channel, a standard and the like."""
    record = _open(by, record)
    sheet = record.sheet
    bench = benches.gather_bench(record, sheet)
    cells = record.procedure.cells(sheet, bench)
    try:
        _act(record, sheet, bench, action, argument)
    except CannotDo as error:
        raise Refused(as_text(error.message)) from error
    _store(record, _validated(record, sheet.model_dump()), by=by, reason=reason, cells=cells)
    return record


def _act(record: Record, sheet: Sheet, bench: Bench, action: str, argument: str) -> None:
    match action:
        case "add_standard":
            if argument not in {str(each.id) for each in benches.usable_standards(record, benches.day_of(sheet))}:
                raise Refused(_("Choose a standard that could be used on the date of calibration."))
            if argument not in {used.id for used in sheet.standards}:
                sheet.standards.append(UsedStandard(id=argument))
        case "remove_standard":
            sheet.standards = [used for used in sheet.standards if used.id != argument]
        case "add_component":
            sheet.components.append(ExtraComponent())
        case "remove_component":
            sheet.components = [component for component in sheet.components if component.id != argument]
        case _:
            record.procedure.act(sheet, bench, action, argument)
            if not sheet.standards:
                record.procedure.rearrange(sheet, benches.usable_standards(record, benches.day_of(sheet)), [action])


@transaction.atomic
def replace_sheet(*, by: User, record: Record, data: Mapping[str, Any], version: int, reason: str = "") -> Record:
    """Store a whole sheet, as a program sends it."""
    record = _open(by, record)
    if version != record.version:
        raise StaleEdit
    old, new = record.sheet, _validated(record, data)
    cells, texts = record.procedure.cells(new, benches.gather_bench(record, new)), new.texts()
    new = new.with_texts({path: tidy(cells[path], text) for path, text in texts.items() if path in cells})
    _store(
        record, new, by=by, reason=reason, cells=cells | record.procedure.cells(old, benches.gather_bench(record, old))
    )
    return record


@transaction.atomic
def attach_file(*, by: User, record: Record, stored: str, name: str) -> Attachment:
    """Keep a file of the storage with the record for good, under the `name` that it was uploaded with."""
    sha256 = stored_sha256(stored)
    record = _open(by, record)
    fields = {"file": stored, "name": safe_file_name(name), "by": by}
    attachment, new = Attachment.objects.get_or_create(record=record, sha256=sha256, defaults=fields)
    if new:
        record.contributors.add(by)
        trail.append(record, Step.ATTACHED, by=by, name=attachment.name, sha256=sha256)
    return attachment


def stored_sha256(name: str) -> str:
    with default_storage.open(name) as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _open(by: User, record: Record) -> Record:
    record = states.lock(record.pk)
    rights.insist(rights.against_entering(by, record.procedure_slug))
    states.expect(record, *EDITABLE)
    return record


def _validated(record: Record, data: Mapping[str, Any]) -> Sheet:
    try:
        return record.procedure.sheet_type.model_validate(data)
    except ValidationError as error:
        fault = error.errors()[0]
        where = {"path": ".".join(map(str, fault["loc"])), "why": fault["msg"]}
        raise Refused(_("The sheet does not fit the procedure at “%(path)s”: %(why)s") % where) from error


def _store(record: Record, sheet: Sheet, *, by: User, reason: str, cells: Mapping[str, Cell]) -> None:
    """`cells` describes the sheet as it was, so that a removed reading still has its name."""
    data = sheet.model_dump(mode="json")
    if data == record.data:
        return
    if record.needs_reasons and not reason.strip():
        raise ReasonNeeded(_("This record has been submitted before. Give the reason for the correction."), "reason")
    reason = states.clean_reason(reason, required=False)
    before, after = record.sheet.texts(), sheet.texts()
    pairs = {path: (before.get(path, ""), after.get(path, "")) for path in before | after}
    changes = {path: pair for path, pair in pairs.items() if pair[0] != pair[1]}
    kept = Correction.objects.bulk_create(
        Correction(record=record, path=path, label=cells[path].label.to_json(), old=old, new=new, reason=reason, by=by)
        for path, (old, new) in changes.items()
        if old and path in cells and (cells[path].observed or record.needs_reasons)
    )
    record.contributors.add(by)
    calibrated_on = parse_date(sheet.calibrated_on)
    states.move(record, State.DRAFT, data=data, version=record.version + 1, calibrated_on=calibrated_on)
    listed = [[path, *pair] for path, pair in changes.items()]
    trail.append(
        record, Step.EDITED, by=by, reason=reason, changes=listed, corrections=len(kept), sheet=trail.digest(data)
    )
