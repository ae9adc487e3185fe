"""What the registers know about one calibration. A procedure reads nothing else besides the sheet."""

import re
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from pydantic import BaseModel, ConfigDict

from budgets.cmc.plain.segments import Scope
from lims.core import numbers
from lims.quantities import functions
from lims.quantities.ranges import full_scale, range_text
from lims.quantities.units import convert_difference


class Fact(BaseModel):
    """Copied into snapshots, so a new field needs a default. Measured numbers are text, as they were typed."""

    model_config = ConfigDict(frozen=True, extra="forbid")


class Ranged(Fact):
    range_low: str = ""
    range_high: str = ""
    unit: str = ""

    @property
    def limits(self) -> tuple[Decimal, Decimal] | None:
        low, high = numbers.parse(self.range_low), numbers.parse(self.range_high)
        return None if low is None or high is None else (low, high)

    @property
    def range_text(self) -> str:
        return range_text(self.range_low, self.range_high, self.unit)

    @property
    def full_scale(self) -> Decimal:
        """Of the single range. It is zero where the register gives none."""
        if self.limits is None:
            return Decimal(0)
        return full_scale(*self.limits)

    def covers(self, value: Decimal) -> bool:
        limits = self.limits
        return limits is not None and limits[0] <= value <= limits[1]


class FunctionRange(Ranged):
    """One range of one function. The keys are those of `lims.quantities.functions`."""

    direction: str
    function: str
    resolution: str = ""
    # The smallest step by which an output can be set.
    fineness: str = ""

    @property
    def low(self) -> Decimal:
        return Decimal(self.range_low)

    @property
    def high(self) -> Decimal:
        return Decimal(self.range_high)

    @property
    def full_scale(self) -> Decimal:
        return full_scale(self.low, self.high, self.function)

    @property
    def size(self) -> Decimal:
        """The full scale in the function's first unit, by which ranges are compared."""
        return convert_difference(self.full_scale, self.unit, functions.FUNCTIONS[self.function].units[0])


class ModelRange(FunctionRange):
    sensor: str = ""
    mpe: str = ""
    basic: str = ""

    @property
    def quantity(self) -> str:
        return functions.quantity_key(self.direction, self.function, self.sensor)


class StandardRange(FunctionRange):
    specification: str = ""
    # Such as "k=2.58" or "99%". Without one, the specification is the half-width of a rectangular distribution.
    confidence: str = ""
    traceability: str = ""
    traceability_k: str = ""
    stability: str = ""
    from_hz: str = ""
    to_hz: str = ""


class Dial(Fact):
    """One decade of a resistance box: its step in Ω, and its limit in percent of what it is set to."""

    step: str
    percent: str


class Study(Fact):
    """A stored repeatability study of the instrument's model."""

    id: int
    quantity: str
    nominal: str
    unit: str
    made_on: date
    groups: tuple[tuple[str, ...], ...]


def _widest(ranges: Sequence[FunctionRange]) -> str:
    """The widest range of each electrical function and of temperature, for an item that has no single range."""
    heat = [each for each in ranges if each.unit == "℃"]
    widest = {each.function: each for each in sorted(ranges, key=lambda each: each.size) if each.unit != "℃"}
    listed = [widest[function] for function in functions.FUNCTIONS if function in widest]
    listed += sorted(heat, key=lambda each: each.full_scale)[-1:]
    texts = (("AC " if each.function in functions.ALTERNATING else "") + each.range_text for each in listed)
    return "; ".join(text.replace(" ", "\N{NO-BREAK SPACE}") for text in texts)


class Customer(Fact):
    id: int = 0
    name: str = ""
    address: str = ""


class Instrument(Ranged):
    id: int = 0
    name: str = ""
    model: str = ""
    manufacturer: str = ""
    serial: str = ""
    asset_number: str = ""
    resolution: str = ""
    mpe: str = ""
    channels: int = 1
    interval_months: int | None = None
    ranges: tuple[ModelRange, ...] = ()
    # Of the cold-junction compensation, as a half-width in ℃.
    junction_accuracy: str = ""

    @property
    def range_text(self) -> str:
        return super().range_text or _widest(self.ranges)


class Order(Fact):
    """The customer's wishes. An instrument that came without an order has none."""

    number: str = ""
    received_on: date | None = None
    points: str = ""
    conformity_rule: str = ""
    suggest_interval: bool = False
    remarks: str = ""

    def points_in(self, unit: str) -> list[Decimal]:
        """The points wished for, in their order; empty if the wish is anything but a plain list in that unit."""
        text = self.points.replace("°C", "℃")
        if unit:
            text = re.sub(rf"(?<![A-Za-zμ]){re.escape(unit)}(?![A-Za-z])", " ", text)
        # A slash may part temperatures. Elsewhere it makes a fraction, as in 1/2 in.
        words = re.split(r"[\s,，;；、/]+" if unit == "℃" else r"[\s,，;；、]+", text)
        points = [numbers.parse(word) for word in words if word]
        return [] if None in points else list(dict.fromkeys(point for point in points if point is not None))


class TablePoint(Fact):
    nominal: str
    correction: str = ""
    U: str = ""
    W: str = ""
    dW_dt: str = ""


class StandardCertificate(Fact):
    id: int = 0
    number: str = ""
    issuer: str = ""
    valid_from: date | None = None
    valid_until: date | None = None
    U: str = ""
    k: str = ""
    points: tuple[TablePoint, ...] = ()
    R_tp: str = ""
    a: str = ""
    b: str = ""
    a4: str = ""
    b4: str = ""
    uniformity: str = ""
    fluctuation: str = ""


class Standard(Ranged):
    """A standard as it stood on the calibration date. It has no certificate if none was valid that day."""

    id: int
    kind: str
    name: str = ""
    number: str = ""
    model: str = ""
    accuracy: str = ""
    division: str = ""
    relative_mpe: str = ""
    triple_point_drift: str = ""
    in_service: bool = True
    certificate: StandardCertificate | None = None
    ranges: tuple[StandardRange, ...] = ()
    dials: tuple[Dial, ...] = ()

    @property
    def range_text(self) -> str:
        return super().range_text or _widest(self.ranges)

    @property
    def accuracy_text(self) -> str:
        """As the register words it, or else its certificate's U."""
        if not self.accuracy and self.certificate and self.certificate.U:
            return f"U = {self.certificate.U} {self.unit} (k = {self.certificate.k})"
        return self.accuracy

    @property
    def label(self) -> str:
        return f"{self.name} {self.number}".strip()


class Template(Fact):
    version: int
    document: dict[str, Any]


class Bench(Fact):
    customer: Customer = Customer()
    instrument: Instrument = Instrument()
    order: Order = Order()
    standards: tuple[Standard, ...] = ()
    templates: dict[str, Template] = {}
    published_digits: bool = False
    studies: tuple[Study, ...] = ()
    # The accredited scope in force on the date of calibration.
    scope: Scope | None = None

    def of_kind(self, *kinds: str) -> list[Standard]:
        return [standard for standard in self.standards if standard.kind in kinds]
