"""The working of a sheet: what follows from its readings by plain arithmetic, and what is wrong with them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import ROUND_HALF_EVEN, Context, Decimal
from enum import StrEnum
from typing import Any

from certificates.procedures.bench import Fact
from certificates.procedures.sheet import Cell
from lims.core import numbers
from lims.core.messages import Message

LARGEST = Decimal("1e15")
_WIDE = Context(prec=400, rounding=ROUND_HALF_EVEN)
_DATE = re.compile(r"([0-9]{4})[-/.年]([0-9]{1,2})[-/.月]([0-9]{1,2})日?")


class Level(StrEnum):
    """In the order in which they need attention."""

    ERROR = "error"
    MISSING = "missing"
    DEPARTURE = "departure"  # needs a written reason, which the certificate prints
    WARNING = "warning"  # for the technician and the reviewer to judge

    @property
    def blocks(self) -> bool:
        """Whether it stands in the way of submission."""
        return self in (Level.ERROR, Level.MISSING)


# The code of a warning that speaks of the budget template's choice of k, and casts no doubt on the readings.
ABOUT_TEMPLATE = "template"


class Finding(Fact):
    level: Level
    message: Message
    paths: tuple[str, ...] = ()
    # For a departure, its key in `Procedure.departures` and in the sheet's reasons.
    code: str = ""


class Measurand(Fact):
    """One result's place among the others."""

    key: str
    # Results of one series share a table and a line in the chart, such as one channel's remote display.
    series: Message
    # A key of `Procedure.quantities`. It names the same thing in every record, and is what a CMC is stated for.
    quantity: str
    nominal: str
    nominal_unit: str
    # What else tells points apart, such as {"frequency": "1 kHz"}.
    conditions: dict[str, str] = {}
    # Further conditions that a CMC can depend on, and that are not printed with each point.
    setup: dict[str, str] = {}
    # What the result is, if not an error of indication. A correction has the opposite sign.
    name: Message | None = None
    # The absolute maximum permissible error, in the result's unit.
    mpe: float | None = None
    # Read before an adjustment that was followed by new readings.
    as_found: bool = False


@dataclass(frozen=True)
class Measurement:
    """What the engine needs for one result: a budget template, and the values for its placeholders."""

    measurand: Measurand
    template: str
    values: Mapping[str, Any]
    # Components that stand in for the template's own, by id: a stored study in place of the readings, say.
    replacing: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    # The template itself, where it is versioned with the procedure's definition. `template` is then only its name.
    document: Mapping[str, Any] | None = None


def parse_date(text: str) -> date | None:
    match = _DATE.fullmatch(numbers.normalise(text))
    try:
        return date(*map(int, match.groups())) if match else None
    except ValueError:
        return None


def fixed(value: Decimal, places: int) -> str:
    """Rounded half-even (GB/T 8170), and never a negative zero."""
    rounded = value.quantize(Decimal(1).scaleb(-places), context=_WIDE)
    return f"{rounded if rounded else abs(rounded):f}"


def exact(value: Decimal, places: int) -> str:
    """With at least `places` decimals, and up to two more where it needs them, as a mean of four does."""
    return fixed(value, min(max(places, numbers.decimals(value.normalize())), places + 2))


class Working:
    """Reads cells and collects outputs, findings and measurements. A bad cell spoils only what depends on it."""

    def __init__(self, cells: Mapping[str, Cell], texts: Mapping[str, str]) -> None:
        self.cells, self.texts = cells, texts
        # An output whose key is a cell's path is shown in that cell while it is empty.
        self.outputs: dict[str, str] = {}
        self.measurements: list[Measurement] = []
        self._findings: dict[tuple[Level, Message, str], dict[str, None]] = {}

    @property
    def findings(self) -> list[Finding]:
        found = [
            Finding(level=level, message=message, code=code, paths=tuple(paths))
            for (level, message, code), paths in self._findings.items()
        ]
        return sorted(found, key=lambda finding: list(Level).index(finding.level))

    def find(self, level: Level, message: Message, *paths: str, code: str = "") -> None:
        """Findings with the same words become one, with all their cells."""
        self._findings.setdefault((level, message, code), {}).update(dict.fromkeys(paths))

    def error(self, message: Message, *paths: str) -> None:
        self.find(Level.ERROR, message, *paths)

    def warn(self, message: Message, *paths: str) -> None:
        self.find(Level.WARNING, message, *paths)

    def depart(self, code: str, message: Message, *paths: str) -> None:
        self.find(Level.DEPARTURE, message, *paths, code=code)

    def reject(self, path: str, why: Message) -> None:
        """An error that names its cell."""
        self.error(Message("%(cell)s: %(why)s", cell=self.cells[path].label, why=why), path)

    def text(self, path: str, *, required: bool = True, part: Message | None = None) -> str:
        """A cell's text. Empty cells of one `part`, such as a point, are reported together."""
        text = self.texts.get(path, "").strip()
        if required and not text:
            what = part or self.cells[path].label
            self.find(Level.MISSING, Message("Not complete: %(what)s", what=what), path)
        return text

    def number(
        self, path: str, *, required: bool = True, part: Message | None = None, positive: bool = False
    ) -> Decimal | None:
        if not (text := self.text(path, required=required, part=part)):
            return None
        value = numbers.parse(text)
        if value is None:
            self.reject(path, Message("“%(text)s” is not a number.", text=text[:40]))
        elif abs(value) >= LARGEST:
            self.reject(path, Message("%(text)s is too large to be a reading.", text=text))
        elif positive and value <= 0:
            self.reject(path, Message("It must be greater than zero."))
        else:
            return value
        return None

    def series(self, path: str, count: int, *, part: Message | None = None) -> list[Decimal] | None:
        """The numbers of a list of cells, or None unless all are there."""
        values = [self.number(f"{path}.{index}", part=part) for index in range(count)]
        complete = [value for value in values if value is not None]
        return complete if len(complete) == count else None

    def choice(self, path: str, *, required: bool = True, part: Message | None = None) -> str:
        text = self.text(path, required=required, part=part)
        if text and text not in self.cells[path].choices:
            self.reject(path, Message("“%(text)s” is not one of the choices.", text=text[:40]))
            return ""
        return text

    def day(self, path: str) -> date | None:
        text = self.text(path)
        value = parse_date(text)
        if text and value is None:
            self.reject(path, Message("Write the date as year-month-day, such as 2026-03-09."))
        return value
