"""Tables 2.1 to 3.8, which appendices B and C lay out alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar

from certificates.procedures.base import Calibration
from certificates.procedures.jjfji31 import cells
from certificates.procedures.jjfji31.sheet import METHODS, WIRINGS, CalibratorSheet, RangeBlock, SensorBlock
from certificates.procedures.tables import Box, Rows, Table
from lims.core import numbers
from lims.core.messages import Message, verbatim
from lims.core.numbers import fixed

T = TypeVar("T")
# Rows that are kept on one page together.
MOST_TOGETHER = 12

STROKE, ERROR = Message("Stroke"), Message("Error/℃")
_SHOWN, _ACTUAL = Message("Shown temperature/℃"), Message("Theoretical temperature/℃")
_OUTPUT = Message("Output temperature/℃")
HEADS = {
    ("source", "thermocouple"): [
        _OUTPUT,
        Message("Theoretical voltage/mV"),
        STROKE,
        Message("Actual output voltage/mV"),
        Message("Theoretical voltage − <i>e</i>/mV"),
        ERROR,
    ],
    ("source", "rtd"): [
        _OUTPUT,
        Message("Theoretical resistance/Ω"),
        STROKE,
        Message("Actual output resistance/Ω"),
        ERROR,
    ],
    ("measure", "thermocouple"): [
        Message("Standard input voltage/mV"),
        Message("Standard input voltage − <i>e</i>/mV"),
        STROKE,
        _SHOWN,
        _ACTUAL,
        ERROR,
    ],
    ("measure", "rtd"): [Message("Standard input resistance/Ω"), _ACTUAL, STROKE, _SHOWN, ERROR],
}


@dataclass(frozen=True)
class Item:
    heading: Message
    table: Table
    # The cells printed under the heading, each with its label.
    setup: Sequence[tuple[Message, str]] = ()
    note: str = ""


def chunks(rows: Sequence[T]) -> Iterator[Sequence[T]]:
    return (rows[start : start + MOST_TOGETHER] for start in range(0, len(rows), MOST_TOGETHER))


def error_tables(calibration: Calibration[CalibratorSheet], sheet: CalibratorSheet, direction: str) -> Iterator[Item]:
    places = {result.key: numbers.decimals(Decimal(result.reported.y)) for result in calibration.results}
    for heading, blocks in sheet.tables(direction):
        if isinstance(blocks[0], SensorBlock):
            yield _sensor_item(calibration, places, heading, blocks[0])
        else:
            yield Item(heading, _ranges(sheet, [block for block in blocks if isinstance(block, RangeBlock)]))


def _ranges(sheet: CalibratorSheet, blocks: Sequence[RangeBlock]) -> Table:
    names = {"shown": cells.SHOWN, "standard": cells.STANDARD}
    if blocks[0].direction == "measure":
        names = {"standard": cells.STANDARD, "shown": cells.SHOWN}
        if blocks[0].function in ("dc_voltage", "dc_current"):
            names |= {"shown": cells.POSITIVE, "negative": cells.NEGATIVE}
    groups = []
    for block in blocks:
        for points in chunks(block.points):
            rows = [[Box(cell=f"{block.path}.points.{point.id}.{key}") for key in names] for point in points]
            rows[0].insert(0, Box(_range_name(sheet, block), rows=len(rows)))
            groups.append(rows)
    head = [Box(Message("Instrument's range")), *map(Box, names.values())]
    return Table([head], groups, widths=[1.4, *[1] * len(names)])


def _range_name(sheet: CalibratorSheet, block: RangeBlock) -> Message:
    name = verbatim(f"{block.name}, {numbers.normalise(block.frequency)} Hz" if block.alternating else block.name)
    if block.function == "resistance" and block.wiring in WIRINGS:
        name = cells.joined(name, WIRINGS[block.wiring])
    return sheet.phased(block, name)


def _sensor_item(
    calibration: Calibration[CalibratorSheet], places: dict[str, int], heading: Message, block: SensorBlock
) -> Item:
    head = HEADS[block.direction, block.function]
    paths = [f"{block.path}.points.{point.id}" for point in block.points]
    groups = [rows for path in paths if (rows := _strokes(calibration, block, path, places.get(path, 3)))]
    widths = [(1.1 if block.by_transition else 0.8) if title in (STROKE, ERROR) else 1.3 for title in head]
    table = Table([list(map(Box, head))], groups, widths=widths)
    notes = [METHODS.get(block.method, "")] if block.has_methods else []
    setup = []
    if block.function == "rtd":
        notes.append(WIRINGS.get(block.wiring, ""))
    elif block.compensation == "on":
        setup = [(Message("Cold junction's temperature"), f"{block.path}.junction")]
        setup.append((Message("Value of <i>e</i>"), f"{block.path}.e"))
    else:
        notes.insert(0, Message("Without cold-junction compensation, <i>e</i> = 0"))
    return Item(heading, table, setup, cells.joined(*notes) if len(notes) > 1 else next(iter(notes), ""))


def _strokes(calibration: Calibration[CalibratorSheet], block: SensorBlock, path: str, places: int) -> Rows:
    """One row for each reading. Errors end at the last digit of the point's U."""
    outputs, rows = calibration.outputs, list[list[Box]]()
    keys = [key for key in block.strokes if f"{path}.errors.{key}" in outputs]
    for key in keys:
        # A box that spans the point's rows stands in the first only.
        span = len(keys)
        nominal, stroke = Box(cell=f"{path}.nominal", rows=span), Box(block.strokes[key])
        reading = Box(cell=f"{path}.readings.{key}")
        if block.direction == "source":
            row = [nominal, Box(output=f"{path}.table", rows=span), stroke, reading]
            row += [Box(output=f"{path}.target", rows=span)] if block.function == "thermocouple" else []
        else:
            span = 1 if block.by_transition else span
            gross, given = Box(output=f"{path}.gross.{key}", rows=span), Box(cell=f"{path}.input", rows=span)
            actual = Box(fixed(Decimal(outputs[f"{path}.actual.{key}"]), places), figure=True, rows=span)
            if block.by_transition:
                row = [gross, reading, stroke, nominal, actual]
            else:
                row = (
                    [given, actual, stroke, reading]
                    if block.function == "rtd"
                    else [gross, given, stroke, reading, actual]
                )
        error = Box(fixed(Decimal(outputs[f"{path}.errors.{key}"]), places), figure=True)
        rows.append([box for box in (*row, error) if box.rows == 1 or not rows])
    return rows
