"""Cells: how each text of a sheet is labelled, shown and read, and what it is for."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Literal

from lims.core.messages import Message


class Purpose(StrEnum):
    """What a cell is for. Code asks this, and never guesses it from the path."""

    SETUP = "setup"  # holds for the whole calibration, as the date and the kind of sensor do
    ADJUSTMENT = "adjustment"  # says what was adjusted
    DEPARTURE = "departure"  # the reason for a departure
    CHECK = "check"  # the verdict on a check, such as of the appearance
    CHECK_REMARK = "check_remark"
    READING = "reading"  # a number that was read or set at a point
    DETAIL = "detail"  # anything else


# What a cell of the purpose CHECK holds if the instrument failed.
FAILED_CHECK = "abnormal"


@dataclass(frozen=True, slots=True)
class Cell:
    """How one cell is shown and read. Only the cells that a procedure describes can be typed in."""

    label: Message
    kind: Literal["number", "text", "prose", "date", "time", "choice"] = "number"
    unit: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    # Something seen at the bench: its earlier value is kept, and printed struck through, even in a first draft.
    observed: bool = False
    # Changing it changes which cells or standards the sheet has.
    reshapes: bool = False
    purpose: Purpose = Purpose.DETAIL
    # For a reading: the path of its point, and a name that it shares with its repetitions there.
    # Readings of the same thing have the same name at every point.
    point: str = ""
    series: str = ""


def reading_cell(label: Message, *, point: str, series: str, unit: str = "") -> Cell:
    return Cell(label, unit=unit, observed=True, purpose=Purpose.READING, point=point, series=series)


def check_cells(key: str, *, verdict: Message, remark: Message, choices: Mapping[str, str]) -> dict[str, Cell]:
    """The two cells of the check `key`, with these labels."""
    return {
        f"checks.{key}.verdict": Cell(verdict, "choice", choices=choices, observed=True, purpose=Purpose.CHECK),
        f"checks.{key}.remark": Cell(remark, "text", purpose=Purpose.CHECK_REMARK),
    }


def as_setup(cells: Mapping[str, Cell]) -> dict[str, Cell]:
    """The same cells, marked as holding for the whole calibration."""
    return {path: replace(cell, purpose=Purpose.SETUP) for path, cell in cells.items()}


ADJUSTMENT_CELL = Cell(Message("Adjustment made"), "text", purpose=Purpose.ADJUSTMENT)
