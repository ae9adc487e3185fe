"""The entry grids: appendix B's tables, with one row for each point so that a spreadsheet's block fits."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from certificates.procedures.bench import Bench, ModelRange
from certificates.procedures.jjfji31 import cells, items, layout
from certificates.procedures.jjfji31.repeatability import readings_unit
from certificates.procedures.jjfji31.sheet import SERIES_LENGTH, AnyBlock, CalibratorSheet, RangeBlock, SensorBlock
from certificates.procedures.tables import Action, Box, Table
from lims.core import numbers
from lims.core.messages import Message

ERROR, PERCENT = Message("Error of indication"), Message("Relative error/%")
U = Message("<i>U</i>")
RANGE_USED = Message("Standard and its range")
STEP_HEAD = [Message("Smallest range"), *cells.STEP_INPUTS.values(), Message("Measured resolution")]


def per(heading: Message, unit: str) -> Message:
    return Message("%(quantity)s/%(unit)s", quantity=heading, unit=unit)


def entry_context(sheet: CalibratorSheet, bench: Bench) -> dict[str, Any]:
    sections = []
    for direction in ("source", "measure"):
        tables = [
            {"title": title, "blocks": [_block(sheet, bench, block) for block in blocks]}
            for title, blocks in sheet.tables(direction)
        ]
        sections.append({"title": items.SECTIONS[direction], "tables": tables})
    offers = layout.left_out(sheet, bench)
    if offers and not sheet.electrical and not sheet.temperatures:
        offers = {"all": Message("Everything that the model has"), **offers}
    return {
        "titles": items.SECTIONS,
        "checks": list(items.CHECKS),
        "all_normal": Action(Message("Mark the rest normal"), "checks_normal"),
        "steps": _steps(sheet),
        "sections": sections,
        "influences": _influences(sheet),
        "series": _series(sheet),
        "offers": offers,
        "lacks_ranges": not bench.instrument.ranges,
    }


def _limit(span: ModelRange) -> str:
    """The MPE as the register has it. A plain number gains its sign and unit, and a sensor's limit its range."""
    size = span.mpe.removeprefix("±").strip()
    limit = span.mpe if numbers.parse(size) is None else f"±{size} {span.unit}"
    return Message("%(limit)s in %(range)s", limit=limit, range=span.range_text) if span.sensor else limit


def _block(sheet: CalibratorSheet, bench: Bench, block: AnyBlock) -> dict[str, Any]:
    return {
        "name": sheet.phased(block, Message("Range %(range)s", range=block.name)) if not block.sensor else "",
        "limits": [_limit(span) for span in block.ranges(bench)],
        "setup": list(cells.setup_cells(block, bench)),
        "grid": _range_grid(block) if isinstance(block, RangeBlock) else _sensor_grid(block),
        "add_point": Action(Message("Add a point"), "add_point", block.id),
        "actions": [
            Action(Message("Add a repeatability series"), "add_series", block.id),
            Action(Message("Repeat with another set-up"), "add_copy", block.id),
            *([] if block.phase == "after" else [Action(Message("Repeat after adjustment"), "add_adjusted", block.id)]),
            Action(Message("Remove this table"), "remove_table", block.id, removes=True),
        ],
    }


def _ending(block: AnyBlock, point: str) -> list[Box]:
    remove = Action(Message("Remove this point"), "remove_point", f"{block.id}.{point}", removes=True)
    return [Box(output=f"{block.path}.points.{point}.range"), Box(extras=(remove,))]


def _range_grid(block: RangeBlock) -> Table:
    names = {"shown": cells.SHOWN, "standard": cells.STANDARD}
    columns = ["shown", "standard"] if block.direction == "source" else ["standard", "shown"]
    if block.bipolar:
        names |= {"shown": cells.POSITIVE, "negative": cells.NEGATIVE}
        columns.append("negative")
    head = [per(Message("Calibration point"), block.unit), *(per(names[key], block.unit) for key in columns)]
    head += [per(ERROR, block.unit), PERCENT, per(U, block.unit)]
    if block.bipolar:
        head += [per(Message("Error (−)"), block.unit), per(U, block.unit)]
    rows = []
    for point in block.points:
        path = f"{block.path}.points.{point.id}"
        row = [Box(cell=f"{path}.{key}") for key in ("nominal", *columns)]
        row += [Box(output=f"{path}.y"), Box(output=f"{path}.percent"), Box(budget=path)]
        if block.bipolar:
            row += [Box(output=f"{path}.negative.y"), Box(budget=f"{path}.negative")]
        rows.append(row + _ending(block, point.id))
    return Table(head=[[*map(Box, head), Box(RANGE_USED, columns=2)]], blocks=[rows])


