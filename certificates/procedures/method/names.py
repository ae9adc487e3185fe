"""The names that a method's expressions and budgets may use, with their units and meanings."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from budgets import engine
from certificates.procedures.method.definition import RESULT_COLUMNS, Column, Method, PointTable, Role
from certificates.procedures.method.figures import column_unit, names_in
from lims.core.messages import Message

INSTRUMENT = {
    "range_low": Message("Lower limit of the instrument's range"),
    "range_high": Message("Upper limit of the instrument's range"),
    "span": Message("Span of the instrument's range"),
    "resolution": Message("Instrument's resolution or division"),
}
AMBIENT = {"temperature": ("℃", Message("Ambient temperature")), "humidity": ("%", Message("Relative humidity"))}
OF_STANDARDS = {
    "U": Message("Expanded uncertainty in the certificate"),
    "k": Message("Coverage factor in the certificate"),
    "correction": Message("Correction at the point"),
    "mpe": Message("Maximum permissible error"),
    "division": Message("Scale division"),
    "uniformity": Message("Uniformity"),
    "fluctuation": Message("Fluctuation"),
}
# Of the range in use. Only a number's default can name them, so that it is asked for where the register has none.
OF_RANGES = ("of_reading", "fixed", "confidence", "traceability")
# The condition by which an AC range's band is chosen.
FREQUENCY = "frequency"
# The register keeps these in ℃, whatever the standard's unit.
IN_CELSIUS = ("division", "uniformity", "fluctuation")
OF_READINGS = {
    "mean": Message("Mean"),
    "range": Message("Largest less smallest reading"),
    "n": Message("Number of readings"),
    "up": Message("Mean of the rising stroke"),
    "down": Message("Mean of the falling stroke"),
}
RESERVED = frozenset({*INSTRUMENT, *AMBIENT, *RESULT_COLUMNS, "model_mpe", "unit", "id", "pi"})


class Name(NamedTuple):
    name: str
    unit: str
    meaning: Message
    # How many readings, if it is a series.
    readings: int = 0


def pair(first: Message | str, second: Message | str) -> Message:
    return Message("%(first)s, %(second)s", first=first, second=second)


def of_record(unit: str) -> Iterator[Name]:
    yield from (Name(name, unit, meaning) for name, meaning in INSTRUMENT.items())
    yield from (Name(name, *described) for name, described in AMBIENT.items())


def of_point(table: PointTable, unit: str) -> Iterator[Name]:
    yield Name("nominal", unit, table.nominal.message)
    yield Name("model_mpe", unit, Message("MPE of the instrument's model at the point"))


def of_role(role: Role, unit: str) -> Iterator[Name]:
    for end, meaning in OF_STANDARDS.items():
        own = "" if end == "k" else "℃" if end in IN_CELSIUS else unit
        yield Name(f"{role.key}_{end}", own, pair(role.label.message, meaning))


def of_range(role: Role, unit: str) -> Iterator[Name]:
    for end in OF_RANGES:
        yield Name(f"{role.key}_{end}", unit if end in ("fixed", "traceability") else "", role.label.message)


def of_column(column: Column, unit: str) -> Iterator[Name]:
    own, label = column_unit(column.unit, unit), column.label.message
    if column.is_series:
        yield Name(column.key, own, label, len(column.cells))
        for name in column.figures:
            end = name.rpartition("_")[2]
            yield Name(name, "" if end == "n" else own, pair(label, OF_READINGS[end]))
    else:
        yield from (Name(name, own, label) for name in column.figures)


def available(method: Method, table: PointTable, unit: str) -> dict[str, Name]:
    """All that a table's budget and MPE may name, for a point in `unit`."""
    names = [*of_point(table, unit)]
    names += [name for column in (*table.columns, *method.values) for name in of_column(column, unit)]
    names += [*of_record(unit), *(name for role in method.roles_of(table) for name in of_role(role, unit))]
    return {name.name: name for name in names}


def needed(method: Method, table: PointTable) -> set[str]:
    """The names that a table's budget, columns and MPE rest on, through the record's values too."""
    found = engine.placeholders(table.budget) | _named([table.mpe, *(column.expression for column in table.columns)])
    for value in reversed(method.values):
        if gives(value, found):
            found |= _named([value.expression])
    return found - {"unit"}


def gives(column: Column, names: set[str]) -> bool:
    return not names.isdisjoint([column.key, *column.figures])


def _named(expressions: Iterable[str]) -> set[str]:
    return {name for expression in expressions for name in names_in(expression)}
