"""The closing statement of uncertainty at appendix C's typical points, and the error and U of every point."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from budgets.engine.rounding import round_uncertainty
from certificates.procedures.jjfji31 import cells, entry, items
from certificates.procedures.jjfji31.error_tables import chunks
from certificates.procedures.jjfji31.sheet import WIRINGS, CalibratorSheet
from certificates.procedures.snapshot import Result, Snapshot
from certificates.procedures.tables import Box, Table
from lims.core import numbers
from lims.core.messages import Message
from lims.quantities import functions
from lims.quantities.units import convert_point

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PREFIXES = {"dc_voltage": "DC ", "dc_current": "DC ", "thermocouple": "%s TC ", "rtd": "%s RTD "}


def typical(snapshot: Snapshot) -> Table:
    blocks = []
    for direction, points in items.TYPICAL.items():
        found = [_nearest(snapshot.results, direction, function, *point) for function, point in points.items()]
        boxes = [Box(_statement(result)) for result in found if result]
        boxes += [Box()] * (len(boxes) % 2)
        if rows := [boxes[start : start + 2] for start in range(0, len(boxes), 2)]:
            rows[0].insert(0, Box(functions.DIRECTIONS[direction], rows=len(rows)))
            blocks.append(rows)
    return Table([], blocks, widths=[1.2, 2, 2])


def _nearest(results: Sequence[Result], direction: str, function: str, value: int, unit: str) -> Result | None:
    """As the instrument was left. Zero has no relative uncertainty."""

    def distance(result: Result) -> tuple[bool, Decimal]:
        other_sensor = result.quantity.rpartition(".")[2] not in items.TYPICAL_SENSORS
        return other_sensor, abs(convert_point(Decimal(result.nominal), result.nominal_unit, unit) - value)

    own = [each for each in results if each.quantity.split(".")[:2] == [direction, function] and not each.as_found]
    return min((each for each in own if unit == "℃" or Decimal(each.nominal)), key=distance, default=None)


def _statement(result: Result) -> Message:
    _, function, *sensor = result.quantity.split(".")
    point = f"{_PREFIXES.get(function, '') % tuple(sensor)}{numbers.typeset(result.nominal)} {result.nominal_unit}"
    point += "*" * result.outside_scope
    if sensor:
        return Message("%(point)s: <i>U</i> = %(value)s ℃", point=point, value=result.reported.U)
    relative = round_uncertainty(result.U / abs(float(result.nominal)), 2)
    power = relative.adjusted()
    value = f"{relative.scaleb(-power):f}×10{str(power).translate(_RAISED)}"
    return Message("%(point)s: <i>U</i><sub>rel</sub> = %(value)s", point=point, value=value)


def common_factor(snapshot: Snapshot) -> str:
    """k, unless an edited template has made it differ from point to point."""
    factors = {result.reported.k for result in snapshot.results}
    return factors.pop() if len(factors) == 1 else ""


def of_every_point(snapshot: Snapshot, sheet: CalibratorSheet, *, in_full: bool) -> Iterator[Table]:
    """JJF 1059.1 6.1.2. `in_full` adds what it takes to check a point by hand."""
    by_block: dict[str, list[Result]] = {}
    for result in snapshot.results:
        by_block.setdefault(result.key.split(".")[1], []).append(result)
    head = [Message("Calibration point"), entry.ERROR, entry.PERCENT]
    head += [Message("Expanded uncertainty <i>U</i>"), Message("Coverage factor <i>k</i>")]
    head += [Message("Slope <i>S</i>, per ℃"), entry.RANGE_USED] if in_full else []
    for direction in items.TYPICAL:
        groups = []
        for block in (block for _, blocks in sheet.tables(direction) for block in blocks):
            results = sorted(by_block.get(block.id, ()), key=lambda result: Decimal(result.nominal))
            for some in chunks(results):
                title = sheet.title_of(block)
                for detail in filter(None, (WIRINGS.get(block.wiring), some[0].conditions.get("frequency"))):
                    title = cells.joined(title, detail)
                caption = Box(Message("%(title)s, in %(unit)s", title=title, unit=block.unit), columns=len(head))
                groups.append([[caption], *(_row(snapshot, result)[: len(head)] for result in some)])
        if groups:
            yield Table([list(map(Box, head))], groups, widths=[1, 1, 1, 1.2, 0.9, 1, 1.8][: len(head)])


def _row(snapshot: Snapshot, result: Result) -> list[Box]:
    figures = [result.nominal, result.reported.y, snapshot.outputs.get(f"{result.key}.percent", "—")]
    uncertainty = [Box(budget=result.key), Box(result.reported.k, figure=True)]
    working = [Box(output=f"{result.key}.{key}") for key in ("slope", "range")]
    return [*(Box(text, figure=True) for text in figures), *uncertainty, *working]
