"""A record's budgets at other values than were calibrated, for evaluating a CMC.

The nearest calibrated point is moved to the value, with the readings that follow it, and the procedure works the
sheet again. So the standards' figures are those at the new value, and the scatter is the instrument's own.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from statistics import mean

from budgets.cmc.plain.points import Trial
from budgets.cmc.plain.spans import Amount
from budgets.engine.errors import refusal
from certificates.procedures.capability import site_of
from certificates.procedures.evaluation import budget_document
from certificates.procedures.sheet import Cell
from certificates.procedures.snapshot import Result, Snapshot
from lims.core import numbers
from lims.core.messages import Message
from lims.core.numbers import fixed
from lims.quantities.units import difference_factor


def trials_of(snapshot: Snapshot, quantity: str, values: Sequence[Amount]) -> Iterator[Trial]:
    """The record's own points of that quantity, and then each further value under each of its conditions."""
    results = [result for result in snapshot.results if result.quantity == quantity and not result.as_found]
    if not results:
        raise refusal(Message("The record has no result of this quantity."))
    groups: dict[frozenset[tuple[str, str]], list[Result]] = {}
    for result in results:
        yield Trial(site_of(result, snapshot.bench.instrument), result.document)
        groups.setdefault(frozenset(pair for pair in result.conditions.items() if pair[0] != "range"), []).append(
            result
        )
    for value in values:
        reached, reasons = False, []
        for group in groups.values():
            anchor = min(group, key=lambda result: _distance(result, value))
            if value.on(anchor.nominal_unit) == Decimal(anchor.nominal):
                reached = True
            elif isinstance(moved := _moved(snapshot, anchor, group, value), Trial):
                reached = True
                yield moved
            else:
                reasons.append(moved)
        if not reached:
            raise refusal(Message("%(cell)s: %(why)s", cell=value, why=reasons[0]))


def _distance(result: Result, value: Amount) -> tuple[bool, bool, Decimal]:
    """A point on a smaller range cannot reach the value, and at zero nothing shows which readings follow the point."""
    nominal = Amount(Decimal(result.nominal), result.nominal_unit).on(value.unit) or Decimal(0)
    smaller = "range" in result.conditions and abs(nominal) < abs(value.value)
    return smaller, not nominal and nominal != value.value, abs(nominal - value.value)


def _moved(snapshot: Snapshot, anchor: Result, group: Sequence[Result], value: Amount) -> Trial | Message:
    """The trial, or why there is none."""
    procedure, sheet, bench = snapshot.procedure, snapshot.sheet, snapshot.bench
    cells, texts = procedure.cells(sheet, bench), sheet.texts()
    point, old, new = _point_of(anchor, cells), Decimal(anchor.nominal), value.on(anchor.nominal_unit)
    why = Message("The procedure gives no result at this value.")
    if not point or new is None:
        return why
    sign = _sign(anchor, cells, texts)
    changes = {f"{point}.nominal": f"{sign * new:f}"}
    alike = [each for each in group if (each.series, each.conditions) == (anchor.series, anchor.conditions)]
    alike = [each for each in alike if each.nominal_unit == anchor.nominal_unit and _sign(each, cells, texts) == sign]
    beyond = [each for each in alike if (Decimal(each.nominal) - new) * (old - new) < 0]
    other = min(beyond, key=lambda each: abs(Decimal(each.nominal) - new), default=None)
    theirs = _readings(_point_of(other, cells), cells, texts) if other else {}
    for name, readings in _readings(point, cells, texts).items():
        middle = mean(readings.values())
        if other and name in theirs:
            # Between two points, so that readings of another quantity, such as an emf, follow too.
            shift = (mean(theirs[name].values()) - middle) * (new - old) / (Decimal(other.nominal) - old)
        else:
            scale = difference_factor(anchor.nominal_unit, cells[min(readings)].unit or anchor.nominal_unit)
            shift = (new - old) * scale if scale and abs(middle - old * scale) < abs(middle) else Decimal(0)
        # One shift for the whole series, in its own digits, leaves its scatter as it was.
        places = max(map(numbers.decimals, readings.values()))
        changes |= {path: f"{reading + Decimal(fixed(shift, places)):f}" for path, reading in readings.items()}
    sheet = sheet.with_texts(changes)
    working = procedure.work(sheet, bench)
    for measurement in working.measurements:
        if measurement.measurand.key == anchor.key and Decimal(measurement.measurand.nominal) == new:
            site = site_of(anchor.model_copy(update=dict(measurement.measurand)), bench.instrument)
            return Trial(replace(site, base=None), budget_document(measurement, sheet, bench))
    return next((finding.message for finding in working.findings if finding.level.blocks), why)


def _point_of(result: Result, cells: Mapping[str, Cell]) -> str:
    """The path of the row that has the result's nominal value."""
    point = result.key
    while point and f"{point}.nominal" not in cells:
        point = point.rpartition(".")[0]
    return point


def _sign(result: Result, cells: Mapping[str, Cell], texts: Mapping[str, str]) -> int:
    """The negative half of a point that is read in both polarities is typed as the positive one."""
    nominal = Decimal(result.nominal)
    return -1 if nominal and numbers.parse(texts.get(f"{_point_of(result, cells)}.nominal", "")) == -nominal else 1


def _readings(point: str, cells: Mapping[str, Cell], texts: Mapping[str, str]) -> dict[str, dict[str, Decimal]]:
    """A point's readings by path, in series that are named by the rest of the path without its number."""
    found: dict[str, dict[str, Decimal]] = {}
    for path, cell in cells.items():
        if cell.observed and cell.kind == "number" and path.startswith(f"{point}."):
            reading = numbers.parse(texts.get(path, ""))
            if reading is not None:
                found.setdefault(re.sub(r"[.-][0-9]+$", "", path.removeprefix(point)), {})[path] = reading
    return found
