"""The closing statement of uncertainty at appendix C's typical points, and the error and U of every point."""

from collections.abc import Iterator
from decimal import Decimal

from budgets.engine.rounding import round_uncertainty
from certificates.procedures.base import Calibration
from certificates.procedures.jjfji31 import cells, entry, items
from certificates.procedures.jjfji31.error_tables import chunks
from certificates.procedures.jjfji31.sheet import WIRINGS, AnyBlock, CalibratorSheet
from certificates.procedures.outcomes import Result
from certificates.procedures.tables import Box, Table
from lims.core import numbers
from lims.core.messages import Message
from lims.quantities import functions
from lims.quantities.units import convert_point

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PREFIXES = {"dc_voltage": "DC ", "dc_current": "DC ", "thermocouple": "{sensor} TC ", "rtd": "{sensor} RTD "}


def typical(calibration: Calibration[CalibratorSheet]) -> Table:
    """Two statements to a row, beside the name of their direction."""
    blocks = []
    for direction in items.TYPICAL:
        boxes = [Box(statement) for statement in _typical_statements(calibration, direction).values()]
        if len(boxes) % 2:
            boxes.append(Box())
        rows = [boxes[start : start + 2] for start in range(0, len(boxes), 2)]
        if rows:
            rows[0].insert(0, Box(functions.DIRECTIONS[direction], rows=len(rows)))
            blocks.append(rows)
    return Table([], blocks, widths=[1.2, 2, 2])


def typical_figures(calibration: Calibration[CalibratorSheet]) -> dict[str, Message]:
    """The statements of `typical`, each under a key of its own."""
    figures = {}
    for direction in items.TYPICAL:
        for function, statement in _typical_statements(calibration, direction).items():
            figures[f"typical.{direction}.{function}"] = statement
    return figures


def _typical_statements(calibration: Calibration[CalibratorSheet], direction: str) -> dict[str, Message]:
    """By function, the uncertainty at the point that is nearest to its typical one."""
    blocks = {block.path: block for block in calibration.sheet.blocks()}
    statements = {}
    for function, (value, unit) in items.TYPICAL[direction].items():
        candidates = []
        for result in calibration.results:
            block = blocks[result.block]
            # An electrical point's uncertainty is stated as a share of it, which zero cannot have.
            can_be_stated = bool(block.sensor) or Decimal(result.nominal) != 0
            if (block.direction, block.function) == (direction, function) and can_be_stated and not result.as_found:
                candidates.append(result)
        if candidates:
            nearest = min(candidates, key=lambda result: _distance(result, blocks[result.block], value, unit))
            statements[function] = _statement(nearest, blocks[nearest.block])
    return statements


def _distance(result: Result, block: AnyBlock, value: int, unit: str) -> tuple[bool, Decimal]:
    """Sorts the typical sensor types first, and then the nearest point."""
    nominal = convert_point(Decimal(result.nominal), result.nominal_unit, unit)
    return block.sensor not in items.TYPICAL_SENSORS, abs(nominal - value)


def _statement(result: Result, block: AnyBlock) -> Message:
    prefix = _PREFIXES.get(block.function, "").format(sensor=block.sensor)
    point = f"{prefix}{numbers.typeset(result.nominal)} {result.nominal_unit}"
    if result.outside_scope:
        point += "*"
    if block.sensor:
        return Message("%(point)s: <i>U</i> = %(value)s ℃", point=point, value=result.reported.U)
    relative = round_uncertainty(result.U / abs(float(result.nominal)), 2)
    power = relative.adjusted()
    value = f"{relative.scaleb(-power):f}×10{str(power).translate(_RAISED)}"
    return Message("%(point)s: <i>U</i><sub>rel</sub> = %(value)s", point=point, value=value)


def common_factor(calibration: Calibration[CalibratorSheet]) -> str:
    """k, unless an edited template has made it differ from point to point."""
    factors = {result.reported.k for result in calibration.results}
    return factors.pop() if len(factors) == 1 else ""


def of_every_point(
    calibration: Calibration[CalibratorSheet], sheet: CalibratorSheet, *, in_full: bool
) -> Iterator[Table]:
    """JJF 1059.1 6.1.2. `in_full` adds what it takes to check a point by hand."""
    by_block: dict[str, list[Result]] = {}
    for result in calibration.results:
        by_block.setdefault(result.block, []).append(result)
    head = [Message("Calibration point"), entry.ERROR, entry.PERCENT]
    head += [Message("Expanded uncertainty <i>U</i>"), Message("Coverage factor <i>k</i>")]
    head += [Message("Slope <i>S</i>, per ℃"), entry.RANGE_USED] if in_full else []
    for direction in items.TYPICAL:
        groups = []
        for block in (block for _, blocks in sheet.tables(direction) for block in blocks):
            results = sorted(by_block.get(block.path, ()), key=lambda result: Decimal(result.nominal))
            for some in chunks(results):
                title = sheet.title_of(block)
                for detail in filter(None, (WIRINGS.get(block.wiring), some[0].conditions.get("frequency"))):
                    title = cells.joined(title, detail)
                caption = Box(Message("%(title)s, in %(unit)s", title=title, unit=block.unit), columns=len(head))
                groups.append([[caption], *(_row(calibration, result)[: len(head)] for result in some)])
        if groups:
            yield Table([list(map(Box, head))], groups, widths=[1, 1, 1, 1.2, 0.9, 1, 1.8][: len(head)])


def _row(calibration: Calibration[CalibratorSheet], result: Result) -> list[Box]:
    figures = [result.nominal, result.reported.y, calibration.outputs.get(f"{result.key}.percent", "—")]
    uncertainty = [Box(budget=result.key), Box(result.reported.k, figure=True)]
    working = [Box(output=f"{result.key}.{key}") for key in ("slope", "range")]
    return [*(Box(text, figure=True) for text in figures), *uncertainty, *working]
