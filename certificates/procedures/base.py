"""What a procedure declares. A new specification subclasses `Procedure` in a package of its own."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from certificates.procedures.bench import Bench, Standard
from certificates.procedures.calculation import Working
from certificates.procedures.header import check_header, header_cells, require_reasons
from certificates.procedures.sheet import Cell, Sheet
from lims.core.messages import Message

if TYPE_CHECKING:
    from certificates.procedures.snapshot import Result, Snapshot

S = TypeVar("S", bound=Sheet)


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


class Procedure(ABC, Generic[S]):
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

    def judge(self, working: Working, results: Sequence["Result"]) -> None:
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
    def record_context(self, snapshot: "Snapshot") -> dict[str, Any]:
        """What the raw record's print template needs."""

    @abstractmethod
    def certificate_context(self, snapshot: "Snapshot") -> dict[str, Any]:
        """What the certificate's print template needs."""

    def further_results(self, snapshot: "Snapshot") -> list[Message]:
        """What the certificate reports besides the results with a budget, in sentences, for the DCC."""
        cells, texts = self.cells(snapshot.sheet, snapshot.bench), snapshot.sheet.texts()
        reported = [path for path in cells if path.startswith("checks.") or path == "adjustment"]
        return [
            Message("%(cell)s: %(why)s", cell=cells[path].label, why=cells[path].choices.get(text, text))
            for path in reported
            if (text := texts.get(path, "").strip())
        ]

    def cells(self, sheet: S, bench: Bench) -> dict[str, Cell]:
        header = header_cells(sheet, bench, self.departures, self.quantities(sheet, bench))
        return header | self.own_cells(sheet, bench)

    def work(self, sheet: S, bench: Bench) -> Working:
        working = Working(self.cells(sheet, bench), sheet.texts())
        check_header(working, sheet, bench)
        self.read(working, sheet, bench)
        require_reasons(working)
        return working
