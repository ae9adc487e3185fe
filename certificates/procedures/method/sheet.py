"""The shape of a method's record, and its cells."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from certificates.procedures.bench import Bench
from certificates.procedures.cells import Cell, check_cells, reading_cell
from certificates.procedures.method.definition import MAX_POINTS, Column, Method, PointTable, Role
from certificates.procedures.method.figures import column_unit
from certificates.procedures.method.names import pair
from certificates.procedures.sheet import DISTINCT, Key, Part, Row, Sheet, Text
from lims.core.messages import Message

VERDICTS = {"normal": Message("Normal"), "abnormal": Message("Abnormal"), "na": Message("Not applicable")}
STROKES = (Message("Rising"), Message("Falling"))


class Point(Row):
    nominal: Text = ""
    unit: Text = ""
    # By the names in `Column.cells`.
    cells: dict[Key, Text] = {}
    # Standards that are chosen at each point, by role.
    roles: dict[Key, Text] = {}


class Verdict(Part):
    verdict: Text = ""
    remark: Text = ""


class MethodSheet(Sheet):
    checks: dict[Key, Verdict] = {}
    roles: dict[Key, Text] = {}
    values: dict[Key, Text] = {}
    tables: dict[Key, Annotated[list[Point], Field(max_length=MAX_POINTS), DISTINCT]] = {}


def sheet_type_of(method: Method) -> type[MethodSheet]:
    """The sheet that has every cell of this method, and no others."""

    class FittedSheet(MethodSheet):
        @model_validator(mode="after")
        def fit(self) -> Self:
            _only(self.checks, [check.key for check in method.checks])
            _only(self.tables, [table.key for table in method.tables])
            self.checks = {check.key: self.checks.get(check.key, Verdict()) for check in method.checks}
            self.tables = {table.key: self.tables.get(table.key, []) for table in method.tables}
            self.roles = _complete(self.roles, [role.key for role in method.standards if not role.per_point])
            self.values = _complete(self.values, [name for value in method.values for name in value.cells])
            for table, point, _ in points_of(method, self):
                point.cells = _complete(point.cells, [name for column in table.columns for name in column.cells])
                point.roles = _complete(point.roles, [role.key for role in roles_at_points(method, table)])
                if len(table.units) == 1:
                    if point.unit not in ("", table.units[0]):
                        raise ValueError(f"the unit of table {table.key} is {table.units[0]}")
                    point.unit = table.units[0]
            return self

    return FittedSheet


def _only(given: dict, keys: list[str]) -> None:
    if unknown := given.keys() - set(keys):
        raise ValueError(f"not in the method: {', '.join(sorted(unknown))}")


def _complete(given: dict[str, str], keys: list[str]) -> dict[str, str]:
    _only(given, keys)
    return {key: given.get(key, "") for key in keys}


def points_of(method: Method, sheet: MethodSheet) -> Iterator[tuple[PointTable, Point, str]]:
    """Every point of every table, with its path."""
    for table in method.tables:
        for point in sheet.tables.get(table.key, []):
            yield table, point, path_of(table, point)


def path_of(table: PointTable, point: Point) -> str:
    return f"tables.{table.key}.{point.id}"


def roles_at_points(method: Method, table: PointTable) -> list[Role]:
    return [role for role in method.roles_of(table) if role.per_point]


def unit_of(table: PointTable, point: Point) -> str:
    return point.unit if point.unit in table.units else table.units[0]


def point_label(sheet: MethodSheet, table: PointTable, point: Point) -> Message:
    number = next(index for index, each in enumerate(sheet.tables[table.key], start=1) if each is point)
    return Message("%(table)s, point %(number)s", table=table.label.message, number=number)


def method_cells(method: Method, sheet: MethodSheet, bench: Bench) -> dict[str, Cell]:
    cells: dict[str, Cell] = {}
    for check in method.checks:
        label = check.label.message
        cells |= check_cells(check.key, verdict=label, remark=pair(label, Message("Remark")), choices=VERDICTS)
    for role in method.standards:
        if not role.per_point:
            cells[f"roles.{role.key}"] = _role_cell(role, role.label.message, bench)
    for value in method.values:
        cells |= _column_cells(value, "values", value.label.message, value.unit)
    for table, point, path in points_of(method, sheet):
        at, unit = point_label(sheet, table, point), unit_of(table, point)
        cells[f"{path}.nominal"] = Cell(pair(at, table.nominal.message), unit=unit)
        if len(table.units) > 1:
            choices = {each: each for each in table.units}
            cells[f"{path}.unit"] = Cell(pair(at, Message("Unit")), "choice", choices=choices)
        for role in roles_at_points(method, table):
            cells[f"{path}.roles.{role.key}"] = _role_cell(role, pair(at, role.label.message), bench)
        for column in table.columns:
            label = pair(at, column.label.message)
            cells |= _column_cells(column, f"{path}.cells", label, column_unit(column.unit, unit), point=path)
    return cells


def _role_cell(role: Role, label: Message, bench: Bench) -> Cell:
    choices = {str(each.id): each.number if role.per_point else each.label for each in bench.of_kind(role.kind)}
    return Cell(label, "choice", choices=choices)


def _column_cells(column: Column, path: str, label: Message, unit: str, *, point: str = "") -> dict[str, Cell]:
    cells = {}
    for index, name in enumerate(column.cells):
        own = pair(label, STROKES[index // column.count]) if column.strokes else label
        if column.kind == "readings" and column.count > 1:
            own = Message("%(what)s, reading %(number)s", what=own, number=index % column.count + 1)
        if column.kind == "readings":
            cells[f"{path}.{name}"] = reading_cell(own, point=point, series=column.key, unit=unit)
        else:
            cells[f"{path}.{name}"] = Cell(own, "text" if column.kind == "text" else "number", unit)
    return cells
