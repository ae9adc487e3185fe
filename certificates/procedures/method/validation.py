"""Why a method cannot be published: names that lead nowhere, dimensions that do not match, parts that are missing."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal

from budgets.engine import BudgetError, Problem
from budgets.engine.document import read_budget
from budgets.engine.errors import refusal
from budgets.engine.units import conversion_factor, parse_unit
from certificates.procedures.method import names
from certificates.procedures.method.definition import (
    LINE,
    POINT_UNIT,
    RESULT_COLUMNS,
    Check,
    Column,
    Label,
    Method,
    PointTable,
    Role,
)
from certificates.procedures.method.figures import (
    Figure,
    calculate,
    column_unit,
    fill_budget,
    names_in,
    result_unit,
)
from lims.core import numbers
from lims.core.messages import Message, excerpt
from lims.quantities.functions import ALTERNATING, FUNCTIONS
from lims.quantities.units import convertible, same_scale

REQUIRED = Message("This value is required.")


def problems_of(method: Method) -> list[Problem]:
    """Each problem with its path, such as ``tables[0].budget.inputs[1].value``. A method with none can be run."""
    review = _Review(method)
    review.parts()
    # Expressions are checked against keys and units, so those come first.
    if method.tables and not any(path.endswith((".key", ".unit", ".units")) for path, _ in review.found):
        review.expressions()
    return list(dict.fromkeys(review.found))


class _Review:
    def __init__(self, method: Method) -> None:
        self.method = method
        self.found: list[Problem] = []

    def note(self, path: str, message: Message) -> None:
        self.found.append(Problem(path, message))

    @contextmanager
    def at(self, path: str) -> Iterator[None]:
        try:
            yield
        except BudgetError as error:
            self.found += [Problem(f"{path}.{inner}" if inner else path, why) for inner, why in error.errors]

    def parts(self) -> None:
        method = self.method
        self.label("name", method.name)
        self.label("title", method.title)
        if not method.code:
            self.note("code", REQUIRED)
        self.ambient()
        with self.at("sample.unit"):
            parse_unit(method.sample.unit)
        if not method.standards:
            self.note("standards", Message("Name at least one standard, so that results are traceable."))
        if not method.tables:
            self.note("tables", Message("Add at least one table of points."))
        for section in ("checks", "standards", "tables"):
            self.keys(section, getattr(method, section))
        for index, role in enumerate(method.standards):
            for key in role.tables:
                if method.table(key) is None:
                    self.note(f"standards[{index}].tables", Message("There is no table “%(name)s”.", name=key))
        taken = {*names.RESERVED, *(name.name for role in method.standards for name in names.of_role(role, ""))}
        taken |= {name.name for role in method.standards for name in names.of_range(role, "")}
        self.columns("values", method.values, taken)
        for index, table in enumerate(method.tables):
            self.table(f"tables[{index}]", table, set(taken))

    def label(self, path: str, label: Label) -> None:
        if not label.zh:
            self.note(f"{path}.zh", REQUIRED)

    def ambient(self) -> None:
        for quantity in names.AMBIENT:
            texts = {key: getattr(self.method.ambient, key) for key in (f"{quantity}_low", f"{quantity}_high")}
            for key, text in texts.items():
                if text and numbers.parse(text) is None:
                    self.note(f"ambient.{key}", Message("“%(text)s” is not a number.", text=text))
            low, high = map(numbers.parse, texts.values())
            if low is not None and high is not None and low > high:
                self.note(f"ambient.{quantity}_high", Message("This must not be less than %(limit)s.", limit=low))

    def keys(self, path: str, rows: Sequence[Check | Role | PointTable | Column]) -> None:
        for index, row in enumerate(rows):
            self.label(f"{path}[{index}].label", row.label)
            if row.key == "id" or row.key in [other.key for other in rows[:index]]:
                self.note(f"{path}[{index}].key", _taken(row.key))

    def columns(self, section: str, columns: Sequence[Column], taken: set[str]) -> None:
        self.keys(section, columns)
        for index, column in enumerate(columns):
            path, own = f"{section}[{index}]", {column.key, *column.figures}
            if clash := own & taken:
                self.note(f"{path}.key", _taken(min(clash)))
            taken |= own
            with self.at(f"{path}.unit"):
                if section == "values" and POINT_UNIT in column.unit:
                    raise refusal(Message("A value that is entered once needs a fixed unit."))
                parse_unit(column.unit.replace(POINT_UNIT, "m"))
            if column.kind == "formula" and not column.expression:
                self.note(f"{path}.expression", REQUIRED)
            if column.kind in ("readings", "text") and column.expression:
                self.note(f"{path}.expression", Message("Readings and texts have no default."))
            if column.kind != "readings" and (column.count > 1 or column.strokes):
                self.note(f"{path}.kind", Message("Only readings are repeated or taken in strokes."))
            if column.strokes and column.count > LINE:
                self.note(f"{path}.count", Message("This must not be more than %(limit)s.", limit=LINE))
            if column.least > (most := 0 if column.strokes else column.count):
                self.note(f"{path}.least", Message("This must not be more than %(limit)s.", limit=most))

    def table(self, path: str, table: PointTable, taken: set[str]) -> None:
        self.label(f"{path}.nominal", table.nominal)
        self.label(f"{path}.result", table.result)
        with self.at(f"{path}.units"):
            for unit in table.units:
                parse_unit(unit)
                conversion_factor(unit, table.units[0])
                if not same_scale(unit, table.units[0]):
                    raise refusal(Message("One table cannot have points on two temperature scales."))
        if table.function:
            self.function(f"{path}.function", table)
        if self.method.standards and not self.method.roles_of(table):
            self.note(path, Message("Name at least one standard, so that results are traceable."))
        self.columns(f"{path}.columns", table.columns, taken)
        own = [column.key for column in table.columns]
        for key in table.printed:
            if key not in (*own, *RESULT_COLUMNS):
                self.note(f"{path}.printed", _no_column(key))
        if not {"nominal", "result"} <= set(table.printed) or {"U", "U_rel"}.isdisjoint(table.printed):
            self.note(f"{path}.printed", Message("A certificate prints at least the point, the result and its U."))
        if "U_rel" in table.printed and table.budget and not table.budget.get("relative_to"):
            self.note(f"{path}.printed", Message("For a relative uncertainty, the budget must say relative to what."))
        for index, sample in enumerate(table.samples):
            for key in sample.keys() - {*own, "nominal", "unit"}:
                self.note(f"{path}.samples[{index}]", _no_column(key))

    def function(self, path: str, table: PointTable) -> None:
        with self.at(path):
            conversion_factor(table.units[0], FUNCTIONS[table.function].units[0])
        frequencies = [each for each in table.columns if (each.key, each.kind) == (names.FREQUENCY, "condition")]
        if table.function in ALTERNATING and not any(convertible(each.unit, "Hz") for each in frequencies):
            self.note(path, Message("An AC table needs a condition with the key frequency, in Hz or kHz."))

    def expressions(self) -> None:
        method = self.method
        known = _stand_ins(names.of_record(method.sample.unit or method.tables[0].units[0]))
        self.formulas("values", method.values, known, "")
        for index, table in enumerate(method.tables):
            for unit in table.units:
                with self.at(f"tables[{index}].units"):
                    self.point(f"tables[{index}]", table, unit)

    def formulas(
        self,
        section: str,
        columns: Sequence[Column],
        known: dict[str, Figure],
        unit: str,
        of_ranges: Iterable[names.Name] = (),
    ) -> None:
        """A column sees those before it, so that none can depend on itself."""
        defaults = _stand_ins(of_ranges)
        for index, column in enumerate(columns):
            with self.at(f"{section}[{index}].expression"):
                _compile(
                    column.expression,
                    known | (defaults if column.kind == "number" else {}),
                    column_unit(column.unit, unit),
                )
            known |= _stand_ins(names.of_column(column, unit))

    def point(self, path: str, table: PointTable, unit: str) -> None:
        for index, expression in enumerate(table.points):
            with self.at(f"{path}.points[{index}]"):
                _compile(expression, dict.fromkeys(names.INSTRUMENT, Figure(Decimal(1), unit)), unit)
        everything = _stand_ins(names.available(self.method, table, unit).values())
        own = {name.name for column in table.columns for name in names.of_column(column, unit)}
        known = {name: figure for name, figure in everything.items() if name not in own}
        roles = self.method.roles_of(table) if table.function else []
        of_ranges = [name for role in roles for name in names.of_range(role, unit)]
        self.formulas(f"{path}.columns", table.columns, known, unit, of_ranges)
        with self.at(f"{path}.budget"):
            if not table.budget:
                raise refusal(Message("Write this table's budget."))
            if table.budget.get("monte_carlo") is not None:
                raise refusal(Message("A method's budget is evaluated without Monte Carlo."), "monte_carlo")
            read_budget(fill_budget(table.budget, everything | _typical(self.method, table, everything), unit))
            with self.at(f"{path}.mpe"):
                _compile(table.mpe, everything, result_unit(table.budget, unit))


def _taken(name: str) -> Message:
    return Message("The name “%(name)s” is taken. Choose another key.", name=name)


def _no_column(name: str) -> Message:
    return Message("The table has no column “%(name)s”.", name=name)


def _compile(expression: str, known: Mapping[str, Figure], unit: str) -> None:
    for name in names_in(expression):
        if name not in known:
            raise refusal(Message("No column or value before this one is named “%(name)s”.", name=excerpt(name)))
    if expression:
        calculate(expression, known, unit, run=False)


def _stand_ins(described: Iterable[names.Name]) -> dict[str, Figure]:
    """Arbitrary figures in the right units. They all differ, so that no difference of two is zero."""
    figures = {}
    for index, (name, unit, _, count) in enumerate(described):
        number = Decimal(2 + index)
        figures[name] = Figure(tuple(number + step for step in range(count)) if count else number, unit)
    return figures


def _typical(method: Method, table: PointTable, figures: Mapping[str, Figure]) -> dict[str, Figure]:
    """Defaults and samples, for the figures that cannot be arbitrary: a probability, say."""
    texts = {column.key: column.expression for column in (*method.values, *table.columns)}
    texts |= {**method.sample.values, **(table.samples[0] if table.samples else {})}
    typed = {name: numbers.parse(text) for name, text in texts.items() if name in figures}
    return {
        name: Figure(number, figures[name].unit)
        for name, number in typed.items()
        if number and isinstance(figures[name].value, Decimal)
    }
