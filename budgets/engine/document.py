"""Reading a budget document into a checked `Budget`. docs/budget-format.md describes the format."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from budgets.engine import fits, limits, rounding, syntax
from budgets.engine.components import Source, fixed, read_component
from budgets.engine.correlations import Relations, read_relations
from budgets.engine.coverage import Coverage, read_coverage
from budgets.engine.errors import Place, Problems, refusal
from budgets.engine.fields import Fields
from budgets.engine.model import Model, compile_model
from budgets.engine.units import parse_unit
from lims.core.messages import Message, excerpt

_KEYS = (
    *("format", "title", "description", "measurand", "model", "unit", "inputs", "definitions", "fits"),
    *("correlations", "larger_of", "coverage", "order", "relative_to", "rounding", "monte_carlo"),
)
FORMAT = 1


@dataclass(slots=True)
class Quantity:
    name: str
    unit: str
    description: str
    fields: Fields
    value: float = 0.0


class Simulation(NamedTuple):
    trials: int | None  # None: adaptive
    seed: int
    p: float
    digits: int  # of u that are to be meaningful (JCGM 101 7.9.2)


@dataclass(slots=True)
class Budget:
    title: str
    measurand: str
    unit: str
    model: Model
    inputs: list[Quantity]  # the document's, then each fit's intercept and slope
    sources: list[Source]
    lines: list[fits.Line]
    relations: Relations
    coverage: Coverage
    order: int
    rule: rounding.Rule
    simulation: Simulation | None

    @property
    def values(self) -> list[float]:
        return [quantity.value for quantity in self.inputs]

    @property
    def size(self) -> int:
        """A measure of the work and memory that one point or trial takes."""
        return len(self.inputs) + len(self.sources) + len(self.model.measurand.steps) + 1


def read_budget(document: object) -> Budget:
    """Check a document in two passes, first its names and then what refers to them. Each reports all that it finds."""
    fields = Fields(document)
    fields.allow(_KEYS)
    fields.whole("format", FORMAT, 1, FORMAT)
    inputs, fitted, definitions = _read_names(fields)
    scope = tuple((quantity.name, quantity.unit) for quantity in inputs + fitted)
    measurand, unit = fields.text("measurand", "y", 200), _unit(fields, "unit")

    problems = Problems()
    with problems:
        model = compile_model(scope, definitions, fields.text("model"), unit, measurand, fields.text("relative_to", ""))
    sources: list[Source] = []
    for index, quantity in enumerate(inputs):
        with problems:
            sources += _read_input(quantity, scope, index, room=limits.COMPONENTS - len(sources))
    lines, pairs = [], {}
    for index in range(0, len(fitted), 2):
        with problems:
            lines.append(line := fits.fit_line(fitted[index].fields))
            pairs[len(sources), len(sources) + 1] = line.r
            sources += _parameters(line, fitted[index : index + 2], len(inputs) + index)
    with problems:
        coverage = read_coverage(fields)
        simulation = _read_simulation(fields, coverage)
    with problems:
        order, rule = fields.whole("order", 1, 1, 2), _read_rule(fields)
    problems.raise_any()

    inputs += fitted
    relations = read_relations(fields, sources, _assign_ids(sources, inputs), pairs)
    title = fields.text("title", "")
    return Budget(title, measurand, unit, model, inputs, sources, lines, relations, coverage, order, rule, simulation)


def _unit(fields: Fields, key: str) -> str:
    text = fields.text(key, "", limits.UNIT_LENGTH)
    with Place(fields.at(key)):
        parse_unit(text)
    return text


def _read_names(document: Fields) -> tuple[list[Quantity], list[Quantity], tuple[tuple[str, str], ...]]:
    taken: set[str] = set()

    def name(fields: Fields, key: str) -> str:
        text = syntax.clean(fields.text(key))
        if not syntax.is_name(text):
            message = Message(
                "“%(name)s” cannot be a name. Start with a letter, go on with letters, digits or _, and avoid pi.",
                name=excerpt(text),
            )
            raise fields.error(key, message)
        if text in taken:
            raise fields.error(key, Message("“%(name)s” is used twice.", name=text))
        taken.add(text)
        return text

    problems = Problems()
    inputs, fitted, definitions = [], [], []
    for entry, path in document.entries("inputs", limits.INPUTS):
        with problems:
            fields = Fields(entry, path)
            fields.allow(("name", "value", "unit", "description", "components"))
            inputs.append(Quantity(name(fields, "name"), _unit(fields, "unit"), fields.text("description", ""), fields))
    for entry, path in document.entries("fits", limits.FITS):
        with problems:
            fields = Fields(entry, path)
            fields.allow(fits.KEYS)
            y_unit, source = _unit(fields, "y_unit"), fields.text("source", "")
            slope_unit = fits.slope_unit(_unit(fields, "x_unit"), y_unit)
            with Place(fields.at("x_unit")):
                parse_unit(slope_unit)
            fitted.append(Quantity(name(fields, "intercept"), y_unit, source, fields))
            fitted.append(Quantity(name(fields, "slope"), slope_unit, source, fields))
    for entry, path in document.entries("definitions", limits.DEFINITIONS):
        with problems:
            fields = Fields(entry, path)
            fields.allow(("name", "model", "description"))
            definitions.append((name(fields, "name"), fields.text("model")))
    problems.raise_any()
    return inputs, fitted, tuple(definitions)


def _read_input(quantity: Quantity, scope: tuple[tuple[str, str], ...], index: int, room: int) -> list[Source]:
    """Set an input's value, and give its components."""
    fields, problems, sources = quantity.fields, Problems(), []
    entries = fields.entries("components", limits.COMPONENTS)
    if len(entries) > room:
        message = Message("A budget may have at most %(limit)s components.", limit=limits.COMPONENTS)
        raise fields.error("components", message)
    if "value" in fields:
        with problems:
            quantity.value = fields.number("value")
    for entry, path in entries:
        with problems:
            sources.append(read_component(Fields(entry, path), scope, index))
    problems.raise_any()
    if "value" not in fields:
        series = next((source.series for source in sources if source.series), None)
        if series is None:
            raise fields.error("value", Message("Give a value, or readings to take the mean of."))
        quantity.value = series.mean
    return sources


