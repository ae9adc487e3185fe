"""Item 5, and series taken at any other point: mean, s and Grubbs' test (7.2.5)."""

from decimal import Decimal
from statistics import mean

from budgets import engine
from certificates.procedures import signals
from certificates.procedures.bench import Bench, ModelRange
from certificates.procedures.calculation import Working
from certificates.procedures.jjfji31 import points
from certificates.procedures.jjfji31.arithmetic import mpe_at
from certificates.procedures.jjfji31.cells import series_title
from certificates.procedures.jjfji31.qualities import check_fifth
from certificates.procedures.jjfji31.sheet import SERIES_LENGTH, AnyBlock, CalibratorSheet, SensorBlock
from certificates.procedures.jjfji31.site import Repeated, read_near, tolerance_of
from lims.core import numbers
from lims.core.messages import Message
from lims.core.numbers import fixed
from lims.quantities.series import deviation, strays, two_digits

LEAST = 6
# mV. A thermocouple's readings are held against its table value, and no cold junction takes off more.
MOST_E = Decimal(5)


def readings_unit(block: AnyBlock) -> str:
    return block.signal_unit if isinstance(block, SensorBlock) and block.direction == "source" else block.unit


def read_series(working: Working, sheet: CalibratorSheet, bench: Bench) -> Repeated:
    found: dict[tuple[str, Decimal], list[Decimal]] = {}
    for number, series in enumerate(sheet.series, start=1):
        block, path = sheet.block(series.block), f"series.{series.id}"
        title = series_title(sheet, series, number)
        if (nominal := working.number(f"{path}.nominal", part=title)) is None:
            continue
        if (span := _range_at(bench, block, nominal)) is None:
            working.reject(f"{path}.nominal", Message("It is outside the instrument's range."))
        elif (key := (block.id, nominal)) in found:
            working.reject(f"{path}.nominal", Message("This point has another series."))
        else:
            found[key] = readings = _readings(working, block, span, path, nominal, title)
            if readings:
                s = deviation(readings)
                working.outputs[f"{path}.mean"] = fixed(mean(readings), max(map(numbers.decimals, readings)) + 1)
                working.outputs[f"{path}.s"] = two_digits(s)
                if block.direction == "measure":
                    check_fifth(working, title, s, mpe_at(span, nominal), f"{path}.nominal")
    return found


def _range_at(bench: Bench, block: AnyBlock, nominal: Decimal) -> ModelRange | None:
    if block.sensor and not (limits := signals.usable_range(block.sensor))[0] <= nominal <= limits[1]:
        return None
    return points.narrowest(block.ranges(bench), nominal, block.unit)


def _readings(
    working: Working, block: AnyBlock, span: ModelRange, path: str, nominal: Decimal, title: Message
) -> list[Decimal]:
    """All the readings, or none unless there are enough and each is sound."""
    expected, tolerance = nominal, Decimal(signals.ABSURD) if block.sensor else tolerance_of(span, nominal)
    if readings_unit(block) != block.unit:
        expected = signals.table_value(block.sensor, nominal, published=False)
        tolerance = MOST_E if block.function == "thermocouple" else expected / 2
    cells = [f"{path}.readings.{index}" for index in range(SERIES_LENGTH)]
    typed = [cell for cell in cells if working.text(cell, required=False)]
    for cell in [cell for cell in cells if cell not in typed][: max(LEAST - len(typed), 0)]:
        working.text(cell, part=title)
    values = [read_near(working, cell, expected, tolerance, readings_unit(block)) for cell in typed]
    readings = [value for value in values if value is not None]
    if len(readings) < max(len(typed), LEAST):
        return []
    slipped = strays(readings)
    for index in slipped:
        label = working.cells[typed[index]].label
        working.warn(Message("%(cell)s is far from the others. Has a digit slipped?", cell=label), typed[index])
    test = engine.grubbs([f"{reading:f}" for reading in readings])
    working.outputs[f"{path}.grubbs"] = f"{test.statistic:.2f} {'>' if test.is_outlier else '≤'} {test.critical:.2f}"
    if test.is_outlier and test.position not in slipped:
        cell = typed[test.position]
        working.warn(Message("%(cell)s is an outlier by Grubbs' test.", cell=working.cells[cell].label), cell)
    return readings
