"""The electrical signal that stands for a temperature: its table value, the cold junction's e, and the slope."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from certificates.procedures.bench import Bench
from certificates.procedures.calculation import Working
from certificates.procedures.cells import Cell
from certificates.procedures.outcomes import Result
from certificates.procedures.ranges import RangeInUse
from lims.core import numbers
from lims.core.messages import Message
from lims.core.numbers import fixed
from lims.thermometry import THERMOCOUPLES, sensor

COMPENSATIONS = {"on": Message("With compensation"), "off": Message("Without compensation")}
PLACES = 4
PUBLISHED_PLACES = {"mV": 3, "Ω": 2}
JUNCTION_RANGE = (-20, 70)
ROOM = Decimal(20)
# ℃. A reading that is further than this from its point is in another unit, or belongs to another point.
ABSURD = 50


@lru_cache(maxsize=4096)
def _reference(name: str, temperature: Decimal) -> tuple[Decimal, Decimal]:
    curve = sensor(name)
    return Decimal(f"{curve.forward(temperature):.10f}"), Decimal(f"{curve.slope(temperature):.10g}")


def table_value(name: str, temperature: Decimal, *, published: bool) -> Decimal:
    """As it is printed, and so as the arithmetic uses it."""
    places = PUBLISHED_PLACES[sensor(name).unit] if published else PLACES
    return Decimal(fixed(_reference(name, temperature)[0], places))


def usable_range(name: str) -> tuple[Decimal, Decimal]:
    """Where a signal names one temperature. Type B's does not below 50 ℃."""
    curve = sensor(name)
    return Decimal(f"{curve.invertible_from or curve.range[0]:g}"), Decimal(f"{curve.range[1]:g}")


def table_values(name: str, temperatures: Sequence[Decimal]) -> list[Decimal]:
    """Of those temperatures that are in range."""
    low, high = usable_range(name)
    return [table_value(name, each, published=False) for each in temperatures if low <= each <= high]


@dataclass(frozen=True)
class Junction:
    e: Decimal = Decimal(0)
    # What printing e has taken off it.
    rounding: Decimal = Decimal(0)
    # A half-width in ℃; None without compensation.
    accuracy: str | None = None
    # The thermocouple's slope at the junction's temperature.
    slope: Decimal = Decimal(0)


@dataclass(frozen=True)
class Signal:
    unit: str
    nominal: Decimal
    table: Decimal
    slope: Decimal
    junction: Junction

    @property
    def target(self) -> Decimal:
        """What is at the terminals when the temperature is exactly the nominal one."""
        return self.table - self.junction.e

    @property
    def junction_gain(self) -> Decimal:
        """What 1 ℃ at the junction is worth at the point. Appendix A takes 1, which is too little in the cold."""
        return max(self.junction.slope / self.slope, Decimal(1))

    def error_of(self, value: Decimal) -> Decimal:
        """JJF(吉) 31 formulas (2) and (4): Δt = (A_d − (A_s + e))/S."""
        return (self.target - value) / self.slope

    def temperature_of(self, value: Decimal) -> Decimal:
        return self.nominal - self.error_of(value)

    def values(self) -> dict[str, str | None]:
        """For the placeholders of `budget_parts.SIGNAL`."""
        return {
            "nominal": f"{self.nominal:f}",
            "unit": self.unit,
            "table": f"{self.table:f}",
            "e": f"{self.junction.e:f}",
            "slope": f"{self.slope:f}",
            "junction_accuracy": self.junction.accuracy,
            "junction_gain": fixed(self.junction_gain, 2),
        }


def junction_cells(prefix: str, name: str, compensation: str) -> dict[str, Cell]:
    if name not in THERMOCOUPLES:
        return {}
    cells = {f"{prefix}compensation": Cell(Message("Cold junction"), "choice", choices=COMPENSATIONS, reshapes=True)}
    if compensation == "on":
        cells[f"{prefix}junction"] = Cell(Message("Cold junction's temperature"), unit="℃", observed=True)
        cells[f"{prefix}e"] = Cell(Message("Value of <i>e</i>"), unit="mV", observed=True)
    return cells


