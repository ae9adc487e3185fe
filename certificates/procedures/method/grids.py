"""A table of points as a grid: the same for the entry page and for the printed raw record."""

from itertools import pairwise
from typing import Any

from certificates.procedures.method.definition import LINE, Column, Method, PointTable
from certificates.procedures.method.figures import column_unit, result_unit
from certificates.procedures.method.sheet import STROKES, MethodSheet, Point, path_of, roles_at_points, unit_of
from certificates.procedures.tables import Action, Box, Rows, Table
from lims.core.messages import Message


def heading(label: Message, units: set[str]) -> Message:
    """The label, with the unit if all points share one."""
    if len(units) != 1 or not (unit := min(units)):
        return label
    return Message("%(label)s/%(unit)s", label=label, unit=f"({unit})" if "/" in unit or "·" in unit else unit)


def difference_unit(unit: str) -> str:
    """The unit of a level's uncertainty."""
    return "dB" if unit == "dBm" else unit


def entry_context(method: Method, sheet: MethodSheet) -> dict[str, Any]:
    checks = [method.checks[start : start + LINE] for start in range(0, len(method.checks), LINE)]
    return {
        "method": method,
        "roles": [f"roles.{role.key}" for role in method.standards if not role.per_point],
        "values": [f"values.{name}" for value in method.values for name in value.cells],
        "formulas": [
            (heading(value.label.message, {value.unit}), f"values.{value.key}")
            for value in method.values
            if value.kind == "formula"
        ],
        "checks": [
            Table(
                head=[[Box(check.label.message) for check in line]],
                blocks=[[[Box(cell=f"checks.{c.key}.verdict", extras=(f"checks.{c.key}.remark",)) for c in line]]],
            )
            for line in checks
        ],
        "all_normal": Action(Message("Mark the rest normal"), "checks_normal"),
        "tables": [
            {
                "grid": grid(method, table, sheet.tables[table.key], entry=True),
                "add": Action(Message("Add a point"), "add_point", table.key),
            }
            for table in method.tables
        ],
    }


def _lines(column: Column) -> list[list[str]]:
    width = min(column.count, LINE)
    return [column.cells[start : start + width] for start in range(0, len(column.cells), width)]


def grid(method: Method, table: PointTable, points: list[Point], *, entry: bool = False) -> Table:
    # While units can still be changed, the headings must not claim one.
    units = set(table.units) if entry or not points else {unit_of(table, point) for point in points}
    head = [Box(heading(table.nominal.message, units))]
    if len(units) > 1:
        head.append(Box(Message("Unit")))
    head += [Box(role.label.message) for role in roles_at_points(method, table)]
    for column in table.columns:
        own = {column_unit(column.unit, unit) for unit in units}
        width = len(_lines(column)[0]) + column.strokes if column.is_series else 1
        head.append(Box(heading(column.label.message, own), columns=width))
        if column.is_series:
            head.append(Box(heading(Message("Mean"), own)))
    results = {result_unit(table.budget, unit) for unit in units}
    head.append(Box(heading(table.result.message, results)))
    head.append(Box(heading(Message("<i>U</i>"), set(map(difference_unit, results)))))
    if table.mpe:
        head.append(Box(heading(Message("MPE"), set(map(difference_unit, results)))))
    order = _reading_order(table, points)
    blocks = [_block(method, table, point, order, with_unit=len(units) > 1) for point in points]
    return Table(head=[head], blocks=blocks, title=table.label.message)


def _reading_order(table: PointTable, points: list[Point]) -> dict[str, str]:
    """Repeated readings are taken point by point. Strokes go up through all the points, and down again."""
    paths = [f"{path_of(table, point)}.cells" for point in points]
    columns = [column for column in table.columns if column.kind == "readings"]
    steps = dict(pairwise(f"{p}.{name}" for p in paths for each in columns if not each.strokes for name in each.cells))
    order = []
    for index in range(LINE):
        strokes = [column for column in columns if column.strokes and index < column.count]
        order += [f"{path}.{column.cells[index]}" for path in paths for column in strokes]
        order += [f"{path}.{column.cells[column.count + index]}" for path in reversed(paths) for column in strokes]
    return steps | dict(pairwise(order))


def _block(method: Method, table: PointTable, point: Point, order: dict[str, str], *, with_unit: bool) -> Rows:
    path = path_of(table, point)
    height = max((len(_lines(column)) for column in table.columns if column.is_series), default=1)
    rows: list[list[Box]] = [[] for _ in range(height)]
    remove = Action(Message("Remove this point"), "remove_point", f"{table.key}.{point.id}", removes=True)
    rows[0].append(Box(cell=f"{path}.nominal", rows=height, heading=True, extras=(remove,)))
    if with_unit:
        rows[0].append(Box(cell=f"{path}.unit", rows=height))
    rows[0] += [Box(cell=f"{path}.roles.{role.key}", rows=height) for role in roles_at_points(method, table)]
    for column in table.columns:
        key = f"{path}.cells.{column.key}"
        if column.kind == "formula":
            rows[0].append(Box(output=key, rows=height))
        elif not column.is_series:
            rows[0].append(Box(cell=key, rows=height, next=order.get(key, "")))
        else:
            lines = _lines(column)
            for index, line in enumerate(lines):
                span = height - index if index == len(lines) - 1 else 1
                if column.strokes:
                    rows[index].append(Box(STROKES[index], rows=span, heading=True))
                cells = [f"{path}.cells.{name}" for name in line]
                rows[index] += [Box(cell=cell, rows=span, next=order.get(cell, "")) for cell in cells]
                rows[index] += [Box(rows=span)] * (len(lines[0]) - len(line))
            rows[0].append(Box(output=f"{key}_mean", rows=height))
    rows[0] += [Box(output=f"{path}.y", rows=height), Box(budget=path, rows=height)]
    if table.mpe:
        rows[0].append(Box(output=f"{path}.mpe", rows=height))
    return rows
