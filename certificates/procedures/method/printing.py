"""The tables of a method's certificate and raw record."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from budgets import engine
from certificates.procedures.base import Calibration
from certificates.procedures.method.definition import Method, PointTable
from certificates.procedures.method.figures import column_unit
from certificates.procedures.method.grids import grids, heading
from certificates.procedures.method.sheet import MethodSheet, path_of
from certificates.procedures.outcomes import Result
from certificates.procedures.result_statements import coverage_statement, difference_unit
from certificates.procedures.tables import Box, Table
from lims.core import numbers
from lims.core.messages import Message
from lims.core.numbers import fixed

WIDTHS = {"U": 1.45, "U_rel": 1.6, "k": 0.8}


def record_context(method: Method, calibration: Calibration[MethodSheet]) -> dict[str, Any]:
    sheet = calibration.sheet
    reported = {f"{result.key}.y": result.reported.y for result in calibration.results}

    def final(box: Box) -> Box:
        return replace(box, output="", text=reported[box.output], figure=True) if box.output in reported else box

    readings = [
        replace(grid, blocks=[[[final(box) for box in row] for row in block] for block in grid.blocks])
        for table in method.tables
        if sheet.tables[table.key]
        for grid in grids(method, table, sheet.tables[table.key])
    ]
    factors = list(dict.fromkeys(result.reported.k for result in calibration.results))
    setup: list[str | tuple[Message, str]] = [
        f"roles.{role.key}"
        for role in method.standards
        if not role.per_point and (sheet.roles[role.key] or f"roles.{role.key}" in calibration.outputs)
    ]
    for value in method.values:
        path = f"values.{value.key}"
        if value.kind == "formula" and path in calibration.outputs:
            setup.append((value.label.message, f"{numbers.typeset(calibration.outputs[path])} {value.unit}"))
        setup += [f"values.{name}" for name in value.cells if sheet.values[name].strip() or path in calibration.outputs]
    return _shared(method, calibration, sheet) | {"setup": setup, "readings": readings, "factors": factors}


def certificate_context(method: Method, calibration: Calibration[MethodSheet]) -> dict[str, Any]:
    sheet = calibration.sheet
    results = {result.key: result for result in calibration.results}
    tables = []
    for table in method.tables:
        by_unit: dict[str, list[Result]] = {}
        for point in sheet.tables[table.key]:
            if result := results.get(path_of(table, point)):
                by_unit.setdefault(result.nominal_unit, []).append(result)
        tables += [_results(table, rows, calibration.outputs) for rows in by_unit.values()]
    stated = [value for value in method.values if value.kind in ("condition", "text")]
    return _shared(method, calibration, sheet) | {
        "tables": tables,
        "conditions": [(value.label.message, f"values.{value.key}") for value in stated],
    }


def _shared(method: Method, calibration: Calibration[MethodSheet], sheet: MethodSheet) -> dict[str, Any]:
    return {"method": method, "checks": _checks(method, sheet), "coverage": coverage_statement(calibration.results)}


def _results(table: PointTable, results: list[Result], outputs: Mapping[str, str]) -> Table:
    """Points of one unit. Where k varies or is not 2, it has a column whether or not the method asks for one."""
    keys = list(table.printed)
    if "k" not in keys and any(result.reported.k != "2" for result in results):
        keys.append("k")
    if any(result.reported.U_rel is None for result in results) and "U" not in keys:
        keys.insert(keys.index("U_rel"), "U")
    columns = [list(_column(table, key, results, outputs, with_k="k" not in keys)) for key in keys]
    head, *rows = zip(*columns, strict=True)
    widths = WIDTHS | {column.key: 1.3 for column in table.columns if column.kind == "text"}
    return Table([head], [[row] for row in rows], table.label.message, [widths.get(key, 1) for key in keys])


def _column(
    table: PointTable, key: str, results: list[Result], outputs: Mapping[str, str], *, with_k: bool
) -> Iterator[Box]:
    """The heading, then a box for each result."""
    unit, point_unit = results[0].unit, results[0].nominal_unit
    column = next((column for column in table.columns if column.key == key), None)
    if column:
        title = heading(column.label.message, {column_unit(column.unit, point_unit)})
    elif key in ("nominal", "result"):
        title = heading(getattr(table, key).message, {point_unit if key == "nominal" else unit})
    elif key in ("U", "U_rel"):
        title = heading(Message("Expanded uncertainty <i>U</i>"), {difference_unit(unit)})
        if key == "U_rel":
            of_range = engine.placeholders({"model": table.budget["relative_to"]}) & {"span", "range_high"}
            title = heading(
                Message("Relative expanded uncertainty <i>U</i><sub>rel</sub>"), {"%FS" if of_range else "%"}
            )
        title = Message("%(label)s (<i>k</i>%(value)s)", label=title, value="\xa0=\xa02") if with_k else title
    else:
        title = Message("Coverage factor <i>k</i>") if key == "k" else heading(Message("MPE"), {difference_unit(unit)})
    yield Box(title)
    for result in results:
        cell, reported = f"{result.key}.cells.{key}", result.reported
        if column and (column.is_series or column.kind == "formula"):
            worked = f"{cell}_mean" if column.is_series else cell
            # Beside the result and in its unit, a worked figure ends at the same digit.
            if column_unit(column.unit, point_unit) == unit and (value := outputs.get(f"{worked}.exact")):
                yield Box(fixed(Decimal(value), numbers.decimals(Decimal(reported.y))), figure=True)
            else:
                yield Box(output=worked)
        elif column:
            yield Box(cell=cell)
        elif key == "U":
            yield Box(budget=result.key)
        elif key == "mpe":
            yield Box(output=f"{result.key}.mpe")
        else:
            relative = f"{Decimal(reported.U_rel).scaleb(2):f}" if reported.U_rel else "—"
            yield Box(
                {"nominal": result.nominal, "result": reported.y, "k": reported.k, "U_rel": relative}[key], figure=True
            )


def _checks(method: Method, sheet: MethodSheet) -> Table | None:
    remarks = any(check.remark.strip() for check in sheet.checks.values())
    head = [Message("Item checked"), Message("Result of the check"), *[Message("Remark")] * remarks]
    rows = [
        [Box(check.label.message), *(Box(cell=f"checks.{check.key}.{end}") for end in ("verdict", "remark"))]
        for check in method.checks
    ]
    return Table([[Box(title) for title in head]], [[row[: len(head)]] for row in rows]) if rows else None