def read_junction(working: Working, bench: Bench, prefix: str, name: str, part: Message) -> Junction | None:
    """e comes from the junction's temperature, unless it is typed: a compensating lead's certified value."""
    if name not in THERMOCOUPLES:
        return Junction()
    if (compensation := working.choice(f"{prefix}compensation", part=part)) != "on":
        return Junction() if compensation else None
    if not (accuracy := bench.instrument.junction_accuracy):
        working.error(Message("The model's specification does not say how accurate its cold junction is."))
    typed = working.text(f"{prefix}e", required=False)
    temperature = working.number(f"{prefix}junction", required=not typed, part=part)
    low, high = max(JUNCTION_RANGE[0], int(sensor(name).range[0])), JUNCTION_RANGE[1]
    if temperature is not None and not low <= temperature <= high:
        working.reject(f"{prefix}junction", Message("This must be from %(low)s to %(high)s.", low=low, high=high))
        return None
    if typed:
        if (e := working.number(f"{prefix}e")) is None:
            return None
        if abs(e) > _reference(name, Decimal(high))[0]:
            working.reject(f"{prefix}e", Message("No cold junction gives so much. Is it in mV?"))
            return None
        return Junction(e, accuracy=accuracy, slope=_reference(name, ROOM if temperature is None else temperature)[1])
    if temperature is None:
        return None
    e = table_value(name, temperature, published=bench.published_digits)
    working.outputs[f"{prefix}e"] = f"{e:f}"
    unrounded, slope = _reference(name, temperature)
    return Junction(e, unrounded - e, accuracy, slope)


def signal_at(
    working: Working, bench: Bench, path: str, name: str, nominal: Decimal, junction: Junction | None
) -> Signal | None:
    """The signal of the point at `path`, which gains the outputs `table`, `target` and `slope`."""
    low, high = usable_range(name)
    if not low <= nominal <= high:
        message = Message(
            "%(value)s %(unit)s is outside the range of %(sensor)s, %(low)s to %(high)s %(unit)s.",
            value=numbers.typeset(nominal),
            unit="℃",
            sensor=name,
            low=numbers.typeset(low),
            high=high,
        )
        working.reject(f"{path}.nominal", message)
        return None
    table = table_value(name, nominal, published=bench.published_digits)
    working.outputs[f"{path}.table"] = f"{table:f}"
    if junction is None:
        return None
    unrounded, slope = _reference(name, nominal)
    signal = Signal(sensor(name).unit, nominal, table, slope, junction)
    working.outputs[f"{path}.target"] = f"{signal.target:f}"
    working.outputs[f"{path}.slope"] = f"{slope:.5g}"
    if bench.published_digits:
        working.outputs[f"{path}.rounding"] = fixed(abs(unrounded - table - junction.rounding) / slope, 6)
    return signal


def read_input(working: Working, path: str, signal: Signal, source: RangeInUse | None) -> Decimal | None:
    """A_s in the cell `path`: as typed, or else as near to the target as the source can be set."""
    proposed = source.settable(signal.target) if source else signal.target
    working.outputs[path] = f"{proposed:f}"
    value = working.number(path) if working.text(path, required=False) else proposed
    # Further off, the slope at the point no longer turns the difference into a temperature.
    if value is not None and abs(signal.error_of(value)) > 2:
        target = f"{numbers.typeset(signal.target)} {signal.unit}"
        working.reject(path, Message("It is more than 2 ℃ from %(target)s.", target=target))
        return None
    return value


def judge_rounding(working: Working, results: Sequence[Result]) -> None:
    """Warn where the published tables' digits cost more than a third of U."""
    for result in results:
        rounding = Decimal(working.outputs.get(f"{result.point}.rounding", 0))
        if rounding > result.U / 3:
            message = Message(
                "%(series)s at %(point)s ℃: the published table's rounding is worth %(size)s ℃, over a third of U.",
                series=result.series,
                point=numbers.typeset(result.nominal),
                size=fixed(rounding, 3),
            )
            working.warn(message, f"{result.point}.nominal")
