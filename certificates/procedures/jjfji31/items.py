"""The items of table 2, under the numbers and headings of appendices B and C."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from lims.core.messages import Message

CHECKS = {"appearance": Message("Appearance check"), "power_on": Message("Power-on check")}
SECTIONS = {
    "checks": Message("1 Appearance and power-on"),
    "source": Message("2 Source functions"),
    "measure": Message("3 Measure functions"),
    "influences": Message("4 Influences on the output"),
    "series": Message("5 Repeatability of the measure functions"),
}

# By direction and function. The appendices have no table for AC, so it follows the last.
_HEADINGS = {
    ("source", "dc_voltage"): Message("2.1 Error of DC voltage output"),
    ("source", "dc_current"): Message("2.2 Error of DC current output"),
    ("source", "resistance"): Message("2.3 Error of DC resistance output"),
    ("source", "frequency"): Message("2.4 Error of frequency output"),
    ("measure", "dc_voltage"): Message("3.1 Error of DC voltage measurement"),
    ("measure", "dc_current"): Message("3.2 Error of DC current measurement"),
    ("measure", "resistance"): Message("3.3 Error of DC resistance measurement"),
    ("measure", "frequency"): Message("3.4 Error of frequency measurement"),
    ("measure", "ac_voltage"): Message("3.7 Error of AC voltage measurement"),
    ("measure", "ac_current"): Message("3.8 Error of AC current measurement"),
}


def heading(direction: str, function: str, sensor: str) -> Message:
    match direction, function:
        case "source", "thermocouple":
            return Message("2.5 Error of simulated thermocouple (type %(sensor)s) output", sensor=sensor)
        case "source", "rtd":
            return Message("2.6 Error of simulated RTD (type %(sensor)s) output", sensor=sensor)
        case "measure", "thermocouple":
            return Message("3.5 Error of thermocouple (type %(sensor)s) measurement", sensor=sensor)
        case "measure", "rtd":
            return Message("3.6 Error of RTD (type %(sensor)s) measurement", sensor=sensor)
    return _HEADINGS[direction, function]


@dataclass(frozen=True)
class Influence:
    """An item of section 4, with the setting and the load in Ω that 7.2.4 suggests."""

    kind: Literal["load", "stability"]
    title: Message
    function: str
    setting: Decimal
    unit: str
    load: str = ""

    @property
    def readings(self) -> dict[str, Message]:
        if self.kind == "load":
            return {"first": Message("No load"), "second": Message("Full load")}
        return {"first": Message("Highest"), "second": Message("Lowest")}


INFLUENCES = {
    "load_voltage": Influence(
        "load", Message("4.1 Load regulation of DC voltage output"), "dc_voltage", Decimal(5), "V", "2000"
    ),
    "load_current": Influence(
        "load", Message("4.2 Load regulation of DC current output"), "dc_current", Decimal(20), "mA", "500"
    ),
    "stability_voltage": Influence(
        "stability", Message("4.3 Three-minute stability of DC voltage output"), "dc_voltage", Decimal(100), "mV"
    ),
    "stability_current": Influence(
        "stability", Message("4.4 Three-minute stability of DC current output"), "dc_current", Decimal(20), "mA"
    ),
    "stability_resistance": Influence(
        "stability", Message("4.5 Three-minute stability of DC resistance output"), "resistance", Decimal(100), "Ω"
    ),
}
# Section 5's points, by function.
REPEATED = {"dc_voltage": (Decimal(5), "V"), "dc_current": (Decimal(20), "mA"), "resistance": (Decimal(100), "Ω")}

_TYPICAL = {"dc_current": (20, "mA"), "resistance": (400, "Ω"), "frequency": (50000, "Hz")}
_TYPICAL |= {"thermocouple": (1300, "℃"), "rtd": (800, "℃")}
# Where the certificate's closing statement gives the uncertainty.
TYPICAL = {"source": {"dc_voltage": (100, "mV"), **_TYPICAL}, "measure": {"dc_voltage": (5, "V"), **_TYPICAL}}
TYPICAL_SENSORS = ("K", "Pt100")
