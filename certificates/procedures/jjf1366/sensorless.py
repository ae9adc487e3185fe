"""A logger without sensors is fed each point's nominal signal, as a process calibrator is (JJF 1366 7.3.8)."""

from collections.abc import Sequence

from certificates.procedures import ranges, signals
from certificates.procedures.bench import Bench, Standard
from certificates.procedures.calculation import Working
from certificates.procedures.cells import Cell
from certificates.procedures.jjf1366.reference import Reference, Site
from certificates.procedures.jjf1366.sheet import READINGS, SIGNALS, LoggerSheet
from certificates.procedures.tables import Box
from lims.core import numbers
from lims.core.messages import Message
from lims.core.numbers import fixed
from lims.quantities.functions import FUNCTIONS, Function, function_of

KINDS = ("source", "resistance_box")


def function(sheet: LoggerSheet) -> Function:
    return FUNCTIONS[function_of(sheet.signal)]


def signal_cells(sheet: LoggerSheet, bench: Bench) -> dict[str, Cell]:
    cells = {"signal": Cell(Message("Sensor type"), "choice", choices=SIGNALS, reshapes=True)}
    cells |= signals.junction_cells("", sheet.signal, sheet.compensation)
    if len(candidates := ranges.able(bench.standards, "source", function(sheet).signal)) > 1:
        choices = {str(standard.id): standard.label for standard in candidates}
        cells["source"] = Cell(Message("Standard used"), "choice", choices=choices)
    return cells


def sources_for(sheet: LoggerSheet, usable: Sequence[Standard]) -> list[Standard]:
    nominals = [value for _, point, _ in sheet.points() if (value := numbers.parse(point.nominal)) is not None]
    values = signals.table_values(sheet.signal, nominals) if sheet.signal in SIGNALS else []
    needs = [ranges.Need("source", function(sheet).signal, value, function(sheet).signal_unit) for value in values]
    return ranges.fewest(needs, usable, named=sheet.source, kind="resistance_box")


def read_junction(working: Working, sheet: LoggerSheet, bench: Bench) -> signals.Junction | None:
    part = Message("Set-up")
    return signals.read_junction(working, bench, "", sheet.signal, part) if working.choice("signal") else None


def find_reference(site: Site, sheet: LoggerSheet, bench: Bench, junction: signals.Junction | None) -> Reference | None:
    """The temperature that the input really stands for."""
    working, path = site.working, site.path
    if sheet.signal not in SIGNALS:
        return None
    if (signal := signals.signal_at(working, bench, path, sheet.signal, site.nominal, junction)) is None:
        return None
    need = ranges.Need("source", function(sheet).signal, signal.target, signal.unit)
    used = ranges.standard_for(working, bench, need, point=f"{path}.nominal", choice="source")
    value = signals.read_input(working, f"{path}.input", signal, used)
    if used is None or value is None:
        return None
    actual = signal.temperature_of(value)
    working.outputs |= {f"{path}.range": used.label, f"{path}.actual": fixed(actual, 3)}
    values = {**signal.values(), **used.values(value), "signal": f"{value:f}"}
    return Reference([actual] * READINGS, actual, 2, values)


def headings(sheet: LoggerSheet) -> list[Message]:
    """The columns that stand in for the reference thermometer's."""
    unit = function(sheet).signal_unit
    titles = (Message("Table value"), Message("Input set"))
    signal = [Message("%(quantity)s/%(unit)s", quantity=title, unit=unit) for title in titles]
    return [*signal, Message("Actual temperature/℃"), Message("Standard and its range")]


def boxes(path: str, rows: int) -> list[Box]:
    outputs = [Box(output=f"{path}.{name}", rows=rows) for name in ("table", "actual", "range")]
    return [outputs[0], Box(cell=f"{path}.input", rows=rows), *outputs[1:]]
