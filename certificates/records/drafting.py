"""Changing a draft: typing into its cells, changing its shape, replacing its sheet and attaching a file.

Every action starts with `open_draft`. However a change to the sheet comes, it ends in `sheet_changes.store_sheet`,
which keeps the earlier values and writes the trail.
"""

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
from certificates.procedures.cells import Cell
from certificates.procedures.sheet import MAX_TEXT, ExtraComponent, Sheet, UsedStandard
from certificates.records import benches, rights, states, trail
from certificates.records.models import EDITABLE, Attachment, Record, Step
from certificates.records.sheet_changes import store_sheet
from lims.accounts.models import User
from lims.core import numbers
from lims.core.dates import parse_date
from lims.core.errors import Refused, StaleEdit
from lims.core.files import safe_file_name
from lims.core.text.symbols import as_text


@dataclass(frozen=True)
class Typed:
    """A cell's new text, and the text that the typist saw there."""

    value: str
    base: str = ""


@dataclass
class Saved:
    """What became of typed cells. Those that it does not name were stored."""

    record: Record
    # Cells that somebody else changed first, with the text that they now have.
    conflicts: dict[str, str] = field(default_factory=dict)
    # Cells that could not be stored, with the reason.
    refused: dict[str, str] = field(default_factory=dict)


def open_draft(by: User, record: Record, *, version: int | None = None) -> Record:
    """The record as it is now, locked until the caller's transaction ends.

    Raises `PermissionDenied` unless `by` is a technician for its procedure, `Refused` unless it is a draft, and
    `StaleEdit` if a `version` is given and the sheet has changed since.
    """
    record = states.lock(record.pk)
    rights.insist(rights.against_entering(by, record.procedure_slug))
    states.expect(record, *EDITABLE)
    if version is not None and version != record.version:
        raise StaleEdit
    return record


@transaction.atomic
def type_cells(*, by: User, record: Record, changes: Mapping[str, Typed], reason: str = "") -> Saved:
    """Store typed cells one by one, so that two people can work in one record, and a bad cell costs nothing else.

    `changes` is keyed by the cells' paths. A `reason` is needed once the record has been submitted before. Returns
    the changed record, with the cells that were not stored. Text that is no number is stored, and becomes a finding.

    Raises what `open_draft` and `store_sheet` raise, and then stores no cell.

        saved = type_cells(by=technician, record=record, changes={"humidity": Typed("48", base="")})
        saved.conflicts  # {"humidity": "50"} if a colleague typed 50 there first
    """
    record = open_draft(by, record)
    sheet = record.sheet
    cells = _cells_of(record, sheet)
    texts = sheet.texts()

    saved = Saved(record)
    accepted = {}
    for path, typed in changes.items():
        if path not in cells:
            saved.refused[path] = _("This cell is no longer in the record.")
            continue
        if len(typed.value) > MAX_TEXT or not states.storable(typed.value):
            saved.refused[path] = _("A cell holds plain text of at most %(limit)s characters.") % {"limit": MAX_TEXT}
            continue
        value = tidy(cells[path], typed.value)
        current = texts.get(path, "")
        if value == current:
            continue
        if current == typed.base:
            accepted[path] = value
        else:
            saved.conflicts[path] = current

    changed = sheet.with_texts(accepted)
    reshaping = [path for path in accepted if cells[path].reshapes]
    if reshaping:
        _rearrange(record, changed, reshaping)
    store_sheet(record, changed, by=by, reason=reason, cells=cells)
    return saved


def tidy(cell: Cell, text: str) -> str:
    """What was typed, with an input method's digits in ASCII. Text that cannot be read is kept as it is."""
    if cell.kind == "number" and numbers.parse(text) is not None:
        return numbers.normalise(text)
    if cell.kind == "date":
        day = parse_date(text)
        if day:
            return day.isoformat()
    if cell.kind == "time":
        return numbers.normalise(text).replace("：", ":")
    return text.strip()


