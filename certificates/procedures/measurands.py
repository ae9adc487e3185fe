"""What a procedure asks to have evaluated: each measurand, with the values for its budget."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from budgets.cmc.plain.spans import Amount
from certificates.procedures.bench import Fact
from certificates.procedures.limits import Limits
from lims.core import numbers
from lims.core.messages import Message

# The key of the condition that names the instrument's range in use.
RANGE = "range"


class Phase(StrEnum):
    """On which side of an adjustment a result was read. The API gives these values."""

    UNADJUSTED = ""
    AS_FOUND = "before"
    AS_LEFT = "after"

    def added_to(self, title: Message) -> Message:
        """The title of a table that was read in this phase."""
        if self == Phase.AS_FOUND:
            return Message("%(display)s, before adjustment", display=title)
        if self == Phase.AS_LEFT:
            return Message("%(display)s, after adjustment", display=title)
        return title


class Polarity(StrEnum):
    DIRECT = "direct"
    # The second result of a point that is typed as positive and is read again with the leads reversed.
    REVERSED = "reversed"


class Meaning(StrEnum):
    """What a result's figure is. A DCC says so in a form that programs read."""

    ERROR = "error"  # of indication: what the instrument shows, less the reference value
    OTHER = "other"  # such as a correction, which has the opposite sign


class Measurand(Fact):
    """What one result is of, and its place among the others.

    Code that needs to know something about a result reads a field here. It never takes a key or a label apart.
    """

    # Names the result within its record.
    key: str
    # The paths of the sheet's row that has the nominal value, and of the table that has this row.
    point: str = ""
    block: str = ""

    # Results of one series share a table and a line in the chart, such as one channel's remote display.
    # The key is the same in every record and in every phase, however the name is worded. History rests on it.
    # A procedure that has one series for each quantity needs none.
    series_key: str = ""
    series_name: Message
    phase: Phase = Phase.UNADJUSTED

    # A key of `Procedure.quantities`. It names the same thing in every record, and is what a CMC is stated for.
    quantity: str
    nominal: str
    nominal_unit: str
    polarity: Polarity = Polarity.DIRECT
    # What else tells points apart, such as {"frequency": "1 kHz"}.
    conditions: dict[str, str] = {}
    # Further conditions that a CMC can depend on, and that are not printed with each point.
    setup: dict[str, str] = {}
    # That of the range in use, where the conditions name one under RANGE.
    full_scale: Amount | None = None

    meaning: Meaning = Meaning.ERROR
    # What the result is called, if not an error of indication.
    name: Message | None = None
    limits: Limits | None = None

    @property
    def series(self) -> Message:
        """The series' title, with its phase."""
        return self.phase.added_to(self.series_name)

    @property
    def as_found(self) -> bool:
        """Whether it was read before an adjustment that was followed by new readings."""
        return self.phase == Phase.AS_FOUND

    @property
    def mpe(self) -> float | None:
        """The API's key of this name: the absolute maximum permissible error, if the limits are ± that."""
        if self.limits is None or self.limits.mpev is None:
            return None
        return float(self.limits.mpev)

    @property
    def point_text(self) -> str:
        """The nominal value with its conditions, such as "5 V, (0～10) V, 1000 Hz"."""
        nominal = f"{numbers.typeset(self.nominal)} {self.nominal_unit}".strip()
        return ", ".join([nominal, *self.conditions.values()])

    @property
    def place(self) -> Message:
        """Names the result in a sentence."""
        return Message("%(series)s at %(point)s", series=self.series, point=self.point_text)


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
