"""A list's table as a spreadsheet. Cells are rendered as the page renders them, so an export tells nothing more."""

import html
import tempfile
from collections.abc import Iterator

import django_tables2 as tables
import lxml.html
from django.db.models import QuerySet
from django.http import FileResponse
from django.template import Context
from django.template.base import render_value_in_context
from django.utils import timezone
from django.utils.translation import gettext as _
from django_tables2.rows import BoundRow

from lims.core.errors import Refused
from lims.core.files import safe_file_name
from lims.core.tables import CSV_TYPE, XLSX_TYPE
from lims.core.tables.writing import save_csv, save_xlsx, writable

MAX_ROWS = 100_000
BATCH = 500
TYPES = {"xlsx": XLSX_TYPE, "csv": CSV_TYPE}
_BEFORE = {"sup": "^", "br": " ", "div": " ", "p": " ", "li": " ", "small": " "}


def export(table: tables.Table, *, title: str, extension: str) -> FileResponse:
    """Every page of the table. Rows are fetched in batches and written to a temporary file."""
    if extension not in TYPES:
        raise Refused(_("A list is exported as xlsx or csv."), "export")
    if len(table.rows) > MAX_ROWS:
        message = _("An export holds up to %(limit)s rows. Narrow the list with its filters.")
        raise Refused(message % {"limit": f"{MAX_ROWS:,}"})
    columns = [each for each in table.columns if not each.column.exclude_from_export and plain_text(each.header)]
    header, rows = [plain_text(each.header) for each in columns], _rows(table, [each.name for each in columns])
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    if extension == "csv":
        save_csv(file, header, rows)
    else:
        save_xlsx(file, header, rows, title=title)
    file.seek(0)
    name = safe_file_name(f"{title} {timezone.localdate()}.{extension}")
    return FileResponse(file, as_attachment=True, filename=name, content_type=TYPES[extension])


def _rows(table: tables.Table, names: list[str]) -> Iterator[list[str]]:
    data = table.data.data
    for record in data.iterator(chunk_size=BATCH) if isinstance(data, QuerySet) else data:
        row = BoundRow(record, table)
        cells = (plain_text(row.get_cell(name)) for name in names)
        yield ["" if cell == table.default else cell for cell in cells]


def plain_text(cell: object) -> str:
    """What a reader sees of a cell, without its controls."""
    markup = writable(render_value_in_context(cell, Context()))
    if "<" not in markup:
        return html.unescape(markup).strip()
    root = lxml.html.fragment_fromstring(markup, create_parent=True)
    for unseen in root.xpath(".//button | .//select | .//textarea | .//svg | .//*[@hidden]"):
        unseen.drop_tree()
    for element in root.iter(*_BEFORE):
        element.text = _BEFORE[element.tag] + (element.text or "")
    return " ".join(root.text_content().split())
