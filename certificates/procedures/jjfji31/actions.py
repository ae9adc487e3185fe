"""The actions that change a sheet's shape."""

from certificates.procedures.base import CannotDo
from certificates.procedures.bench import Bench
from certificates.procedures.jjfji31 import items, layout, points
from certificates.procedures.jjfji31 import sheet as shape
from certificates.procedures.jjfji31.sheet import AnyBlock, CalibratorSheet, RangeBlock, Series, subject_of
from lims.core.messages import Message


def act(sheet: CalibratorSheet, bench: Bench, name: str, argument: str) -> None:
    key, _, point = argument.partition(".")
    match name:
        case "checks_normal":
            for check in sheet.checks.values():
                check.verdict = check.verdict or "normal"
        case "add_item":
            _add_item(sheet, bench, argument)
        case "add_point":
            _add_point(_block(sheet, key))
        case "remove_point":
            rows = _block(sheet, key).points
            rows[:] = [row for row in rows if row.id != point]  # type: ignore[misc]
        case "add_copy" | "add_adjusted":
            _repeat_block(sheet, _block(sheet, key), adjusted=name == "add_adjusted")
        case "remove_table":
            _remove_block(sheet, _block(sheet, key))
        case "remove_influence":
            sheet.influences = [pair for pair in sheet.influences if pair.id != key]
        case "add_series":
            if len(sheet.series) >= shape.MAX_SERIES:
                raise CannotDo(Message("A record holds at most %(limit)s series.", limit=shape.MAX_SERIES))
            sheet.series.append(Series(block=_block(sheet, key).id))
        case "remove_series":
            sheet.series = [series for series in sheet.series if series.id != key]
        case _:
            raise CannotDo(Message("This record has no such action."))


def _block(sheet: CalibratorSheet, key: str) -> AnyBlock:
    if not any(block.id == key for block in sheet.blocks()):
        raise CannotDo(Message("This table is no longer in the record."))
    return sheet.block(key)


def _add_point(block: AnyBlock) -> None:
    if len(block.points) >= shape.MAX_POINTS:
        raise CannotDo(Message("A table holds at most %(limit)s points.", limit=shape.MAX_POINTS))
    if isinstance(block, RangeBlock):
        block.points.append(shape.ElectricalPoint())
    else:
        block.points.append(shape.TemperaturePoint())


def _add_block(sheet: CalibratorSheet, block: AnyBlock, after: AnyBlock | None = None) -> None:
    if len(getattr(sheet, block.section)) >= shape.MAX_TABLES:
        raise CannotDo(Message("A record holds at most %(limit)s tables of one kind.", limit=shape.MAX_TABLES))
    layout.add_block(sheet, block, after=after)


def _add_item(sheet: CalibratorSheet, bench: Bench, key: str) -> None:
    if key == "all" and not sheet.electrical and not sheet.temperatures:
        layout.lay_out(sheet, bench)
    elif key not in layout.left_out(sheet, bench):
        raise CannotDo(Message("The record already has this table."))
    elif key in items.INFLUENCES:
        pairs = [*sheet.influences, layout.model_influences(bench)[key]]
        sheet.influences = sorted(pairs, key=lambda pair: list(items.INFLUENCES).index(pair.id))
    else:
        block = layout.model_blocks(bench)[key]
        layout.set_points(block, map(points.as_typed, points.proposed(block, bench)))
        _add_block(sheet, block)


def _repeat_block(sheet: CalibratorSheet, block: AnyBlock, *, adjusted: bool) -> None:
    """The same points again: after an adjustment, or with another method, wiring, junction or frequency."""
    copy = layout.unread(block)
    if adjusted:
        copy.phase = "after"
    _add_block(sheet, copy, after=block)


def _remove_block(sheet: CalibratorSheet, block: AnyBlock) -> None:
    twins = [other for other in sheet.blocks() if other is not block and subject_of(other) == subject_of(block)]
    if twins and all(twin.phase == "after" for twin in twins):
        raise CannotDo(Message("Remove the readings after adjustment first."))
    getattr(sheet, block.section).remove(block)
    sheet.series = [series for series in sheet.series if series.block != block.id]
    sheet.steps = [step for step in sheet.steps if step.id != block.id]
