"""Laying out a new sheet from the model's ranges or the last record, and choosing its standards."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from certificates.procedures import ranges, signals
from certificates.procedures.bench import Bench, ModelRange, Standard
from certificates.procedures.jjfji31 import items, points
from certificates.procedures.jjfji31 import sheet as shape
from certificates.procedures.jjfji31.sheet import AnyBlock, CalibratorSheet, Pair, RangeBlock, SensorBlock, Series
from certificates.procedures.sheet import UsedStandard
from lims.core import numbers
from lims.core.messages import Message
from lims.quantities import functions
from lims.quantities.units import convert_point

# Clauses 7.2.2.4 and 7.2.3.6 name these.
PREFERRED_KINDS = {("source", "frequency"): "counter", ("measure", "rtd"): "resistance_box"}


def key_of(direction: str, function: str, name: str) -> str:
    return f"{direction}.{function}.{name}"


def model_blocks(bench: Bench) -> dict[str, AnyBlock]:
    """An empty block for each of the model's ranges and sensor types, by `key_of`, small ranges first."""
    blocks = map(_block_for, sorted(bench.instrument.ranges, key=lambda span: 0 if span.sensor else span.size))
    return {key_of(block.direction, block.function, block.name): block for block in blocks}


def _block_for(span: ModelRange) -> AnyBlock:
    common = {"direction": span.direction, "function": span.function}
    if span.sensor:
        compensation = "on" if span.function == "thermocouple" else ""
        return SensorBlock.model_validate(common | {"sensor": span.sensor, "compensation": compensation})
    frequency = "50" if span.function in functions.ALTERNATING else ""
    limits = {"range_low": span.range_low, "range_high": span.range_high, "unit": span.unit}
    return RangeBlock.model_validate(common | limits | {"frequency": frequency})


def model_influences(bench: Bench) -> dict[str, Pair]:
    """Section 4's items for the functions that the model sources: at the usual setting, or else at its highest."""
    found = {}
    for key, item in items.INFLUENCES.items():
        if spans := [span for span in bench.instrument.ranges if span.quantity == f"source.{item.function}"]:
            usual = points.narrowest(spans, item.setting, item.unit)
            highest = max(convert_point(span.high, span.unit, item.unit) for span in spans)
            found[key] = Pair(id=key, setting=points.as_typed(item.setting if usual else highest), load=item.load)
    return found


def left_out(sheet: CalibratorSheet, bench: Bench) -> dict[str, Message]:
    """What the model has and the sheet lacks, by the argument of the action `add_item`."""
    present = {key_of(block.direction, block.function, block.name) for block in sheet.blocks()}
    present |= {pair.id for pair in sheet.influences}
    titles = {
        key: CalibratorSheet().title_of(block) for key, block in model_blocks(bench).items() if key not in present
    }
    return titles | {key: items.INFLUENCES[key].title for key in model_influences(bench) if key not in present}


def set_points(block: AnyBlock, nominals: Iterable[str]) -> None:
    rows = [{"id": f"p{number}", "nominal": text} for number, text in enumerate(nominals, start=1)][: shape.MAX_POINTS]
    if isinstance(block, RangeBlock):
        block.points = [shape.ElectricalPoint.model_validate(row) for row in rows]
    else:
        block.points = [shape.TemperaturePoint.model_validate(row) for row in rows]


def unread(block: AnyBlock) -> AnyBlock:
    """A copy with the same set-up and points, and nothing that was observed."""
    copy = type(block).model_validate(block.model_dump(exclude={"id", "points", "junction", "e"}))
    set_points(copy, (point.nominal for point in block.points))
    return copy


def add_block(sheet: CalibratorSheet, block: AnyBlock, *, after: AnyBlock | None = None) -> None:
    if isinstance(block, RangeBlock):
        place = sheet.electrical.index(after) + 1 if isinstance(after, RangeBlock) else len(sheet.electrical)
        sheet.electrical.insert(place, block)
    else:
        place = sheet.temperatures.index(after) + 1 if isinstance(after, SensorBlock) else len(sheet.temperatures)
        sheet.temperatures.insert(place, block)


def start(bench: Bench, previous: CalibratorSheet | None) -> CalibratorSheet:
    sheet = _like(previous, bench) if previous else CalibratorSheet()
    if not any(True for _ in sheet.blocks()):
        sheet = CalibratorSheet()
        lay_out(sheet, bench)
    choose_standards(sheet, bench.standards)
    return sheet


def lay_out(sheet: CalibratorSheet, bench: Bench) -> None:
    """Fill a sheet that has no tables with everything that the model has."""
    for number, block in enumerate(list(model_blocks(bench).values())[: shape.MAX_TABLES], start=1):
        block.id = f"t{number}"
        set_points(block, map(points.as_typed, points.proposed(block, bench)))
        add_block(sheet, block)
    sheet.influences = list(model_influences(bench).values())
    for function in functions.FUNCTIONS:
        blocks = [block for block in sheet.electrical if (block.direction, block.function) == ("measure", function)]
        if blocks:
            sheet.steps.append(Pair(id=blocks[0].id))
        if blocks and function in items.REPEATED:
            sheet.series.append(_repeat(blocks, bench, function))


def _repeat(blocks: Sequence[RangeBlock], bench: Bench, function: str) -> Series:
    """Item 5 at its usual point or else at full scale, which is then calibrated too."""
    value, unit = items.REPEATED[function]
    block = next((each for each in blocks if points.narrowest(each.ranges(bench), value, unit)), None)
    nominal = convert_point(value, unit, block.unit) if block else Decimal(blocks[-1].range_high)
    block = block or blocks[-1]
    set_points(block, map(points.as_typed, sorted({nominal, *(Decimal(point.nominal) for point in block.points)})))
    return Series(id=function, block=block.id, nominal=points.as_typed(nominal))


def _like(previous: CalibratorSheet, bench: Bench) -> CalibratorSheet:
    sheet = CalibratorSheet()
    for block in previous.blocks():
        if block.phase == "before" and block.ranges(bench):
            copy = unread(block)
            copy.id = block.id
            add_block(sheet, copy)
    kept, possible = {block.id for block in sheet.blocks()}, model_influences(bench)
    sheet.steps = [Pair(id=step.id) for step in previous.steps if step.id in kept]
    sheet.influences = [
        Pair(id=pair.id, setting=pair.setting, load=pair.load) for pair in previous.influences if pair.id in possible
    ]
    sheet.series = [
        Series(id=each.id, block=each.block, nominal=each.nominal) for each in previous.series if each.block in kept
    ]
    return sheet


def _needs(block: AnyBlock) -> list[ranges.Need]:
    nominals = [value for point in block.points if (value := numbers.parse(point.nominal)) is not None]
    role = (block.standard_direction, block.standard_function)
    if isinstance(block, RangeBlock):
        return [ranges.Need(*role, nominal, block.unit, numbers.parse(block.frequency)) for nominal in nominals]
    return [ranges.Need(*role, value, block.signal_unit) for value in signals.table_values(block.sensor, nominals)]


def choose_standards(sheet: CalibratorSheet, usable: Sequence[Standard]) -> None:
    ids: dict[str, None] = {}
    for block in sheet.blocks():
        kind = PREFERRED_KINDS.get((block.direction, block.function), "source")
        chosen = [str(each.id) for each in ranges.fewest(_needs(block), usable, named=block.standard, kind=kind)]
        block.standard = chosen[0] if chosen else ""
        ids |= dict.fromkeys(chosen)
    sheet.standards = [UsedStandard(id=key) for key in ids]
