"""Reading the cells of a point, or a record's own values, into figures."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from statistics import mean

from budgets.engine import BudgetError
from certificates.procedures.calculation import Working
from certificates.procedures.method import names
from certificates.procedures.method.definition import Column
from certificates.procedures.method.figures import Figure, calculate, column_unit, names_in, tidy
from lims.core import numbers
from lims.core.messages import Message
from lims.core.numbers import exact

# A name is absent while a cell that it rests on is empty or wrong. The working then has a finding that says so.
Figures = dict[str, Figure]


def read_columns(
    working: Working,
    columns: Sequence[Column],
    path: str,
    figures: Figures,
    unit: str,
    *,
    part: Message | None = None,
    spare: Collection[str] = (),
) -> None:
    """Add the columns' figures to `figures`. Those that are `spare` serve no table in use, and may stay empty."""
    for column in columns:
        own, cell = column_unit(column.unit, unit), f"{path}.{column.key}"
        typed = any(working.text(f"{path}.{name}", required=False) for name in column.cells)
        if not typed and column.key in spare:
            continue
        if column.kind == "text":
            working.text(cell, required=not column.optional, part=part)
        elif not typed and column.expression:
            figures |= _worked(working, column, cell, figures, own, part)
        elif not typed and column.optional:
            figures |= {name.name: Figure(None, name.unit) for name in names.of_column(column, unit)}
        elif column.is_series:
            figures |= _series(working, column, path, own, part or column.label.message)
        elif (value := working.number(cell, part=part)) is not None:
            figures[column.key] = Figure(value, own)


def _worked(working: Working, column: Column, cell: str, figures: Figures, unit: str, part: Message | None) -> Figures:
    """A formula's value, or the default of an empty cell."""
    lacking = set(names_in(column.expression)) - figures.keys()
    if column.kind != "formula" and lacking & names.INSTRUMENT.keys():
        working.text(cell, part=part)
        return {}
    where = names.pair(part, column.label.message) if part else column.label.message
    if (figure := work_out(working, column.expression, figures, unit, where)) is None:
        return {}
    if figure.value is not None:
        working.outputs[cell] = _shown(figure, figures) if column.kind == "formula" else f"{figure.number:f}"
        working.outputs[f"{cell}.exact"] = f"{figure.number:f}"
    elif column.kind != "formula" and not column.optional:
        working.text(cell, part=part)
        return {}
    return {column.key: figure}


def _shown(figure: Figure, figures: Figures) -> str:
    """With the digits that a mean of the readings in its unit has."""
    series = [each.value for each in figures.values() if each.unit == figure.unit and isinstance(each.value, tuple)]
    places = [numbers.decimals(reading) for readings in series for reading in readings]
    return exact(figure.number, max(places)) if places else f"{tidy(float(figure.number), 7):f}"


def work_out(working: Working, expression: str, figures: Figures, unit: str, where: Message) -> Figure | None:
    lacking = set(names_in(expression)) - figures.keys()
    for name in sorted(lacking & names.INSTRUMENT.keys()):
        working.error(Message("The instrument's model lacks this: %(what)s", what=names.INSTRUMENT[name]))
    try:
        return None if lacking else Figure(calculate(expression, figures, unit), unit)
    except BudgetError as error:
        working.error(Message("%(cell)s: %(why)s", cell=where, why=error.errors[0].message))
        return None


def _series(working: Working, column: Column, path: str, unit: str, part: Message) -> Figures:
    cells = [f"{path}.{name}" for name in column.cells]
    least = column.least or len(cells)
    used = [cell for index, cell in enumerate(cells) if index < least or working.text(cell, required=False)]
    readings = [value for cell in used if (value := working.number(cell, part=part)) is not None]
    if len(readings) < len(used):
        return {}
    values = {"mean": mean(readings), "range": max(readings) - min(readings)}
    if column.strokes:
        values |= {"up": mean(readings[: column.count]), "down": mean(readings[column.count :])}
    places = max(map(numbers.decimals, readings))
    working.outputs |= {f"{path}.{column.key}_{end}": exact(value, places) for end, value in values.items()}
    working.outputs[f"{path}.{column.key}_mean.exact"] = f"{values['mean']:f}"
    figures = {f"{column.key}_{end}": Figure(value, unit) for end, value in values.items()}
    return figures | {column.key: Figure(tuple(readings), unit), f"{column.key}_n": Figure(Decimal(len(readings)))}
