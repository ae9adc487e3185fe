"""A record's budgets at other values than were calibrated, for evaluating a CMC.

The nearest calibrated point is moved to the value, with the readings that follow it, and the procedure works the
sheet again. So the standards' figures are those at the new value, and the scatter is the instrument's own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from budgets.cmc.plain.points import Trial
from budgets.cmc.plain.spans import Amount, factor
from budgets.engine.errors import refusal
from certificates.procedures.capability import site_of
from certificates.procedures.evaluation import budget_document
from certificates.procedures.snapshot import Result, Snapshot
from lims.core import numbers
from lims.core.messages import Message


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
            elif isinstance(moved := _moved(snapshot, anchor, value), Trial):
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


def _moved(snapshot: Snapshot, anchor: Result, value: Amount) -> Trial | Message:
    """The trial, or why there is none."""
    procedure, sheet, bench = snapshot.procedure, snapshot.sheet, snapshot.bench
    cells, texts = procedure.cells(sheet, bench), sheet.texts()
    point = anchor.key
    while point and f"{point}.nominal" not in cells:
        point = point.rpartition(".")[0]
    old, new = Decimal(anchor.nominal), value.on(anchor.nominal_unit)
    why = Message("The procedure gives no result at this value.")
    if not point or new is None:
        return why
    # The negative half of a point that is read in both polarities is typed as the positive one.
    sign = -1 if old and numbers.parse(texts[f"{point}.nominal"]) == -old else 1
    changes = {f"{point}.nominal": f"{sign * new:f}"}
    for path, cell in cells.items():
        reading = numbers.parse(texts.get(path, "")) if cell.observed and path.startswith(f"{point}.") else None
        scale = factor(anchor.nominal_unit, cell.unit or anchor.nominal_unit) if reading is not None else None
        if reading is not None and scale and abs(reading - old * scale) < abs(reading):
            changes[path] = f"{reading + (new - old) * scale:f}"
    sheet = sheet.with_texts(changes)
    working = procedure.work(sheet, bench)
    for measurement in working.measurements:
        if measurement.measurand.key == anchor.key and Decimal(measurement.measurand.nominal) == new:
            site = site_of(anchor.model_copy(update=dict(measurement.measurand)), bench.instrument)
            return Trial(replace(site, base=None), budget_document(measurement, sheet, bench))
    return next((finding.message for finding in working.findings if finding.level.blocks), why)
