"""A table of points as a grid: the same for the entry page and for the printed raw record."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from certificates.procedures.method.definition import LINE, Column, Method, PointTable
from certificates.procedures.method.figures import column_unit, result_unit
from certificates.procedures.method.sheet import STROKES, MethodSheet, Point, path_of, roles_at_points, unit_of
from certificates.procedures.result_statements import difference_unit
from certificates.procedures.tables import Action, Box, Rows, Table
from lims.core.messages import Message

# Cells side by side in one grid, besides the point and its results.
WIDEST = 7


def heading(label: Message, units: set[str]) -> Message:
    """The label, with the unit if all points share one."""
    if len(units) != 1 or not (unit := min(units)):
        return label
    return Message("%(label)s/%(unit)s", label=label, unit=f"({unit})" if "/" in unit or "·" in unit else unit)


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
                "table": table,
                "grids": grids(method, table, sheet.tables[table.key], entry=True) if sheet.tables[table.key] else [],
                "add": Action(Message("Add a point"), "add_point", table.key),
            }
            for table in method.tables
        ],
    }


def _lines(column: Column) -> list[list[str]]:
    width = min(column.count, LINE)
    return [column.cells[start : start + width] for start in range(0, len(column.cells), width)]


def grids(method: Method, table: PointTable, points: list[Point], *, entry: bool = False) -> list[Table]:
    """One grid, or several under one another where the columns would not fit a page."""
    # While units can still be changed, the headings must not claim one.
    units = set(table.units) if entry or not points else {unit_of(table, point) for point in points}
    parts, order = _parts(table.columns), _reading_order(table, points)
    found = []
    for part in parts:
        first, last = part is parts[0], part is parts[-1]
        head = [Box(heading(table.nominal.message, units) if first else table.nominal.message)]
        head += [Box(Message("Unit"))] * (first and len(units) > 1)
        head += [Box(role.label.message) for role in roles_at_points(method, table) if first]
        for column in part:
            own = {column_unit(column.unit, unit) for unit in units}
            head.append(Box(heading(column.label.message, own), columns=_width(column) - column.is_series))
            head += [Box(heading(Message("Mean"), own))] * column.is_series
        if last:
            results = {result_unit(table.budget, unit) for unit in units}
            differences = set(map(difference_unit, results))
            head += [Box(heading(table.result.message, results)), Box(heading(Message("<i>U</i>"), differences))]
            head += [Box(heading(Message("MPE"), differences))] * bool(table.mpe)
        blocks = []
        for point in points:
            lead = _lead(method, table, point, with_unit=len(units) > 1) if first else None
            blocks.append(_block(table, path_of(table, point), part, order, lead, with_results=last))
        widths = [1.0 if box.columns > 1 else 1.12 for box in head for _ in range(box.columns)]
        found.append(Table([head], blocks, table.label.message if first else "", widths))
    return found


def _width(column: Column) -> int:
    """With its stroke's name and its mean."""
    return len(_lines(column)[0]) + column.strokes + 1 if column.is_series else 1


def _parts(columns: Sequence[Column]) -> list[list[Column]]:
    parts: list[list[Column]] = [[]]
    for column in columns:
        if sum(map(_width, [*parts[-1], column])) > WIDEST:
            parts.append([])
        parts[-1].append(column)
    return parts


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


def _lead(method: Method, table: PointTable, point: Point, *, with_unit: bool) -> list[Box]:
    path = path_of(table, point)
    remove = Action(Message("Remove this point"), "remove_point", f"{table.key}.{point.id}", removes=True)
    boxes = [Box(cell=f"{path}.nominal", heading=True, extras=(remove,)), *[Box(cell=f"{path}.unit")] * with_unit]
    return boxes + [Box(cell=f"{path}.roles.{role.key}") for role in roles_at_points(method, table)]


def _block(
    table: PointTable,
    path: str,
    columns: list[Column],
    order: dict[str, str],
    lead: list[Box] | None,
    *,
    with_results: bool,
) -> Rows:
    height = max((len(_lines(column)) for column in columns if column.is_series), default=1)
    rows: list[list[Box]] = [[] for _ in range(height)]
    rows[0] += [replace(box, rows=height) for box in lead or [Box(output=f"{path}.point", heading=True)]]
    for column in columns:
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
    if with_results:
        rows[0] += [Box(output=f"{path}.y", rows=height), Box(budget=path, rows=height)]
        rows[0] += [Box(output=f"{path}.mpe", rows=height)] * bool(table.mpe)
    return rows
