"""What a procedure declares. A new specification subclasses `Procedure` in a package of its own.

docs/adding-a-specification.md goes through it with an example.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from certificates.procedures.bench import Bench, Standard
from certificates.procedures.calculation import Working
from certificates.procedures.cells import Cell, Purpose
from certificates.procedures.header import check_header, header_cells, require_reasons
from certificates.procedures.outcomes import Outcome, Result
from certificates.procedures.sheet import Sheet
from lims.core.messages import Message

S = TypeVar("S", bound=Sheet)
S_co = TypeVar("S_co", bound=Sheet, covariant=True)


class CannotDo(Exception):
    """An action does not fit the sheet as it is now."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


@dataclass(frozen=True)
class ShippedTemplate:
    """A budget template as it comes with the software, and what a manager needs to know to edit it."""

    title: Message
    document: Mapping[str, Any]
    placeholders: Mapping[str, Message]
    sample: Mapping[str, Any]
    # What each change to the released `document` corrected, for managers to read. Add to the end, and remove none.
    corrections: tuple[Message, ...] = ()


class Calibration(Protocol[S_co]):
    """The part of a snapshot from which a procedure prints: its own kind of sheet, and what came of it."""

    @property
    def sheet(self) -> S_co: ...

    @property
    def bench(self) -> Bench: ...

    @property
    def outputs(self) -> Mapping[str, str]: ...

    @property
    def outcomes(self) -> Sequence[Outcome]: ...

    @property
    def results(self) -> Sequence[Result]: ...


class Procedure(ABC, Generic[S]):
    """One specification or method: its sheet, its arithmetic and its tables. It reads no database."""

    slug: str
    code: str
    title: Message
    # Templates are pages/procedures/<folder>/entry.html, and record.html and certificate.html in print/procedures/.
    folder: str
    sheet_type: type[S]
    standard_kinds: Sequence[str]
    # Stored and versioned under these slugs, so that a manager can edit them.
    templates: Mapping[str, ShippedTemplate]
    departures: Mapping[str, Message]
    longest_interval_months: int = 12
    # Set by a procedure that is defined as data. Records and snapshots keep a copy, from which it is built again.
    definition: dict[str, Any] | None = None

    @abstractmethod
    def start(self, bench: Bench, previous: S | None) -> S:
        """A new sheet with all that is already known, and no readings.

        Here `bench.standards` holds every usable standard to choose from. `previous` is the instrument's last sheet.
        """

    @abstractmethod
    def own_cells(self, sheet: S, bench: Bench) -> dict[str, Cell]:
        """The cells below the header, by path."""

    @abstractmethod
    def quantities(self, sheet: S, bench: Bench) -> Mapping[str, Message]:
        """What this sheet measures, by a key that means the same in every record."""

    @abstractmethod
    def read(self, working: Working, sheet: S, bench: Bench) -> None:
        """Work through the sheet. This runs at every save, on half-typed sheets too, and must not raise."""

    def judge(self, working: Working, results: Sequence[Result]) -> None:
        """Add findings that depend on the evaluated uncertainties."""

    @abstractmethod
    def act(self, sheet: S, bench: Bench, name: str, argument: str) -> None:
        """Carry out an `Action` on the sheet in place, or raise `CannotDo`."""

    def rearrange(self, sheet: S, usable: Sequence[Standard], changed: Sequence[str]) -> None:
        """Adapt the sheet in place after reshaping cells have `changed`, or after an action if it has no standards."""

    @abstractmethod
    def entry_context(self, sheet: S, bench: Bench) -> dict[str, Any]:
        """What the entry template needs."""

    @abstractmethod
    def record_context(self, calibration: Calibration[S]) -> dict[str, Any]:
        """What the raw record's print template needs."""

    @abstractmethod
    def certificate_context(self, calibration: Calibration[S]) -> dict[str, Any]:
        """What the certificate's print template needs."""

    def derived_figures(self, calibration: Calibration[S]) -> Mapping[str, Message]:
        """Figures that `certificate_context` works out from the outcomes, by key, so that they are verified too."""
        return {}

    def further_results(self, calibration: Calibration[S]) -> list[Message]:
        """What the certificate reports besides its outcomes, in sentences, for the DCC."""
        sheet = calibration.sheet
        texts = sheet.texts()
        sentences = []
        for path, cell in self.cells(sheet, calibration.bench).items():
            text = texts.get(path, "").strip()
            if text and cell.purpose in (Purpose.CHECK, Purpose.CHECK_REMARK, Purpose.ADJUSTMENT):
                sentences.append(Message("%(cell)s: %(why)s", cell=cell.label, why=cell.choices.get(text, text)))
        return sentences

    def cells(self, sheet: S, bench: Bench) -> dict[str, Cell]:
        """Every cell that can be typed in, by path: the header's, and then the procedure's own."""
        header = header_cells(sheet, bench, self.departures, self.quantities(sheet, bench))
        return header | self.own_cells(sheet, bench)

    def work(self, sheet: S, bench: Bench) -> Working:
        """All that follows from the sheet without the engine. It is quick enough to run at every save."""
        working = Working(self.cells(sheet, bench), sheet.texts())
        check_header(working, sheet, bench)
        self.read(working, sheet, bench)
        require_reasons(working)
        return working
