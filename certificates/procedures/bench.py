"""What the registers know about one calibration. A procedure reads nothing else besides the sheet."""

from datetime import date
from decimal import Decimal
from typing import Any

from pydantic import BaseModel, ConfigDict

from lims.core import numbers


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
        if self.limits is None:
            return ""
        return f"({numbers.typeset(self.range_low)}～{numbers.typeset(self.range_high)}) {self.unit}".strip()

    def covers(self, value: Decimal) -> bool:
        limits = self.limits
        return limits is not None and limits[0] <= value <= limits[1]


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


class Order(Fact):
    """The customer's wishes. An instrument that came without an order has none."""

    number: str = ""
    received_on: date | None = None
    points: str = ""
    conformity_rule: str = ""
    suggest_interval: bool = False
    remarks: str = ""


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

    def of_kind(self, *kinds: str) -> list[Standard]:
        return [standard for standard in self.standards if standard.kind in kinds]
