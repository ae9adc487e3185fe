"""The functions that instruments and standards have, and their units. Imports no Django."""

from dataclasses import dataclass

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
