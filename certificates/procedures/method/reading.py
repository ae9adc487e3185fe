"""Working through a method's sheet: from its cells to figures, and from those to one budget for each point."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from budgets import engine
from budgets.engine.document import read_budget
from certificates.procedures import ranges
from certificates.procedures.bench import Bench, Instrument, Standard
from certificates.procedures.calculation import Working
from certificates.procedures.findings import OTHER_UNIT, Level
from certificates.procedures.limits import Limits
from certificates.procedures.measurands import RANGE, Meaning, Measurand, Measurement
from certificates.procedures.method import names, specified, standards
from certificates.procedures.method.columns import Figures, read_columns, work_out
from certificates.procedures.method.definition import Method, PointTable, Role
from certificates.procedures.method.figures import Figure, fill_budget, full_scale_named, result_unit, tidy
from certificates.procedures.method.sheet import MethodSheet, Point, path_of, point_label, unit_of
from lims.core import numbers
from lims.core.messages import Message
from lims.quantities.functions import ALTERNATING
from lims.quantities.limits import parse_limit
from lims.quantities.ranges import span
from lims.quantities.units import convert_point

DEPARTURES = {"ambient": Message("Ambient conditions")}


def instrument_figures(instrument: Instrument) -> Figures:
    values: dict[str, Decimal | None] = {"resolution": numbers.parse(instrument.resolution)}
    if instrument.limits:
        low, high = instrument.limits
        values |= {"range_low": low, "range_high": high, "span": span(low, high)}
    return {name: Figure(value, instrument.unit) for name, value in values.items() if value is not None}


def read_sheet(method: Method, working: Working, sheet: MethodSheet, bench: Bench) -> None:
    figures = instrument_figures(bench.instrument) | _read_ambient(method, working)
    _read_checks(method, working)
    needs = {table.key: names.needed(method, table) for table in method.tables}
    in_use = {name for key, needed in needs.items() if sheet.tables[key] for name in needed}
    idle = set().union(*needs.values()) - in_use
    spare = [value.key for value in method.values if names.gives(value, idle) and not names.gives(value, in_use)]
    read_columns(working, method.values, "values", figures, "", spare=spare)
    if not any(sheet.tables.values()):
        working.find(Level.MISSING, Message("Add at least one point."))
    for table in method.tables:
        if not sheet.tables[table.key] and not table.optional:
            working.find(Level.MISSING, Message("Not complete: %(what)s", what=table.label.message))
        for point in sheet.tables[table.key]:
            _Point(method, working, bench, table, point, point_label(sheet, table, point)).read(
                figures, needs[table.key]
            )
    points = sum(map(len, sheet.tables.values()))
    if len(working.measurements) < points and not any(finding.level.blocks for finding in working.findings):
        working.error(Message("Not every point has a result."))


def _read_ambient(method: Method, working: Working) -> Figures:
    figures = {}
    for name, (unit, label) in names.AMBIENT.items():
        if (value := working.number(name)) is None:
            continue
        figures[name] = Figure(value, unit)
        low, high = (numbers.parse(getattr(method.ambient, f"{name}_{end}")) for end in ("low", "high"))
        words = {"what": label, "value": numbers.typeset(value), "unit": unit}
        if low is not None and value < low:
            message = Message("%(what)s %(value)s %(unit)s is below %(limit)s %(unit)s.", limit=low, **words)
            working.depart("ambient", message, name)
        if high is not None and value > high:
            message = Message("%(what)s %(value)s %(unit)s is above %(limit)s %(unit)s.", limit=high, **words)
            working.depart("ambient", message, name)
    return figures


def _read_checks(method: Method, working: Working) -> None:
    for check in method.checks:
        path = f"checks.{check.key}"
        if working.choice(f"{path}.verdict", part=Message("Checks before calibration")) == "abnormal":
            working.warn(Message("Abnormal: %(what)s", what=check.label.message), f"{path}.verdict")
            working.text(f"{path}.remark")


class _Point:
    def __init__(
        self, method: Method, working: Working, bench: Bench, table: PointTable, point: Point, label: Message
    ) -> None:
        self.method, self.working, self.bench, self.table, self.label = method, working, bench, table, label
        self.path, self.unit = path_of(table, point), unit_of(table, point)

    def read(self, of_record: Figures, needed: set[str]) -> None:
        working, figures = self.working, dict(of_record)
        value = working.number(f"{self.path}.nominal", part=self.label)
        if len(self.table.units) > 1 and not working.choice(f"{self.path}.unit", part=self.label):
            value = None
        if value is not None:
            figures["nominal"] = nominal = Figure(value, self.unit)
            working.outputs[f"{self.path}.point"] = f"{numbers.typeset(f'{value:f}')} {self.unit}".strip()
            self.check_range(nominal)
            if "model_mpe" in needed:
                figures["model_mpe"] = self.model_mpe(nominal)
            for role in self.method.roles_of(self.table):
                figures |= self.from_standard(role, nominal, needed)
        read_columns(working, self.table.columns, f"{self.path}.cells", figures, self.unit, part=self.label)
        placeholders = engine.placeholders(self.table.budget) - {"unit"}
        for name in sorted((placeholders & names.INSTRUMENT.keys()) - figures.keys()):
            working.error(Message("The instrument's model lacks this: %(what)s", what=names.INSTRUMENT[name]))
        if value is not None and placeholders <= figures.keys():
            try:
                self.measure(figures)
            except engine.BudgetError as error:
                for path, why in error.errors:
                    message = Message(
                        "The budget of %(where)s cannot be evaluated (%(path)s): %(why)s",
                        where=self.label,
                        path=path,
                        why=why,
                    )
                    working.error(message, f"{self.path}.nominal")

    def check_range(self, nominal: Figure) -> None:
        instrument = self.bench.instrument
        at = standards.point_on(instrument, nominal)
        if at is not None and instrument.limits and not instrument.covers(at):
            message = Message("%(point)s is outside the instrument's range.", point=self.label)
            self.working.warn(message, f"{self.path}.nominal")

    def model_mpe(self, nominal: Figure) -> Figure:
        instrument = self.bench.instrument
        limit, at = parse_limit(instrument.mpe, instrument.unit), standards.point_on(instrument, nominal)
        step = numbers.parse(instrument.resolution) or Decimal(0)
        if limit and at is not None and (step or not limit.counts) and (instrument.full_scale or not limit.of_range):
            return Figure(limit.at(at, full_scale=instrument.full_scale, resolution=step), instrument.unit)
        if instrument.mpe:
            message = Message(
                "The model's MPE, “%(text)s”, cannot be applied to %(table)s.",
                text=instrument.mpe,
                table=self.table.label.message,
            )
            self.working.find(Level.WARNING, message, code=OTHER_UNIT)
        return Figure(None, nominal.unit)

    def standard_in(self, role: Role, nominal: Figure) -> Standard | None:
        """The one that was chosen, or else the only one that it can be."""
        path = f"{self.path}.roles.{role.key}" if role.per_point else f"roles.{role.key}"
        fitting: Sequence[Standard]
        if self.working.text(path, required=False):
            chosen = self.working.choice(path)
            fitting = [standard for standard in self.bench.standards if str(standard.id) == chosen]
        else:
            fitting = standards.candidates(self.method, role, self.bench.standards, listed=True)
            if role.per_point and len(fitting) > 1:
                fitting = [standard for standard in fitting if standards.covers(standard, nominal)]
            if len(fitting) != 1:
                message = Message("List a standard, and choose it as: %(role)s", role=role.label.message)
                self.working.find(Level.MISSING, message, path)
                return None
            self.working.outputs[path] = self.working.cells[path].choices[str(fitting[0].id)]
            self.working.outputs[f"{path}.used"] = self.working.outputs[path]
        return fitting[0] if fitting else None

    def hertz(self) -> Decimal | None:
        column = next((each for each in self.table.columns if each.key == names.FREQUENCY), None)
        if column is None or self.table.function not in ALTERNATING:
            return None
        value = numbers.parse(self.working.text(f"{self.path}.cells.{column.key}", required=False) or column.expression)
        return None if value is None else convert_point(value, column.unit, "Hz")

    def from_standard(self, role: Role, nominal: Figure, needed: set[str]) -> Figures:
        if (standard := self.standard_in(role, nominal)) is None:
            return {}
        words, cell = {"name": standard.label, "point": self.label}, f"{self.path}.nominal"
        figures = {name.name: Figure(None, name.unit) for name in names.of_range(role, self.unit)}
        covered = standards.covers(standard, nominal) if role.covers else True
        if need := specified.need_of(standard, self.table.function, nominal, self.hertz()):
            if need.function in ALTERNATING and need.hertz is None:
                self.working.text(f"{self.path}.cells.{names.FREQUENCY}", part=self.label)
                return {}
            if used := ranges.range_in_use(standard, need):
                figures = {f"{role.key}_{end}": each for end, each in specified.range_figures(used, need.value).items()}
            covered = used is not None
        if covered is None:
            message = Message(
                "The register has no range of %(name)s in %(unit)s. See that it covers the points.",
                name=standard.label,
                unit=self.table.units[0],
            )
            self.working.find(Level.WARNING, message, code=OTHER_UNIT)
        elif not covered:
            self.working.error(Message("%(point)s is outside the range of %(name)s.", **words), cell)
            return {}
        for what, meaning in names.OF_STANDARDS.items():
            if (name := f"{role.key}_{what}") not in needed or standard.certificate is None:
                continue
            if (figure := standards.figure_of(standard, what, nominal)) is not None:
                figures[name] = figure
            else:
                message = Message("%(point)s: the register lacks this for %(name)s: %(what)s", what=meaning, **words)
                self.working.error(message, cell)
        return figures

    def measure(self, figures: Figures) -> None:
        working, table = self.working, self.table
        document = fill_budget(table.budget, figures, self.unit)
        budget = read_budget(document)
        y = float(budget.model.measurand(budget.values))
        # What is left of two equal figures after subtraction is zero, not 4e-16.
        noise = 1e-13 * max(map(abs, budget.values), default=0)
        working.outputs[f"{self.path}.y"] = f"{tidy(y if abs(y) > noise else 0, 6):f}"
        where = names.pair(self.label, Message("Maximum permissible error"))
        limit = (
            work_out(working, table.mpe, figures, result_unit(table.budget, self.unit), where) if table.mpe else None
        )
        mpe = abs(limit.number) if limit and limit.value else None
        if mpe:
            working.outputs[f"{self.path}.mpe"] = f"±{tidy(float(mpe), 6):f}"
        limits = Limits.within(mpe)
        warning = Message("At %(point)s an error exceeds the maximum permissible error.", point=self.label)
        # Ten digits, so that the noise of binary floats does not take a figure over its limit.
        working.hold_to(limits, tidy(y, 10), key=self.path, warning=warning, paths=[f"{self.path}.nominal"])
        conditions = self.conditions(figures)
        measurand = Measurand(
            key=self.path,
            point=self.path,
            block=f"tables.{table.key}",
            series_key=table.key,
            series_name=table.label.message,
            quantity=table.key,
            nominal=f"{figures['nominal'].number:f}",
            nominal_unit=self.unit,
            conditions=conditions,
            full_scale=full_scale_named(conditions.get(RANGE, ""), self.bench.instrument),
            meaning=table.meaning,
            name=None if table.meaning == Meaning.ERROR else table.result.message,
            limits=limits,
        )
        name = f"{self.method.slug}.{table.key}"
        working.measurements.append(Measurement(measurand, name, {}, document=document))

    def conditions(self, figures: Mapping[str, Figure]) -> dict[str, str]:
        """The conditions and texts of the record and of the point."""
        found = {}
        for column in (*self.method.values, *self.table.columns):
            if column.kind == "condition" and column.key in figures:
                found[column.key] = str(figures[column.key].written() or "")
            elif column.kind == "text":
                holder = "values" if column in self.method.values else f"{self.path}.cells"
                found[column.key] = self.working.texts.get(f"{holder}.{column.key}", "").strip()
        return {key: text for key, text in found.items() if text}
