"""A snapshot's cells and tables as HTML for print. Rendering time follows the number of boxes, so they are few.

Templates reach a `Printer` through the tags of `{% load printing %}`.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from django.utils.html import escape
from django.utils.safestring import SafeString

from certificates.issuing.printing.bilingual import both, chinese, legible
from certificates.issuing.printing.figure_columns import FigureColumns
from certificates.procedures.cells import Cell
from certificates.procedures.snapshot import Correction, Snapshot
from certificates.procedures.tables import Box, Rows, Table, placed
from lims.core import numbers
from lims.core.dates import parse_date
from lims.core.messages import Message

NOTHING = "—"
# A table of up to this many rows moves to the next page whole.
SHORT_TABLE = 12


class _Filled(NamedTuple):
    """A box of a table's body, with the index of its column and the text that it prints."""

    column: int
    box: Box
    text: str


class Printer:
    """Prints one document, and remembers what its closing notes and its stylesheet need.

    Only the raw record shows corrections: each under the value that replaced it, numbered as in their list.
    """

    def __init__(self, snapshot: Snapshot, *, with_corrections: bool) -> None:
        self.snapshot = snapshot
        self.sheet = snapshot.sheet
        self.texts = self.sheet.texts()
        self.results = {result.key: result for result in snapshot.results}
        # The keys of the results whose U has been printed.
        self._printed_results: set[str] = set()
        # The name of a CSS class for each declaration that was used.
        self._classes: dict[str, str] = {}
        self._corrections: dict[str, list[tuple[int, Correction]]] = defaultdict(list)
        if with_corrections:
            for number, correction in enumerate(snapshot.corrections, start=1):
                self._corrections[correction.path].append((number, correction))

    @cached_property
    def cells(self) -> dict[str, Cell]:
        return self.snapshot.procedure.cells(self.sheet, self.snapshot.bench)

    def outside_scope(self) -> bool:
        return any(outcome.outside_scope for outcome in self.snapshot.outcomes)

    def unstarred(self) -> list[Message]:
        """Results outside the accredited scope whose U no table so far has printed, and so none has marked."""
        places = []
        for outcome in self.snapshot.outcomes:
            if outcome.outside_scope and outcome.key not in self._printed_results:
                places.append(outcome.place)
        return places

    # Single values

    def spelling(self, path: str, text: str) -> str:
        """A cell's text as it prints: numbers and dates in ASCII with their digits as typed, choices by name."""
        text = text.strip()
        cell = self.cells.get(path)
        if cell is None:
            return text
        if cell.kind == "choice":
            return cell.choices.get(text, text)
        if cell.kind == "date":
            day = parse_date(text)
            return day.isoformat() if day else text
        if cell.kind == "time":
            return numbers.normalise(text).replace("：", ":")
        if cell.kind == "number" and numbers.parse(text) is not None:
            return numbers.typeset(numbers.normalise(text))
        return text

    def value(self, path: str) -> str:
        """What was typed, or else what the procedure worked out in its place."""
        typed = self.texts.get(path, "").strip()
        return self.spelling(path, typed or self.snapshot.outputs.get(path, ""))

    def output(self, key: str) -> str:
        text = self.snapshot.outputs.get(key, "")
        if numbers.parse(text) is None:
            return text
        return numbers.typeset(text)

    def cell(self, path: str) -> SafeString:
        """With its unit, for running text and headers."""
        value = self.value(path)
        html = str(both(value or NOTHING, beside=True))
        cell = self.cells.get(path)
        # Text such as a maximum permissible error may bring a unit of its own.
        if value and cell and cell.unit and cell.unit not in value:
            html += f"\xa0{escape(cell.unit)}"
        return SafeString(html + self._earlier_values(path, before_each=" "))

    def _earlier_values(self, path: str, *, before_each: str) -> str:
        html = ""
        for number, correction in self._corrections.get(path, ()):
            old = legible(chinese(self.spelling(path, correction.old)))
            html += f"{before_each}<del>{old}</del><sup>[{number}]</sup>"
        return html

    # Tables

    def table(self, table: Table) -> SafeString:
        """Each block becomes a <tbody>, which the stylesheet keeps on one page."""
        blocks = [self._fill(block) for block in table.blocks]
        figures = FigureColumns()
        for block in blocks:
            for row in block:
                for column, box, text in row:
                    if self._is_figure(box):
                        figures.add(column, text)

        row_count = sum(len(block) for block in blocks)
        html = ['<table class="grid short">' if row_count <= SHORT_TABLE else '<table class="grid">']
        html += self._columns_and_head(table)
        for block in blocks:
            html.append("<tbody>")
            for row in block:
                html.append("<tr>")
                html += [self._body_box(filled, figures) for filled in row]
                html.append("</tr>")
            html.append("</tbody>")
        html.append("</table>")
        return SafeString("".join(html))

    def stylesheet(self) -> SafeString:
        """For the tables printed so far."""
        rules = [f".{name}{{{declaration}}}" for declaration, name in self._classes.items()]
        return SafeString("".join(rules))

    def _fill(self, block: Rows) -> list[list[_Filled]]:
        rows = []
        for row in placed(block):
            rows.append([_Filled(column, box, self._text(box)) for column, box in row])
        return rows

    def _columns_and_head(self, table: Table) -> Iterator[str]:
        count = _column_count(table)
        widths = table.widths or [1] * count
        for width in widths:
            percent = 100 * width / sum(widths)
            yield f"<col{self._class_for(f'width:{percent:.2f}%')}>"
        yield "<thead>"
        if table.title:
            yield f'<tr><th class="title" colspan="{count}">{both(table.title, beside=True)}</th></tr>'
        for row in table.head:
            yield "<tr>"
            for box in row:
                yield f"<th{_spans(box)}>{self._content(box, self._text(box))}</th>"
            yield "</tr>"
        yield "</thead>"

    def _body_box(self, filled: _Filled, figures: FigureColumns) -> str:
        column, box, text = filled
        attributes = _spans(box)
        if self._is_figure(box):
            indent = figures.indent(column, text)
            if abs(indent) > 0.001:
                attributes += self._class_for(f"text-indent:{indent:.3f}em")
        # A wide box has room for both languages on one line.
        return f"<td{attributes}>{self._content(box, text, beside=box.columns > 1)}</td>"

    def _class_for(self, declaration: str) -> str:
        """WeasyPrint works a class's style out once, and a `style` attribute's for each element and all inside it."""
        name = self._classes.setdefault(declaration, f"s{len(self._classes)}")
        return f' class="{name}"'

    def _text(self, box: Box) -> str:
        if box.cell:
            return self.value(box.cell) or NOTHING
        if box.output:
            return self.output(box.output) or NOTHING
        if box.budget:
            return self._uncertainty(box.budget)
        if box.figure and not isinstance(box.text, Message):
            return numbers.typeset(box.text)
        return box.text

    def _uncertainty(self, key: str) -> str:
        result = self.results.get(key)
        if result is None:
            return NOTHING
        self._printed_results.add(key)
        if result.outside_scope:
            return f"{result.reported.U}*"
        return result.reported.U

    def _content(self, box: Box, text: str, beside: bool = False) -> str:
        return both(text, beside=beside) + self._earlier_values(box.cell, before_each="<br>")

    def _is_figure(self, box: Box) -> bool:
        """Whether the box is one to be aligned on its decimal point."""
        if box.columns > 1:
            return False
        if box.figure or box.output or box.budget:
            return True
        return bool(box.cell) and box.cell in self.cells and self.cells[box.cell].kind == "number"


def _column_count(table: Table) -> int:
    rows = table.head
    if not rows and table.blocks:
        rows = table.blocks[0]
    count = 1
    for row in placed(rows):
        for column, box in row:
            count = max(count, column + box.columns)
    return count


def _spans(box: Box) -> str:
    attributes = ""
    if box.rows > 1:
        attributes += f' rowspan="{box.rows}"'
    if box.columns > 1:
        attributes += f' colspan="{box.columns}"'
    return attributes
