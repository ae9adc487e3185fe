"""The cells of a process calibrator's record."""

from certificates.procedures import ranges, signals
from certificates.procedures.bench import Bench
from certificates.procedures.cells import ADJUSTMENT_CELL, Cell, as_setup, check_cells, reading_cell
from certificates.procedures.jjfji31 import items
from certificates.procedures.jjfji31 import sheet as shape
from certificates.procedures.jjfji31.sheet import AnyBlock, CalibratorSheet, RangeBlock, SensorBlock, Series
from lims.core import numbers
from lims.core.messages import Message

SHOWN, STANDARD = Message("Shown value"), Message("Standard value")
POSITIVE, NEGATIVE = Message("Shown value (+)"), Message("Shown value (−)")
INPUT = Message("Input set")
STEP_INPUTS = {"first": Message("Input <i>U</i><sub>1</sub>"), "second": Message("Input <i>U</i><sub>2</sub>")}


def joined(first: str, second: str) -> Message:
    return Message("%(first)s, %(second)s", first=first, second=second)


def _place(title: Message, nominal: str, unit: str, number: int) -> Message:
    if numbers.parse(nominal) is None:
        return joined(title, Message("Point %(number)s", number=number))
    return joined(title, f"{numbers.typeset(nominal)} {unit}")


def calibrator_cells(sheet: CalibratorSheet, bench: Bench) -> dict[str, Cell]:
    supply = {
        "supply_voltage": Cell(Message("Mains voltage"), unit="V", observed=True),
        "supply_frequency": Cell(Message("Mains frequency"), unit="Hz", observed=True),
    }
    cells = as_setup(supply)
    if sheet.adjusted:
        cells["adjustment"] = ADJUSTMENT_CELL
    for key, title in items.CHECKS.items():
        remark = Message("Remark: %(check)s", check=title)
        cells |= check_cells(key, verdict=title, remark=remark, choices=shape.VERDICTS)
    for step in sheet.steps:
        title = joined(sheet.title_of(sheet.block(step.id)), Message("Resolution"))
        for key, name in STEP_INPUTS.items():
            cells[f"steps.{step.id}.{key}"] = Cell(joined(title, name), observed=True)
    for block in sheet.blocks():
        cells |= setup_cells(block, bench)
        title = sheet.title_of(block)
        cells |= _range_cells(block, title) if isinstance(block, RangeBlock) else _sensor_cells(block, title)
    for pair in sheet.influences:
        item, path = items.INFLUENCES[pair.id], f"influences.{pair.id}"
        cells[f"{path}.setting"] = Cell(joined(item.title, Message("Output set")))
        if item.load:
            cells[f"{path}.load"] = Cell(joined(item.title, Message("Load/Ω")))
        for key, name in item.readings.items():
            cells[f"{path}.{key}"] = Cell(joined(item.title, name), observed=True)
    for number, series in enumerate(sheet.series, start=1):
        title = series_title(sheet, series, number)
        cells[f"series.{series.id}.nominal"] = Cell(joined(title, Message("Calibration point")))
        for index in range(shape.SERIES_LENGTH):
            label = Message("%(series)s, reading %(number)s", series=title, number=index + 1)
            cells[f"series.{series.id}.readings.{index}"] = Cell(label, observed=True)
    return cells


def series_title(sheet: CalibratorSheet, series: Series, number: int) -> Message:
    block = sheet.block(series.block)
    return Message(
        "Repeatability of %(place)s", place=_place(sheet.title_of(block), series.nominal, block.unit, number)
    )


def setup_cells(block: AnyBlock, bench: Bench) -> dict[str, Cell]:
    """What is asked once for a block."""
    cells = {}
    if isinstance(block, SensorBlock):
        if block.has_methods:
            cells[f"{block.path}.method"] = Cell(
                Message("Calibration method"), "choice", choices=shape.METHODS, reshapes=True
            )
        cells |= signals.junction_cells(f"{block.path}.", block.sensor, block.compensation)
    elif block.alternating:
        cells[f"{block.path}.frequency"] = Cell(Message("Frequency"), unit="Hz")
    if block.standard_function == "resistance":
        cells[f"{block.path}.wiring"] = Cell(Message("Wiring"), "choice", choices=shape.WIRINGS)
    if len(candidates := ranges.able(bench.standards, block.standard_direction, block.standard_function)) > 1:
        choices = {str(standard.id): standard.label for standard in candidates}
        cells[f"{block.path}.standard"] = Cell(Message("Standard used"), "choice", choices=choices)
    return cells


def _range_cells(block: RangeBlock, title: Message) -> dict[str, Cell]:
    cells = {}
    names = {"shown": SHOWN, "standard": STANDARD} | ({"negative": NEGATIVE} if block.bipolar else {})
    for number, point in enumerate(block.points, start=1):
        path, place = f"{block.path}.points.{point.id}", _place(title, point.nominal, block.unit, number)
        cells[f"{path}.nominal"] = Cell(place)
        for key, name in names.items():
            cells[f"{path}.{key}"] = reading_cell(joined(place, name), point=path, series=key)
    return cells


def _sensor_cells(block: SensorBlock, title: Message) -> dict[str, Cell]:
    cells = {}
    for number, point in enumerate(block.points, start=1):
        path, place = f"{block.path}.points.{point.id}", _place(title, point.nominal, "℃", number)
        cells[f"{path}.nominal"] = Cell(place)
        if block.by_nominal_input:
            cells[f"{path}.input"] = reading_cell(joined(place, INPUT), point=path, series="input")
        for key, name in block.strokes.items():
            cells[f"{path}.readings.{key}"] = reading_cell(joined(place, name), point=path, series=key)
    return cells
