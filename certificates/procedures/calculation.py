"""The working of a sheet: what follows from its readings by plain arithmetic, and what is wrong with them."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from certificates.procedures.findings import Finding, Level
from certificates.procedures.measurands import Measurement
from certificates.procedures.sheet import Cell
from lims.core import numbers
from lims.core.dates import parse_date
from lims.core.messages import Message

LARGEST = Decimal("1e15")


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
