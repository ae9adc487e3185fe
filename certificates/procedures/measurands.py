"""What a procedure asks to have evaluated: each measurand, with the values for its budget."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from certificates.procedures.bench import Fact
from lims.core.messages import Message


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
