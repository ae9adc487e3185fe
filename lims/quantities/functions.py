"""The functions that instruments and standards have, and their units. Imports no Django."""

from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from lims.core.messages import Message


@dataclass(frozen=True)
class Function:
    title: Message
    units: tuple[str, ...]
    sensors: tuple[str, ...] = ()
    # For a temperature function, the electrical function and the unit of its signal.
    signal: str = ""
    signal_unit: str = ""


DIRECTIONS = {"source": Message("Source function"), "measure": Message("Measure function")}
VOLTS, AMPERES = ("V", "mV", "μV", "kV"), ("mA", "A", "μA")
FUNCTIONS = {
    "dc_voltage": Function(Message("DC voltage"), VOLTS),
    "dc_current": Function(Message("DC current"), AMPERES),
    "resistance": Function(Message("DC resistance"), ("Ω", "kΩ", "MΩ", "mΩ")),
    "frequency": Function(Message("Frequency"), ("Hz", "kHz", "MHz")),
    "thermocouple": Function(Message("Thermocouple"), ("℃",), tuple("SRBKNEJT"), "dc_voltage", "mV"),
    "rtd": Function(Message("RTD"), ("℃",), ("Pt100", "Pt10", "Cu100", "Cu50"), "resistance", "Ω"),
    "ac_voltage": Function(Message("AC voltage"), VOLTS),
    "ac_current": Function(Message("AC current"), AMPERES),
}
ELECTRICAL = tuple(key for key, function in FUNCTIONS.items() if not function.sensors)
DIRECT = ("dc_voltage", "dc_current")
ALTERNATING = ("ac_voltage", "ac_current")
# The quantity of an instrument that measures nothing else, such as a logger.
TEMPERATURE = "temperature"

_PREFIXES = {"n": -9, "μ": -6, "m": -3, "": 0, "k": 3, "M": 6}
_UNITS = {prefix + base: (base, power) for base in ("V", "A", "Ω", "Hz") for prefix, power in _PREFIXES.items()}
_UNITS["℃"] = ("℃", 0)
_SPELLINGS = {"\N{MICRO SIGN}": "μ", "u": "μ", "\N{OHM SIGN}": "Ω", "ohm": "Ω", "Ohm": "Ω", "°C": "℃", "KΩ": "kΩ"}


def spelled(unit: str) -> str:
    """A unit as it is printed: μV for uV."""
    for typed, printed in _SPELLINGS.items():
        unit = unit.replace(typed, printed)
    return unit


@lru_cache(maxsize=256)
def factor(source: str, target: str) -> Decimal | None:
    """What a value in `source` is multiplied by to be in `target`; None unless both are units of one function."""
    one, other = _UNITS.get(spelled(source)), _UNITS.get(spelled(target))
    return Decimal(1).scaleb(one[1] - other[1]) if one and other and one[0] == other[0] else None


def convert(value: Decimal, source: str, target: str) -> Decimal:
    """The value in another unit, with the same significant digits."""
    if (scale := factor(source, target)) is None:
        raise ValueError(f"{source} cannot be converted to {target}")
    return value * scale


def quantity_key(direction: str, function: str, sensor: str = "") -> str:
    """Such as `source.dc_voltage` or `measure.thermocouple.K`."""
    return ".".join(filter(None, (direction, function, sensor)))


def quantity_title(key: str) -> Message:
    if key == TEMPERATURE:
        return Message("Temperature")
    direction, function, *sensor = key.split(".")
    what = FUNCTIONS[function].title
    if sensor:
        what = Message("%(function)s, type %(sensor)s", function=what, sensor=sensor[0])
    if direction == "source":
        return Message("%(what)s, source", what=what)
    return Message("%(what)s, measure", what=what)


def function_of(sensor: str) -> str:
    return "rtd" if sensor in FUNCTIONS["rtd"].sensors else "thermocouple"
