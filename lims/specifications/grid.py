"""A form field that is a table: typed cell by cell, or pasted from a spreadsheet."""

import json
from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from lims.specifications import columns as table
from lims.specifications.faults import MAX_ROWS, Fault

SPARE_ROWS = 3


def _typed_rows(value: object, width: int) -> list[list[str]] | None:
    """The page sends a whole table as one JSON text, since Django takes at most 1,000 fields."""
    try:
        rows = json.loads(value) if isinstance(value, str) else None
    except (ValueError, RecursionError):
        return None
    if not isinstance(rows, list) or not all(isinstance(row, list) and len(row) == width for row in rows):
        return None
    return rows if all(isinstance(cell, str) for row in rows for cell in row) else None


class GridWidget(forms.Widget):
    template_name = "pages/specifications/grid.html"
    use_fieldset = True

    def __init__(self, columns: Sequence[table.Column]) -> None:
        super().__init__()
        self.columns = columns
        self.faults: Sequence[Fault] = ()

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        width = len(self.columns)
        rows = table.as_shown(self.columns, value) if isinstance(value, list) else _typed_rows(value, width) or []
        marks = {(fault.row, fault.column.key): fault.why for fault in self.faults}
        cells = [
            [(column, text, marks.get((index, column.key))) for column, text in zip(self.columns, row, strict=True)]
            for index, row in enumerate(rows[: 2 * MAX_ROWS] + [[""] * width] * SPARE_ROWS)
        ]
        return {
            "name": name,
            "columns": self.columns,
            "rows": cells,
            "sent": json.dumps(rows),
            "most": 2 * MAX_ROWS - 1,
        }


class GridField(forms.Field):
    """Cleans to the rows that are not empty. `numbered` keeps the empty ones too, so that faults name the right row."""

    def __init__(self, columns: Sequence[table.Column], **kwargs: Any) -> None:
        super().__init__(widget=GridWidget(columns), required=False, **kwargs)
        self.columns = columns
        self.numbered: list[dict[str, str]] = []

    def to_python(self, value: object) -> list[dict[str, str]]:
        if (typed := _typed_rows(value, len(self.columns))) is None:
            raise ValidationError(_("The table could not be read. Reload the page."))
        if len(typed) > 2 * MAX_ROWS or sum(map(any, typed)) > MAX_ROWS:
            raise ValidationError(_("The table has more than %(count)s rows.") % {"count": MAX_ROWS})
        heading = str(self.columns[0].heading)
        self.numbered = [
            {column.key: column.stored(text) for column, text in zip(self.columns, row, strict=True) if text.strip()}
            if row[0].strip() != heading
            else {}
            for row in typed
        ]
        return [row for row in self.numbered if any(row.values())]