@transaction.atomic
def change_shape(*, by: User, record: Record, action: str, argument: str = "", reason: str = "") -> Record:
    """Add or remove a point, a channel, a standard and the like. Returns the changed record.

    Every procedure has the actions "add_standard", "remove_standard", "add_component" and "remove_component". Its own
    are in its `act`. The `argument` says which standard, component or point is meant.

    Raises `Refused` if the action cannot be done, and what `open_draft` and `store_sheet` raise.

        record = change_shape(by=technician, record=record, action="add_standard", argument=str(thermometer.pk))
    """
    record = open_draft(by, record)
    sheet = record.sheet
    bench = benches.gather_bench(record, sheet)
    cells_before = record.procedure.cells(sheet, bench)
    try:
        _reshape(record, sheet, bench, action, argument)
    except CannotDo as error:
        raise Refused(as_text(error.message)) from error
    # The sheet was changed in place, which checks no limit on its number of rows.
    reshaped = _validated(record, sheet.model_dump())
    store_sheet(record, reshaped, by=by, reason=reason, cells=cells_before)
    return record


def _reshape(record: Record, sheet: Sheet, bench: Bench, action: str, argument: str) -> None:
    match action:
        case "add_standard":
            _add_standard(record, sheet, argument)
        case "remove_standard":
            sheet.standards = [used for used in sheet.standards if used.id != argument]
        case "add_component":
            sheet.components.append(ExtraComponent())
        case "remove_component":
            sheet.components = [component for component in sheet.components if component.id != argument]
        case _:
            record.procedure.act(sheet, bench, action, argument)
            if not sheet.standards:
                _rearrange(record, sheet, [action])


def _add_standard(record: Record, sheet: Sheet, standard_id: str) -> None:
    usable = benches.usable_standards(record, benches.day_of(sheet))
    if not any(str(standard.id) == standard_id for standard in usable):
        raise Refused(_("Choose a standard that could be used on the date of calibration."))
    if not any(used.id == standard_id for used in sheet.standards):
        sheet.standards.append(UsedStandard(id=standard_id))


def _rearrange(record: Record, sheet: Sheet, causes: list[str]) -> None:
    """Let the procedure fit the sheet's cells and standards to the changed cells or the action named in `causes`."""
    usable = benches.usable_standards(record, benches.day_of(sheet))
    record.procedure.rearrange(sheet, usable, causes)


@transaction.atomic
def replace_sheet(*, by: User, record: Record, data: Mapping[str, Any], version: int, reason: str = "") -> Record:
    """Store a whole sheet, as a program sends it. Returns the changed record.

    `data` has the form of `record.data`, and `version` is that of the sheet which it started from.

    Raises `Refused` if the data does not fit the procedure, and what `open_draft` and `store_sheet` raise.
    """
    record = open_draft(by, record, version=version)
    sheet = _validated(record, data)
    new_cells = _cells_of(record, sheet)
    old_cells = _cells_of(record, record.sheet)
    tidied = {}
    for path, text in sheet.texts().items():
        if path in new_cells:
            tidied[path] = tidy(new_cells[path], text)
    store_sheet(record, sheet.with_texts(tidied), by=by, reason=reason, cells=new_cells | old_cells)
    return record


@transaction.atomic
def attach_file(*, by: User, record: Record, stored: str, name: str) -> Attachment:
    """Keep a file with the record for good. Attaching the same content again gives the first attachment.

    `stored` is the file's name in the storage, and `name` the one that it was uploaded with.

    Raises what `open_draft` raises.
    """
    sha256 = stored_sha256(stored)
    record = open_draft(by, record)
    fields = {"file": stored, "name": safe_file_name(name), "by": by}
    attachment, is_new = Attachment.objects.get_or_create(record=record, sha256=sha256, defaults=fields)
    if is_new:
        record.contributors.add(by)
        trail.append(record, Step.ATTACHED, by=by, name=attachment.name, sha256=sha256)
    return attachment


def stored_sha256(name: str) -> str:
    with default_storage.open(name) as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _cells_of(record: Record, sheet: Sheet) -> dict[str, Cell]:
    bench = benches.gather_bench(record, sheet)
    return record.procedure.cells(sheet, bench)


def _validated(record: Record, data: Mapping[str, Any]) -> Sheet:
    try:
        return record.procedure.sheet_type.model_validate(data)
    except ValidationError as error:
        fault = error.errors()[0]
        path = ".".join(str(step) for step in fault["loc"])
        message = _("The sheet does not fit the procedure at “%(path)s”: %(why)s")
        raise Refused(message % {"path": path, "why": fault["msg"]}) from error
