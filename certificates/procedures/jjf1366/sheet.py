"""The shape of a logger's record (JJF 1366 appendix A)."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from certificates.procedures.measurands import Phase
from certificates.procedures.sheet import DISTINCT, Key, Part, Row, Sheet, Text
from lims.core.messages import Message
from lims.thermometry import RTDS, THERMOCOUPLES

READINGS = 4
MAX_CHANNELS = 200
MAX_POINTS = 30

SENSORS = {"built_in": Message("Built in"), "external": Message("External"), "none": Message("No sensor")}
SIGNALS = {name: name for name in THERMOCOUPLES + RTDS}
REPEATABILITIES = {"readings": Message("Each point's own readings"), "study": Message("The nearest stored study")}
REFERENCES = {"mercury": Message("Standard mercury thermometer"), "sprt": Message("SPRT with a bridge")}
INSTALLATIONS = {
    "sensor_in_bath": Message("Sensor in the bath"),
    "in_chamber": Message("Whole logger in a chamber"),
    "immersed": Message("Sealed logger immersed in the bath"),
}
CLOCKS = {
    "set": Message("Set to the timer"),
    "zeroed": Message("Zeroed with the timer"),
    "noted": Message("Both times noted"),
}
DISPLAYS = {
    "stored": Message("Remote display (stored data)"),
    "live": Message("Remote display (live)"),
    "local": Message("Local display"),
}
CHECKS = {
    "record_interval": Message("Record interval"),
    "send_interval": Message("Send interval"),
    "start_stop": Message("Start and stop"),
    "alarm": Message("Temperature alarm"),
    "appearance": Message("Appearance"),
}
VERDICTS = {"normal": Message("Normal"), "abnormal": Message("Abnormal"), "na": Message("Not applicable")}

Four = Annotated[list[Text], Field(min_length=READINGS, max_length=READINGS)]


class Channel(Row):
    name: Text = ""


class Point(Row):
    nominal: Text = ""
    # Which of the record's standards, where more than one covers the point.
    thermometer: Text = ""
    bath: Text = ""
    times: Four = [""] * READINGS
    # In ℃ from a mercury thermometer, in Ω from an SPRT.
    standard: Four = [""] * READINGS
    # The signal fed to a logger without sensors, if it is not the one proposed.
    input: Text = ""
    # By channel id.
    readings: dict[Key, Four] = {}


class Run(Row):
    """One kind of display, taken through all the points."""

    display: Text = "stored"
    phase: Literal["before", "after"] = "before"
    resolution: Text = ""
    points: Annotated[list[Point], Field(max_length=MAX_POINTS), DISTINCT] = []

    @property
    def name(self) -> Message:
        return DISPLAYS.get(self.display, DISPLAYS["stored"])

    def path_of(self, point: Point) -> str:
        return f"runs.{self.id}.points.{point.id}"


def series_key(display: str, channel_name: str) -> str:
    """The same in every record. A channel is known by its name, because its id only says where it stands."""
    return f"{display.strip()}:{channel_name.strip()}"


class Check(Part):
    verdict: Text = ""
    remark: Text = ""


class LoggerSheet(Sheet):
    sensor: Text = "external"
    reference: Text = "mercury"
    installation: Text = "sensor_in_bath"
    mpe: Text = ""
    supply_voltage: Text = ""
    settling_minutes: Text = ""
    record_interval: Text = ""
    send_interval: Text = ""
    clock: Text = "set"
    timer_time: Text = ""
    logger_time: Text = ""
    current: Text = ""
    depth: Text = ""
    R_tp: Text = ""
    adjustment: Text = ""
    repeatability: Text = "readings"
    # For a logger without sensors.
    signal: Text = ""
    compensation: Text = "on"
    junction: Text = ""
    e: Text = ""
    source: Text = ""
    checks: dict[Key, Check] = {}
    channels: Annotated[list[Channel], Field(max_length=MAX_CHANNELS), DISTINCT] = []
    runs: Annotated[list[Run], Field(max_length=4), DISTINCT] = []

    @model_validator(mode="after")
    def complete_grid(self) -> Self:
        """Every check has its cells, and every channel has at every point."""
        self.checks = {key: self.checks.get(key, Check()) for key in CHECKS}
        ids = [channel.id for channel in self.channels]
        for _, point, _ in self.points():
            if unknown := point.readings.keys() - set(ids):
                raise ValueError(f"readings of an unknown channel: {', '.join(sorted(unknown))}")
            point.readings = {key: point.readings.get(key, [""] * READINGS) for key in ids}
        return self

    def points(self) -> Iterator[tuple[Run, Point, str]]:
        """Every point of every run, with its path."""
        for run in self.runs:
            for point in run.points:
                yield run, point, run.path_of(point)

    def indications(self) -> dict[str, str]:
        """The text of each of the logger's own readings, by path. The other cells are not read from the logger."""
        found = {}
        for _, point, path in self.points():
            for channel_id, readings in point.readings.items():
                for index, text in enumerate(readings):
                    found[f"{path}.readings.{channel_id}.{index}"] = text
        return found

    def reads(self, display: str) -> bool:
        return any(run.display == display for run in self.runs)

    @property
    def adjusted(self) -> bool:
        return any(run.phase == "after" for run in self.runs)

    @property
    def sensorless(self) -> bool:
        return self.sensor == "none"

    @property
    def uses_sprt(self) -> bool:
        return self.reference == "sprt" and not self.sensorless

    @property
    def bath_kind(self) -> str:
        return "chamber" if self.installation == "in_chamber" else "bath"

    def phase_of(self, run: Run) -> Phase:
        if not self.adjusted:
            return Phase.UNADJUSTED
        return Phase.AS_LEFT if run.phase == "after" else Phase.AS_FOUND

    def title_of(self, run: Run) -> Message:
        return self.phase_of(run).added_to(run.name)
