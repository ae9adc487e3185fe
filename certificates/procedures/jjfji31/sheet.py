"""The shape of a process calibrator's record (JJF(吉) 31 appendix B)."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from certificates.procedures.bench import Bench, ModelRange
from certificates.procedures.jjfji31 import items
from certificates.procedures.measurands import Phase
from certificates.procedures.sheet import DISTINCT, Key, Part, Row, Sheet, Text
from lims.core import numbers
from lims.core.messages import Message
from lims.quantities import functions
from lims.quantities.ranges import range_text

MAX_POINTS = 40
MAX_TABLES = 60
MAX_SERIES = 40
SERIES_LENGTH = 10

VERDICTS = {"normal": Message("Normal"), "abnormal": Message("Abnormal")}
WIRINGS = {"2": Message("Two-wire"), "3": Message("Three-wire"), "4": Message("Four-wire")}
METHODS = {
    "nominal": Message("Nominal-input method"),
    "transition": Message("Transition-point method"),
    "transition_short": Message("Transition points, negligible hysteresis"),
}
STROKES = {"up": Message("Up"), "down": Message("Down")}
# In the order in which they are found (7.2.3.5.3).
TRANSITIONS = {
    "A1": Message("Up, <i>A</i><sub>1</sub>"),
    "A2": Message("Up, <i>A</i><sub>2</sub>"),
    "A1_back": Message("Down, <i>A</i>′<sub>1</sub>"),
    "A2_back": Message("Down, <i>A</i>′<sub>2</sub>"),
}


class ElectricalPoint(Row):
    """The side that is set, `shown` for a source and `standard` otherwise, is the nominal value unless it is typed."""

    nominal: Text = ""
    shown: Text = ""
    standard: Text = ""
    # Shown when the standard's polarity is reversed.
    negative: Text = ""


class TemperaturePoint(Row):
    nominal: Text = ""
    # The input A_s of the nominal-input method, if it is not the one proposed.
    input: Text = ""
    # By the keys of STROKES or TRANSITIONS.
    readings: dict[Key, Text] = {}


class Block(Row):
    """One range or one sensor type, taken through its points."""

    section: ClassVar[str]

    direction: Literal["source", "measure"]
    function: Key
    phase: Literal["before", "after"] = "before"
    # Which of the record's standards, where more than one has the function.
    standard: Text = ""
    wiring: Text = ""

    @property
    def path(self) -> str:
        return f"{self.section}.{self.id}"

    @property
    def standard_direction(self) -> str:
        return "measure" if self.direction == "source" else "source"

    @property
    def standard_function(self) -> str:
        return functions.FUNCTIONS[self.function].signal or self.function


class RangeBlock(Block):
    section = "electrical"

    # These name a range of the model.
    range_low: Text
    range_high: Text
    unit: Text
    frequency: Text = ""
    points: Annotated[list[ElectricalPoint], Field(max_length=MAX_POINTS), DISTINCT] = []

    @model_validator(mode="after")
    def names_a_range(self) -> Self:
        function = functions.FUNCTIONS.get(self.function)
        if function is None or function.sensors or (self.direction == "source" and self.alternating):
            raise ValueError(f"not an electrical {self.direction} function: {self.function}")
        if self.unit not in function.units or None in map(numbers.parse, (self.range_low, self.range_high)):
            raise ValueError(f"not a range of {self.function}")
        return self

    @property
    def sensor(self) -> str:
        return ""

    @property
    def name(self) -> str:
        return range_text(self.range_low, self.range_high, self.unit)

    @property
    def alternating(self) -> bool:
        return self.function in functions.ALTERNATING

    @property
    def bipolar(self) -> bool:
        """Whether each point is also read with the polarity reversed."""
        low, high = numbers.parse(self.range_low) or 0, numbers.parse(self.range_high) or 0
        return self.direction == "measure" and low < 0 < high

    def ranges(self, bench: Bench) -> list[ModelRange]:
        limits = (numbers.parse(self.range_low), numbers.parse(self.range_high))
        own = (self.direction, self.function, self.unit)
        candidates = [each for each in bench.instrument.ranges if (each.direction, each.function, each.unit) == own]
        return [each for each in candidates if each.limits == limits]


class SensorBlock(Block):
    section = "temperatures"

    sensor: Key
    method: Text = "nominal"
    compensation: Text = ""
    junction: Text = ""
    e: Text = ""
    points: Annotated[list[TemperaturePoint], Field(max_length=MAX_POINTS), DISTINCT] = []

    @model_validator(mode="after")
    def names_a_sensor(self) -> Self:
        if self.function not in functions.FUNCTIONS or self.sensor not in functions.FUNCTIONS[self.function].sensors:
            raise ValueError(f"{self.sensor} is not a type of {self.function}")
        for point in self.points:
            if unknown := point.readings.keys() - STROKES.keys() - TRANSITIONS.keys():
                raise ValueError(f"unknown readings: {', '.join(sorted(unknown))}")
            point.readings = dict.fromkeys(self.strokes, "") | point.readings
        return self

    @property
    def unit(self) -> str:
        return "℃"

    @property
    def name(self) -> str:
        return self.sensor

    @property
    def signal_unit(self) -> str:
        return functions.FUNCTIONS[self.function].signal_unit

    @property
    def uncompensated(self) -> bool:
        return self.function == "thermocouple" and self.compensation == "off"

    @property
    def has_methods(self) -> bool:
        return (self.direction, self.function) == ("measure", "thermocouple")

    @property
    def by_transition(self) -> bool:
        return self.has_methods and self.method.startswith("transition")

    @property
    def by_nominal_input(self) -> bool:
        return self.direction == "measure" and not self.by_transition

    @property
    def strokes(self) -> dict[str, Message]:
        return TRANSITIONS if self.by_transition else STROKES

    def ranges(self, bench: Bench) -> list[ModelRange]:
        own = (self.direction, self.sensor)
        return [each for each in bench.instrument.ranges if (each.direction, each.sensor) == own]


AnyBlock = RangeBlock | SensorBlock


def quantity_of(block: AnyBlock) -> str:
    return functions.quantity_key(block.direction, block.function, block.sensor)


def subject_of(block: AnyBlock) -> tuple[str, str]:
    """The same for all blocks of one range or sensor type."""
    return quantity_of(block), block.name


def series_key(block: AnyBlock) -> str:
    """The same in every record. All ranges of a function are one series, and the range is a condition of each point."""
    key = quantity_of(block)
    if isinstance(block, SensorBlock) and block.uncompensated:
        key += ":uncompensated"
    if isinstance(block, SensorBlock) and block.by_transition:
        key += ":transition"
    return key


def series_name(block: AnyBlock) -> Message:
    name = functions.quantity_title(quantity_of(block))
    if isinstance(block, SensorBlock) and block.uncompensated:
        name = Message("%(title)s, uncompensated", title=name)
    if isinstance(block, SensorBlock) and block.by_transition:
        name = Message("%(first)s, %(second)s", first=name, second=METHODS["transition"])
    return name


class Check(Part):
    verdict: Text = ""
    remark: Text = ""


class Pair(Row):
    """Two readings: an item of section 4, or the inputs between which the display moves by one count (7.2.1.2)."""

    setting: Text = ""
    load: Text = ""
    first: Text = ""
    second: Text = ""


class Series(Row):
    """Repeated readings at one point of the block that has the id `block`."""

    block: Key
    nominal: Text = ""
    readings: Annotated[list[Text], Field(min_length=SERIES_LENGTH, max_length=SERIES_LENGTH)] = [""] * SERIES_LENGTH


class CalibratorSheet(Sheet):
    supply_voltage: Text = ""
    supply_frequency: Text = ""
    adjustment: Text = ""
    checks: dict[Key, Check] = {}
    # By the id of a block.
    steps: Annotated[list[Pair], Field(max_length=MAX_TABLES), DISTINCT] = []
    electrical: Annotated[list[RangeBlock], Field(max_length=MAX_TABLES), DISTINCT] = []
    temperatures: Annotated[list[SensorBlock], Field(max_length=MAX_TABLES), DISTINCT] = []
    # By the keys of `items.INFLUENCES`.
    influences: Annotated[list[Pair], DISTINCT] = []
    series: Annotated[list[Series], Field(max_length=MAX_SERIES), DISTINCT] = []

    @model_validator(mode="after")
    def hangs_together(self) -> Self:
        self.checks = {key: self.checks.get(key, Check()) for key in items.CHECKS}
        ids = [block.id for block in self.blocks()]
        if len(set(ids)) < len(ids):
            raise ValueError("two tables have the same id")
        unknown = {series.block for series in self.series} - set(ids)
        unknown |= {step.id for step in self.steps} - {block.id for block in self.electrical}
        unknown |= {pair.id for pair in self.influences} - items.INFLUENCES.keys()
        if unknown:
            raise ValueError(f"unknown tables or items: {', '.join(sorted(unknown))}")
        return self

    def blocks(self) -> Iterator[AnyBlock]:
        yield from self.electrical
        yield from self.temperatures

    def block(self, key: str) -> AnyBlock:
        return next(block for block in self.blocks() if block.id == key)

    @property
    def adjusted(self) -> bool:
        return any(block.phase == "after" for block in self.blocks())

    def phase_of(self, block: AnyBlock) -> Phase:
        """A block was read as found only if its own range or sensor type was adjusted afterwards, and read again."""
        if block.phase == "after":
            return Phase.AS_LEFT
        for other in self.blocks():
            if other.phase == "after" and subject_of(other) == subject_of(block):
                return Phase.AS_FOUND
        return Phase.UNADJUSTED

    def phased(self, block: AnyBlock, title: Message) -> Message:
        return self.phase_of(block).added_to(title)

    def title_of(self, block: AnyBlock) -> Message:
        title = series_name(block)
        if isinstance(block, RangeBlock):
            title = Message("%(first)s, %(second)s", first=title, second=block.name)
        return self.phased(block, title)

    def tables(self, direction: str) -> list[tuple[Message, list[AnyBlock]]]:
        """The appendices' tables, in order: one for all ranges of a function, and one for each sensor's block."""
        found: dict[tuple[str, str], list[AnyBlock]] = {}
        order = list(functions.FUNCTIONS)
        for block in sorted(self.blocks(), key=lambda block: order.index(block.function)):
            if block.direction == direction:
                found.setdefault((block.function, block.sensor and block.id), []).append(block)
        tables = []
        for blocks in found.values():
            heading = items.heading(direction, blocks[0].function, blocks[0].sensor)
            tables.append((self.phased(blocks[0], heading) if blocks[0].sensor else heading, blocks))
        return tables
