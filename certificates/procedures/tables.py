"""Tables as data, so that one renderer serves every procedure's entry grid and another every PDF.

A heading is a `Message`: pages translate it, and PDFs print it in Chinese with the English below. Its template may
use <i>, <sub> and <sup> for symbols. Any other text is somebody's own and is printed as it is.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lims.core.messages import Message


@dataclass(frozen=True, slots=True)
class Action:
    """A button that changes the sheet's shape; see `Procedure.act`."""

    label: Message
    name: str
    argument: str = ""
    removes: bool = False


@dataclass(frozen=True, slots=True)
class Box:
    """One table cell. It holds a `text`, a sheet's `cell`, a worked `output`, or the U of the result `budget`."""

    text: str = ""
    cell: str = ""
    output: str = ""
    budget: str = ""
    rows: int = 1
    columns: int = 1
    heading: bool = False
    # The text is a number, to be aligned on its decimal point. Outputs and number cells always are.
    figure: bool = False
    # Where Enter goes from this cell, if not down its column.
    next: str = ""
    # Further cells and buttons under the box's own content, on the entry page only.
    extras: tuple[str | Action, ...] = ()


Rows = Sequence[Sequence[Box]]


@dataclass(frozen=True, slots=True)
class Table:
    head: Rows
    # The rows of one block belong together, and never part at the end of a page.
    blocks: Sequence[Rows]
    title: str = ""
    # Relative column widths in print; equal if left out.
    widths: Sequence[float] = ()


def placed(rows: Rows) -> Iterator[list[tuple[int, Box]]]:
    """Each row's boxes with the index of their column, allowing for boxes that span."""
    busy_until: dict[int, int] = {}
    for number, row in enumerate(rows):
        column, boxes = 0, []
        for box in row:
            while busy_until.get(column, 0) > number:
                column += 1
            boxes.append((column, box))
            busy_until.update({column + offset: number + box.rows for offset in range(box.columns)})
            column += box.columns
        yield boxes
