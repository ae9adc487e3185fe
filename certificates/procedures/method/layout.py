"""Laying out a new sheet, choosing its standards, and the actions that change its shape."""

from collections.abc import Sequence

from budgets.engine import BudgetError
from certificates.procedures.base import CannotDo
from certificates.procedures.bench import Bench, Standard
from certificates.procedures.method import standards
from certificates.procedures.method.definition import MAX_POINTS, Column, Method, PointTable, Role
from certificates.procedures.method.figures import Figure, calculate, names_in
from certificates.procedures.method.reading import instrument_figures
from certificates.procedures.method.sheet import MethodSheet, Point, points_of, unit_of
from certificates.procedures.sheet import UsedStandard
from lims.core import numbers
from lims.core.messages import Message
from lims.quantities.units import convert_point, convertible, same_scale


def start(method: Method, sheet: MethodSheet, bench: Bench, previous: MethodSheet | None) -> None:
    """Points and settings carry over from the instrument's last record. Nothing observed does."""
    if previous:
        sheet.values = _settings(method.values, previous.values)
        for table, point, _ in points_of(method, previous):
            cells = _settings(table.columns, point.cells)
            sheet.tables[table.key].append(Point(id=point.id, nominal=point.nominal, unit=point.unit, cells=cells))
    fitting = [table for table in method.tables if convertible(bench.instrument.unit, table.units[0])]
    main = (fitting or method.tables)[0]
    unit = bench.instrument.unit
    wished = bench.order.points_in(unit) if main in fitting and _unit(main, bench) == unit else []
    for table in method.tables:
        if table is main and wished:
            nominals = [f"{point:f}" for point in wished]
        elif not previous and (table is main or not table.optional):
            nominals = _suggested(table, bench) or [""]
        else:
            continue
        sheet.tables[table.key] = [
            Point(id=f"p{number}", nominal=nominal, unit=_unit(table, bench))
            for number, nominal in enumerate(nominals[:MAX_POINTS], start=1)
        ]
    for role in method.standards:
        _choose(method, role, sheet, bench.standards, previous.roles.get(role.key, "") if previous else "")


def _settings(columns: Sequence[Column], cells: dict[str, str]) -> dict[str, str]:
    kept = [column for column in columns if column.kind != "readings" and not column.anew]
    return {name: cells[name] for column in kept for name in column.cells}


def _unit(table: PointTable, bench: Bench) -> str:
    return bench.instrument.unit if bench.instrument.unit in table.units else table.units[0]


def _suggested(table: PointTable, bench: Bench) -> list[str]:
    """The method's points that lie in the instrument's range. Plain numbers are in the table's first unit."""
    instrument, figures, found = bench.instrument, instrument_figures(bench.instrument), []
    if not same_scale(instrument.unit, table.units[0]):  # An expression applies no offset.
        figures = {}
    for expression in table.points:
        if not expression or not figures.keys() >= set(names_in(expression)):
            continue
        try:
            unit = _unit(table, bench) if names_in(expression) else table.units[0]
            value = Figure(calculate(expression, figures, unit), unit).number
        except BudgetError:
            continue
        nominal = Figure(convert_point(value, unit, _unit(table, bench)), _unit(table, bench))
        at = standards.point_on(instrument, nominal)
        if at is None or not instrument.limits or instrument.covers(at):
            found.append(f"{nominal.number:f}")
    return list(dict.fromkeys(found))


def _choose(method: Method, role: Role, sheet: MethodSheet, usable: Sequence[Standard], last: str) -> None:
    """List the standard that was used last time, or else those that cover most of the points."""
    nominals = [
        Figure(value, unit_of(table, point))
        for table, point, _ in points_of(method, sheet)
        if role.serves(table) and (value := numbers.parse(point.nominal)) is not None
    ]
    if not any(sheet.tables[table.key] for table in method.tables if role.serves(table)):
        return
    fitting = [each for each in usable if str(each.id) == last] or standards.candidates(
        method, role, usable, listed=False
    )
    if role.per_point:
        covering = [next((each for each in fitting if standards.covers(each, at)), None) for at in nominals]
        chosen = [each for each in covering if each]
    else:
        chosen = sorted(fitting, key=lambda each: -sum(bool(standards.covers(each, at)) for at in nominals))[:1]
        sheet.roles[role.key] = str(chosen[0].id) if chosen else ""
    for standard in chosen:
        if str(standard.id) not in {used.id for used in sheet.standards} and len(sheet.standards) < 30:
            sheet.standards.append(UsedStandard(id=str(standard.id)))


def act(method: Method, sheet: MethodSheet, bench: Bench, name: str, argument: str) -> None:
    key, _, point_id = argument.partition(".")
    table = method.table(key)
    if name == "add_point" and table:
        points = sheet.tables[key]
        if len(points) >= MAX_POINTS:
            raise CannotDo(Message("A table holds at most %(limit)s points.", limit=MAX_POINTS))
        points.append(Point(unit=points[-1].unit if points else _unit(table, bench)))
    elif name == "remove_point" and table:
        sheet.tables[key] = [point for point in sheet.tables[key] if point.id != point_id]
    elif name == "checks_normal":
        for check in sheet.checks.values():
            check.verdict = check.verdict or "normal"
    else:
        raise CannotDo(Message("This record has no such action."))
