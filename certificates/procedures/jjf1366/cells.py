"""The cells of a logger's record."""

from certificates.procedures.bench import Bench
from certificates.procedures.cells import ADJUSTMENT_CELL, Cell, as_setup, check_cells, reading_cell
from certificates.procedures.jjf1366 import sensorless
from certificates.procedures.jjf1366 import sheet as shape
from certificates.procedures.jjf1366.sheet import LoggerSheet, Point, Run
from lims.core import numbers
from lims.core.messages import Message, verbatim
from lims.quantities.functions import TEMPERATURE


def point_label(sheet: LoggerSheet, run: Run, point: Point) -> Message:
    if numbers.parse(point.nominal) is None:
        label = Message("Point %(number)s", number=run.points.index(point) + 1)
    else:
        label = verbatim(f"{numbers.typeset(point.nominal)} ℃")
    return Message("%(first)s, %(second)s", first=sheet.title_of(run), second=label) if len(sheet.runs) > 1 else label


def setup_cells(sheet: LoggerSheet, bench: Bench) -> dict[str, Cell]:
    """How the calibration was set up. Only what applies to this set-up is asked for."""
    cells = {"sensor": Cell(Message("Sensor"), "choice", choices=shape.SENSORS, reshapes=True)}
    if sheet.sensorless:
        cells |= sensorless.signal_cells(sheet, bench)
    else:
        cells["reference"] = Cell(Message("Measurement standard"), "choice", choices=shape.REFERENCES, reshapes=True)
        cells["installation"] = Cell(Message("Installation"), "choice", choices=shape.INSTALLATIONS, reshapes=True)
    cells["mpe"] = Cell(Message("Maximum permissible error"), "text", unit="℃")
    cells["supply_voltage"] = Cell(Message("Supply voltage"), unit="V", observed=True)
    if not sheet.sensorless:
        cells["settling_minutes"] = Cell(Message("Shortest settling time"), unit="min", observed=True)
    if sheet.repeatability != "readings" or any(study.quantity == TEMPERATURE for study in bench.studies):
        cells["repeatability"] = Cell(Message("Repeatability from"), "choice", choices=shape.REPEATABILITIES)
    if sheet.reads("live"):
        cells["send_interval"] = Cell(Message("Send interval"), unit="s")
    if sheet.reads("stored"):
        cells["record_interval"] = Cell(Message("Record interval"), unit="s")
        cells["clock"] = Cell(Message("Logger's clock"), "choice", choices=shape.CLOCKS, reshapes=True)
        if sheet.clock == "noted":
            cells["timer_time"] = Cell(Message("Timer showed"), "time", observed=True)
            cells["logger_time"] = Cell(Message("Logger showed"), "time", observed=True)
    if sheet.uses_sprt:
        cells["current"] = Cell(Message("SPRT current"), unit="mA")
        cells["depth"] = Cell(Message("Immersion depth"), unit="mm")
        label = Message("<i>R</i><sub>tp</sub> after the hottest point")
        cells["R_tp"] = Cell(label, unit="Ω", observed=True)
    cells = as_setup(cells)
    if sheet.adjusted:
        cells["adjustment"] = ADJUSTMENT_CELL
    return cells


def logger_cells(sheet: LoggerSheet, bench: Bench) -> dict[str, Cell]:
    cells = setup_cells(sheet, bench)
    for key, title in shape.CHECKS.items():
        verdict, remark = Message("Check: %(check)s", check=title), Message("Remark: %(check)s", check=title)
        cells |= check_cells(key, verdict=verdict, remark=remark, choices=shape.VERDICTS)
    for number, channel in enumerate(sheet.channels, start=1):
        cells[f"channels.{channel.id}.name"] = Cell(Message("Name of channel %(number)s", number=number), "text")
    for run in sheet.runs:
        cells[f"runs.{run.id}.display"] = Cell(Message("Read from"), "choice", choices=shape.DISPLAYS, reshapes=True)
        cells[f"runs.{run.id}.resolution"] = Cell(Message("Resolution"), unit="℃")
    for run, point, path in sheet.points():
        cells |= _point_cells(sheet, bench, run, point, path)
    return cells


def _point_cells(sheet: LoggerSheet, bench: Bench, run: Run, point: Point, path: str) -> dict[str, Cell]:
    at = point_label(sheet, run, point)
    cells = {f"{path}.nominal": Cell(Message("Point %(number)s", number=run.points.index(point) + 1))}
    for name, kind, label in (
        ("thermometer", sheet.reference, Message("%(point)s, thermometer used", point=at)),
        ("bath", sheet.bath_kind, Message("%(point)s, bath or chamber used", point=at)),
    ):
        if len(candidates := bench.of_kind(kind)) > 1 and not sheet.sensorless:
            choices = {str(standard.id): standard.number or standard.name for standard in candidates}
            cells[f"{path}.{name}"] = Cell(label, "choice", choices=choices)
    if sheet.sensorless:
        label = Message("%(first)s, %(second)s", first=at, second=Message("Input set"))
        cells[f"{path}.input"] = reading_cell(label, point=path, series="input")
    for index in range(shape.READINGS):
        label = Message("%(point)s, time %(number)s", point=at, number=index + 1)
        cells[f"{path}.times.{index}"] = Cell(label, "time", observed=True)
        if not sheet.sensorless:
            label = Message("%(point)s, standard, reading %(number)s", point=at, number=index + 1)
            cells[f"{path}.standard.{index}"] = reading_cell(label, point=path, series="standard")
        for channel in sheet.channels:
            label = Message(
                "%(point)s, %(channel)s, reading %(number)s", point=at, channel=channel.name, number=index + 1
            )
            series = f"readings.{channel.id}"
            cells[f"{path}.{series}.{index}"] = reading_cell(label, point=path, series=series)
    return cells
