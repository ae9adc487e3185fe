"""The working of a sheet: what follows from its readings by plain arithmetic, and what is wrong with them.

A procedure's `read` gets a `Working`, reads the cells through it, and leaves in it all that it finds.
"""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from certificates.procedures.cells import Cell
from certificates.procedures.findings import BEYOND_LIMITS, Finding, Level
from certificates.procedures.limits import Limits
from certificates.procedures.measurands import Measurand, Measurement
from certificates.procedures.outcomes import Figures, Outcome
from lims.core import numbers
from lims.core.dates import parse_date
from lims.core.messages import Message

LARGEST = Decimal("1e15")


class _Note(NamedTuple):
    """A finding as it was reported, before those with the same words are joined."""

    level: Level
    message: Message
    paths: tuple[str, ...]
    code: str = ""
    provisional: bool = False


class _Mark(NamedTuple):
    """A figure that was held to the limits of the outcome `key`. It becomes a finding only if it is beyond them."""

    key: str
    looks_beyond: bool
    message: Message
    paths: tuple[str, ...]


class Working:
    """Reads cells and collects outputs, findings and measurements. A bad cell spoils only what depends on it.

    The methods that read a cell report an empty or unreadable one themselves, and then return None:

        shown = working.number("points.p1.shown")
        if shown is not None:
            working.outputs["points.p1.y"] = f"{shown - nominal:f}"
    """

    def __init__(self, cells: Mapping[str, Cell], texts: Mapping[str, str]) -> None:
        self.cells = cells
        self.texts = texts
        # An output whose key is a cell's path is shown in that cell while it is empty.
        self.outputs: dict[str, str] = {}
        # What the engine is to evaluate, and the outcomes that need no engine.
        self.measurements: list[Measurement] = []
        self.stated: list[Outcome] = []
        self._notes: list[_Note | _Mark] = []
        # By key, whether each evaluated outcome is beyond its limits.
        self._beyond: dict[str, bool] = {}

    def state(self, measurand: Measurand, figure: str, unit: str) -> None:
        """Report an outcome that has no budget. `figure` is rounded already, and is printed and judged as it is."""
        self.stated.append(Outcome(**dict(measurand), y=float(figure), unit=unit, reported=Figures(y=figure)))

    # Findings

    @property
    def findings(self) -> list[Finding]:
        """The most pressing first. Those with the same words become one, with all their cells."""
        cells_of: dict[_Note, dict[str, None]] = {}
        for note in self._standing_notes():
            words = note._replace(paths=())
            cells_of.setdefault(words, {}).update(dict.fromkeys(note.paths))
        findings = []
        for words, cells in cells_of.items():
            findings.append(Finding(**words._replace(paths=tuple(cells))._asdict()))
        urgency = list(Level)
        return sorted(findings, key=lambda finding: urgency.index(finding.level))

    def find(self, level: Level, message: Message, *paths: str, code: str = "") -> None:
        """Report a finding about the cells at `paths`, or without any about the whole record."""
        self._notes.append(_Note(level, message, paths, code))

    def error(self, message: Message, *paths: str) -> None:
        self.find(Level.ERROR, message, *paths)

    def warn(self, message: Message, *paths: str) -> None:
        self.find(Level.WARNING, message, *paths)

    def depart(self, code: str, message: Message, *paths: str) -> None:
        """A departure from the specification, of the kind `code`. It needs a written reason."""
        self.find(Level.DEPARTURE, message, *paths, code=code)

    def reject(self, path: str, why: Message) -> None:
        """An error that names its cell."""
        self.error(Message("%(cell)s: %(why)s", cell=self.cells[path].label, why=why), path)

    def hold_to(
        self, limits: Limits | None, figure: Decimal, *, key: str, warning: Message, paths: Iterable[str]
    ) -> None:
        """Warn at the cells `paths` if the outcome `key` is beyond its limits.

        How the outcome is rounded depends on its U, which is not known yet. So the warning follows the unrounded
        `figure` and is provisional, until `settle` replaces it by what the printed figure says.
        """
        if limits is not None:
            self._notes.append(_Mark(key, limits.exceeded_by(figure), warning, tuple(paths)))

    def settle(self, outcomes: Iterable[Outcome]) -> None:
        """Let the printed figures decide the warnings of `hold_to`. A point with no outcome yet keeps its own."""
        self._beyond = {outcome.key: outcome.beyond_limits for outcome in outcomes}

    def _standing_notes(self) -> Iterator[_Note]:
        suspected = {note.key for note in self._notes if isinstance(note, _Mark) and note.looks_beyond}
        for note in self._notes:
            if isinstance(note, _Note):
                yield note
                continue
            provisional = note.key not in self._beyond
            if provisional:
                stands = note.looks_beyond
            else:
                # An outcome may be the worst of several readings. If only rounding took it over, all are marked.
                to_blame = note.looks_beyond or note.key not in suspected
                stands = self._beyond[note.key] and to_blame
            if stands:
                yield _Note(Level.WARNING, note.message, note.paths, BEYOND_LIMITS, provisional)

    # Reading cells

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
        """A cell's number, with its digits as typed."""
        text = self.text(path, required=required, part=part)
        if not text:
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
        """The key that was chosen, or an empty text."""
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
