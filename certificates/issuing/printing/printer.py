"""A snapshot's cells and tables as HTML for print. Rendering time follows the number of boxes, so they are few."""

import re
from collections import defaultdict
from functools import cached_property

from django.utils.html import escape
from django.utils.safestring import SafeString

from certificates.issuing.printing.bilingual import both, chinese, legible
from certificates.procedures.evaluation import place_of
from certificates.procedures.sheet import Cell
from certificates.procedures.snapshot import Correction, Snapshot
from certificates.procedures.tables import Box, Rows, Table, placed
from lims.core import numbers
from lims.core.dates import parse_date
from lims.core.messages import Message

NOTHING = "—"
# A table of up to this many rows moves to the next page whole.
SHORT_TABLE = 12
_FIGURE = re.compile(r"([−+±]?[0-9]*)(\.[0-9]*\*?|\*)?")
# In em, as Times and Liberation Serif have them. A digit is half an em.
_ADVANCE = {".": 0.25, "−": 0.564, "+": 0.564, "±": 0.549}


class Printer:
    """Only the raw record shows corrections: each under the value that replaced it, numbered as in their list."""

    def __init__(self, snapshot: Snapshot, *, with_corrections: bool) -> None:
        self.snapshot, self.sheet = snapshot, snapshot.sheet
        self.texts = self.sheet.texts()
        self.results = {result.key: result for result in snapshot.results}
        self.starred: set[str] = set()
        self.classes: dict[str, str] = {}
        self.corrections: dict[str, list[tuple[int, Correction]]] = defaultdict(list)
        for number, correction in enumerate(snapshot.corrections if with_corrections else (), start=1):
            self.corrections[correction.path].append((number, correction))

    @cached_property
    def cells(self) -> dict[str, Cell]:
        return self.snapshot.procedure.cells(self.sheet, self.snapshot.bench)

    def outside_scope(self) -> bool:
        return any(result.outside_scope for result in self.snapshot.results)

    def unstarred(self) -> list[Message]:
        """Results outside the accredited scope whose U no table so far has printed, and so none has marked."""
        return [place_of(each) for each in self.snapshot.results if each.outside_scope and each.key not in self.starred]

    def spelling(self, path: str, text: str) -> str:
        """A cell's text as it prints: numbers and dates in ASCII with their digits as typed, choices by name."""
        cell, text = self.cells.get(path), text.strip()
        if cell and cell.kind == "choice":
            return cell.choices.get(text, text)
        if cell and cell.kind == "date" and (day := parse_date(text)):
            return day.isoformat()
        if cell and cell.kind == "time":
            return numbers.normalise(text).replace("：", ":")
        if cell and cell.kind == "number" and numbers.parse(text) is not None:
            return numbers.typeset(numbers.normalise(text))
        return text

    def value(self, path: str) -> str:
        """What was typed, or else what the procedure worked out in its place."""
        return self.spelling(path, self.texts.get(path, "").strip() or self.snapshot.outputs.get(path, ""))

    def output(self, key: str) -> str:
        text = self.snapshot.outputs.get(key, "")
        return text if numbers.parse(text) is None else numbers.typeset(text)

    def cell(self, path: str) -> SafeString:
        """With its unit, for running text and headers."""
        value, cell = self.value(path), self.cells.get(path)
        # Text such as a maximum permissible error may bring a unit of its own.
        unit = f"\xa0{escape(cell.unit)}" if cell and cell.unit and value and cell.unit not in value else ""
        return SafeString(f"{both(value or NOTHING, beside=True)}{unit}{self._struck(path, ' ')}")

    def _struck(self, path: str, before: str) -> str:
        return "".join(
            f"{before}<del>{legible(chinese(self.spelling(path, each.old)))}</del><sup>[{number}]</sup>"
            for number, each in self.corrections.get(path, ())
        )

    def table(self, table: Table) -> SafeString:
        blocks = [[[(column, box, self._text(box)) for column, box in row] for row in placed(b)] for b in table.blocks]
        rows = [row for block in blocks for row in block]
        count = _column_count(table.head or (table.blocks[0] if table.blocks else ()))
        widths = table.widths or [1] * count
        # The widest whole part and fraction among each column's figures.
        whole, fraction = defaultdict[int, float](float), defaultdict[int, float](float)
        for column, box, text in (entry for row in rows for entry in row):
            if parts := self._parts(box, text):
                whole[column], fraction[column] = max(whole[column], parts[0]), max(fraction[column], parts[1])

        html = [f'<table class="grid{" short" if len(rows) <= SHORT_TABLE else ""}">']
        html += [f"<col{self._styled(f'width:{100 * width / sum(widths):.2f}%')}>" for width in widths]
        html.append("<thead>")
        if table.title:
            html.append(f'<tr><th class="title" colspan="{count}">{both(table.title, beside=True)}</th></tr>')
        for head in table.head:
            html += ["<tr>", *(f"<th{_spans(box)}>{self._content(box, self._text(box))}</th>" for box in head), "</tr>"]
        html.append("</thead>")
        for block in blocks:
            html.append("<tbody>")
            for row in block:
                html.append("<tr>")
                for column, box, text in row:
                    # An indent moves a centred line by half its size, which brings the points into line.
                    parts = self._parts(box, text)
                    indent = whole[column] - parts[0] - (fraction[column] - parts[1]) if parts else 0
                    style = self._styled(f"text-indent:{indent:.3f}em") if abs(indent) > 0.001 else ""
                    html.append(f"<td{_spans(box)}{style}>{self._content(box, text, beside=box.columns > 1)}</td>")
                html.append("</tr>")
            html.append("</tbody>")
        return SafeString("".join([*html, "</table>"]))

    def _styled(self, declaration: str) -> str:
        """WeasyPrint works a class's style out once, and a `style` attribute's for each element and all inside it."""
        name = self.classes.setdefault(declaration, f"s{len(self.classes)}")
        return f' class="{name}"'

    def stylesheet(self) -> SafeString:
        """For the tables printed so far."""
        return SafeString("".join(f".{name}{{{declaration}}}" for declaration, name in self.classes.items()))

    def _text(self, box: Box) -> str:
        if box.cell:
            return self.value(box.cell) or NOTHING
        if box.output:
            return self.output(box.output) or NOTHING
        if box.budget:
            if (result := self.results.get(box.budget)) is None:
                return NOTHING
            self.starred.add(box.budget)
            return result.reported.U + "*" * result.outside_scope
        return numbers.typeset(box.text) if box.figure and not isinstance(box.text, Message) else box.text

    def _content(self, box: Box, text: str, beside: bool = False) -> str:
        return both(text, beside=beside) + self._struck(box.cell, "<br>")

    def _parts(self, box: Box, text: str) -> tuple[float, float] | None:
        """A figure's width before its decimal point, and from it on."""
        cell = self.cells.get(box.cell) if box.cell else None
        is_figure = box.figure or box.output or box.budget or (cell and cell.kind == "number")
        if not (is_figure and text and box.columns == 1 and (match := _FIGURE.fullmatch(text))):
            return None
        return _width(match[1]), _width(match[2] or "")


def _width(text: str) -> float:
    return sum(_ADVANCE.get(character, 0.5) for character in text)


def _column_count(rows: Rows) -> int:
    return max((column + box.columns for row in placed(rows) for column, box in row), default=1)


def _spans(box: Box) -> str:
    return (f' rowspan="{box.rows}"' if box.rows > 1 else "") + (f' colspan="{box.columns}"' if box.columns > 1 else "")