def _reading_order(block: SensorBlock, paths: Sequence[str]) -> dict[str, str]:
    """Up through all the points, and then down again (7.2.2.5.3)."""
    keys = list(block.strokes)
    up, down = keys[: len(keys) // 2], keys[len(keys) // 2 :]
    order = [f"{path}.readings.{key}" for path in paths for key in up]
    return dict(pairwise(order + [f"{path}.readings.{key}" for path in reversed(paths) for key in down]))


def _sensor_grid(block: SensorBlock) -> Table:
    unit, nominal_input = block.signal_unit, block.by_nominal_input
    worked = {"table": Message("Table value")}
    if block.compensation == "on" and block.function == "thermocouple":
        worked["target"] = Message("Table value − <i>e</i>")
    head = [per(Message("Calibration point"), "℃"), *(per(title, unit) for title in worked.values())]
    head += [per(Message("Set the source to"), unit)] if nominal_input else []
    strokes = block.strokes.values() if block.by_transition else (Message("Going up"), Message("Going down"))
    head += [per(title, "℃" if nominal_input else unit) for title in strokes]
    head += [per(ERROR, "℃"), per(U, "℃")]
    paths = [f"{block.path}.points.{point.id}" for point in block.points]
    order, rows = _reading_order(block, paths), []
    for point, path in zip(block.points, paths, strict=True):
        row = [Box(cell=f"{path}.nominal"), *(Box(output=f"{path}.{key}") for key in worked)]
        row += [Box(cell=f"{path}.input")] if nominal_input else []
        row += [Box(cell=(cell := f"{path}.readings.{key}"), next=order.get(cell, "")) for key in block.strokes]
        rows.append([*row, Box(output=f"{path}.y"), Box(budget=path), *_ending(block, point.id)])
    return Table(head=[[*map(Box, head), Box(RANGE_USED, columns=2)]], blocks=[rows])


def _steps(sheet: CalibratorSheet) -> Table | None:
    rows = []
    for step in sheet.steps:
        path = f"steps.{step.id}"
        inputs = [Box(cell=f"{path}.first", next=f"{path}.second"), Box(cell=f"{path}.second")]
        rows.append([Box(sheet.title_of(sheet.block(step.id)), heading=True), *inputs, Box(output=f"{path}.size")])
    return Table(head=[list(map(Box, STEP_HEAD))], blocks=[rows]) if rows else None


def _influences(sheet: CalibratorSheet) -> list[Table]:
    tables = []
    for kind, result in (("load", Message("Load regulation/%")), ("stability", Message("Stability/%"))):
        if not (pairs := [pair for pair in sheet.influences if items.INFLUENCES[pair.id].kind == kind]):
            continue
        names = {"setting": Message("Output set")} | ({"load": Message("Load/Ω")} if kind == "load" else {})
        names |= items.INFLUENCES[pairs[0].id].readings
        order = dict(pairwise(f"influences.{pair.id}.{key}" for pair in pairs for key in ("first", "second")))
        rows = []
        for pair in pairs:
            item, path = items.INFLUENCES[pair.id], f"influences.{pair.id}"
            remove = Action(Message("Remove %(name)s", name=item.title), "remove_influence", pair.id, removes=True)
            typed = [Box(cell=f"{path}.{key}", next=order.get(f"{path}.{key}", "")) for key in names]
            ending = [Box(output=f"{path}.percent"), Box(extras=(remove,))]
            rows.append([Box(item.title, heading=True), Box(item.unit), *typed, *ending])
        head = [Message("Calibration item"), Message("Unit"), *names.values()]
        tables.append(Table(head=[[*map(Box, head), Box(result, columns=2)]], blocks=[rows]))
    return tables


SERIES_RESULTS = {
    "mean": Message("Mean"),
    "s": Message("Experimental standard deviation"),
    "grubbs": Message("Grubbs' test"),
}


def _series(sheet: CalibratorSheet) -> Table | None:
    if not sheet.series:
        return None
    head, nominals = [Box()], [Box(Message("Calibration point"), heading=True)]
    for series in sheet.series:
        block = sheet.block(series.block)
        remove = Action(Message("Remove this series"), "remove_series", series.id, removes=True)
        title = Message("%(title)s, in %(unit)s", title=sheet.title_of(block), unit=readings_unit(block))
        head.append(Box(title, extras=(remove,)))
        nominals.append(Box(cell=f"series.{series.id}.nominal"))
    rows = [nominals]
    for index in range(SERIES_LENGTH):
        readings = [Box(cell=f"series.{series.id}.readings.{index}") for series in sheet.series]
        rows.append([Box(str(index + 1), heading=True), *readings])
    for key, title in SERIES_RESULTS.items():
        rows.append([Box(title, heading=True), *(Box(output=f"series.{each.id}.{key}") for each in sheet.series)])
    return Table(head=[head], blocks=[rows])
