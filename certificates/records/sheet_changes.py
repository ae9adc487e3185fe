"""Storing a changed sheet, so that no earlier value is lost (ISO/IEC 17025 7.5.2).

Every changed cell goes into the trail. Some also become *corrections*, which the raw record prints struck through: an
observation from its first change on, and any cell once the record has been submitted.
"""

from collections.abc import Mapping
from typing import NamedTuple

from django.utils.translation import gettext as _

from certificates.procedures.cells import Cell
from certificates.procedures.sheet import Sheet
from certificates.records import guards, states, trail
from certificates.records.models import Correction, Record, State, Step
from lims.accounts.models import User
from lims.core.dates import parse_date
from lims.core.errors import Refused


class ReasonNeeded(Refused):
    """The record has been submitted before, so a change needs a reason."""


class Change(NamedTuple):
    """A cell that was added has no old text, and one that was removed no new text."""

    path: str
    old: str
    new: str


def store_sheet(record: Record, sheet: Sheet, *, by: User, reason: str, cells: Mapping[str, Cell]) -> None:
    """Make `sheet` the record's next version, which has to be evaluated anew. An unchanged sheet stores nothing.

    `record` comes from `drafting.open_draft`. `cells` describes the sheet as it was, so that a removed reading still
    has its name.

    Raises `ReasonNeeded`, or `Refused` if the reason cannot be stored or one of the `guards` objects.
    """
    data = sheet.model_dump(mode="json")
    before = record.sheet
    # Not against `record.data`, which lacks the fields that sheets have gained since it was stored.
    if data == before.model_dump(mode="json"):
        return
    if record.needs_reasons and not reason.strip():
        raise ReasonNeeded(_("This record has been submitted before. Give the reason for the correction."), "reason")
    reason = states.clean_reason(reason, required=False)
    guards.ask_before_editing(record, data)

    changes = _changes_between(before, sheet)
    corrections = _keep_corrections(record, changes, cells, by=by, reason=reason)
    record.contributors.add(by)
    calibrated_on = parse_date(sheet.calibrated_on)
    states.move(record, State.DRAFT, data=data, version=record.version + 1, calibrated_on=calibrated_on)
    trail.append(
        record,
        Step.EDITED,
        by=by,
        reason=reason,
        changes=[list(change) for change in changes],
        corrections=len(corrections),
        sheet=trail.sheet_digest(record),
    )


def _changes_between(before: Sheet, after: Sheet) -> list[Change]:
    old_texts = before.texts()
    new_texts = after.texts()
    changes = []
    for path in old_texts | new_texts:
        old = old_texts.get(path, "")
        new = new_texts.get(path, "")
        if old != new:
            changes.append(Change(path, old, new))
    return changes


def _keep_corrections(
    record: Record, changes: list[Change], cells: Mapping[str, Cell], *, by: User, reason: str
) -> list[Correction]:
    corrections = []
    for path, old, new in changes:
        cell = cells.get(path)
        # Filling an empty cell corrects nothing.
        if cell is None or not old:
            continue
        if cell.observed or record.needs_reasons:
            label = cell.label.to_json()
            correction = Correction(record=record, path=path, label=label, old=old, new=new, reason=reason, by=by)
            corrections.append(correction)
    return Correction.objects.bulk_create(corrections)