def _parameters(line: fits.Line, quantities: list[Quantity], first: int) -> list[Source]:
    sources = []
    for index, (value, u) in enumerate([(line.intercept, line.u_intercept), (line.slope, line.u_slope)]):
        quantity = quantities[index]
        quantity.value = value
        source = Source(fixed(u), 1.0, "t", line.dof, id=quantity.name, kind="fit", input=first + index)
        source.description, source.path = quantity.description, quantity.fields.path
        sources.append(source)
    return sources


def _assign_ids(sources: list[Source], inputs: list[Quantity]) -> dict[str, int]:
    """The position of each id. Several components of one input that have none become x#1, x#2 and so on."""
    unnamed = Counter(source.input for source in sources if not source.id)
    seen: Counter[int] = Counter()
    ids: dict[str, int] = {}
    for position, source in enumerate(sources):
        if not source.id:
            seen[source.input] += 1
            source.id = inputs[source.input].name + (f"#{seen[source.input]}" if unnamed[source.input] > 1 else "")
        if ids.setdefault(source.id, position) != position:
            raise refusal(Message("“%(name)s” is used twice.", name=source.id), f"{source.path}.id")
    return ids


def _read_rule(document: Fields) -> rounding.Rule:
    fields = document.section("rounding", ("digits", "mode"))
    return rounding.Rule(fields.choice("digits", rounding.DIGITS, "auto"), fields.choice("mode", rounding.MODES, "up"))


def _read_simulation(document: Fields, coverage: Coverage) -> Simulation | None:
    if "monte_carlo" not in document:
        return None
    fields = document.section("monte_carlo", ("trials", "seed", "p", "digits"))
    adaptive = fields.text("trials", "") == "adaptive"
    trials = None if adaptive else fields.whole("trials", 1_000_000, limits.MIN_TRIALS, limits.TRIALS)
    p = fields.probability("p") if "p" in fields else coverage.p if coverage.p and coverage.p < 1 else 0.95
    if (trials or limits.ADAPTIVE_TRIALS / 100) * min(p, 1 - p) < 10 - 1e-6:
        raise fields.error("trials", Message("There are too few trials for the coverage probability %(p)s.", p=p))
    return Simulation(trials, fields.whole("seed", 1, 0, 2**64 - 1), p, fields.whole("digits", 2, 1, 3))
