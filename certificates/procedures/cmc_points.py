"""A record's budgets at other values than were calibrated, for evaluating a CMC.

The nearest calibrated point, the *anchor*, is moved to the value with the readings that follow it, and the procedure
works the sheet again. So the standards' figures are those at the new value, and the scatter is the instrument's own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from statistics import mean

from budgets.cmc.plain.points import Trial
from budgets.cmc.plain.spans import Amount
from budgets.engine.errors import refusal
from certificates.procedures.budget_documents import budget_document
from certificates.procedures.capability import site_of
from certificates.procedures.cells import Purpose
from certificates.procedures.measurands import RANGE, Polarity
from certificates.procedures.outcomes import Result
from certificates.procedures.snapshot import Snapshot
from lims.core import numbers
from lims.core.messages import Message
from lims.core.numbers import fixed
from lims.quantities.units import difference_factor

NO_RESULT = Message("The procedure gives no result at this value.")


def trials_of(snapshot: Snapshot, quantity: str, values: Sequence[Amount]) -> Iterator[Trial]:
    """The budgets from which a CMC is evaluated.

    Args:
        snapshot: a submitted record, or a method's samples.
        quantity: a key of the procedure's `quantities`.
        values: further nominal values, in any unit that fits.

    Yields:
        A trial for each of the record's own points, and then one for each value under each set of conditions.

    Raises:
        BudgetError: if the record has no such quantity, or a value is reached under none of its conditions.

    Example:
        trials_of(snapshot, "temperature", [Amount(Decimal(35), "℃")])
    """
    results = [result for result in snapshot.results if result.quantity == quantity and not result.as_found]
    if not results:
        raise refusal(Message("The record has no result of this quantity."))
    for result in results:
        yield Trial(site_of(result, snapshot.bench.instrument), result.document)

    groups = _by_conditions(results)
    readings = _readings_by_point(snapshot)
    for value in values:
        failures = []
        for group in groups:
            anchor = min(group, key=lambda result: _distance(result, value))
            if value.on(anchor.nominal_unit) == Decimal(anchor.nominal):
                continue  # It was calibrated, and so is among the trials already.
            attempt = _trial_at(value, snapshot, anchor, group, readings)
            if isinstance(attempt, Trial):
                yield attempt
            else:
                failures.append(attempt)
        if len(failures) == len(groups):
            raise refusal(Message("%(cell)s: %(why)s", cell=value, why=failures[0]))


@dataclass
class _Series:
    """The repeated readings of one thing at one point."""

    unit: str
    by_path: dict[str, Decimal]

    @property
    def mean(self) -> Decimal:
        return mean(self.by_path.values())


# By the path of a point, and then by the name of a series.
_Readings = dict[str, dict[str, _Series]]


def _readings_by_point(snapshot: Snapshot) -> _Readings:
    sheet = snapshot.sheet
    texts = sheet.texts()
    found: _Readings = {}
    for path, cell in snapshot.procedure.cells(sheet, snapshot.bench).items():
        reading = numbers.parse(texts.get(path, ""))
        if cell.purpose == Purpose.READING and reading is not None:
            at_point = found.setdefault(cell.point, {})
            series = at_point.setdefault(cell.series, _Series(cell.unit, {}))
            series.by_path[path] = reading
    return found


def _by_conditions(results: Sequence[Result]) -> list[list[Result]]:
    """The results of each frequency, wiring and the like. The range does not count, since it follows the value."""
    groups: dict[frozenset[tuple[str, str]], list[Result]] = {}
    for result in results:
        conditions = dict(result.conditions)
        conditions.pop(RANGE, None)
        groups.setdefault(frozenset(conditions.items()), []).append(result)
    return list(groups.values())


def _distance(result: Result, value: Amount) -> tuple[bool, bool, Decimal]:
    """Sorts the best anchor for the value first."""
    nominal = Amount(Decimal(result.nominal), result.nominal_unit).on(value.unit) or Decimal(0)
    # A point on a smaller range may not reach the value.
    is_on_smaller_range = RANGE in result.conditions and abs(nominal) < abs(value.value)
    # At zero, nothing shows which readings follow the point.
    is_at_zero = nominal == 0 and value.value != 0
    return is_on_smaller_range, is_at_zero, abs(nominal - value.value)


def _trial_at(
    value: Amount, snapshot: Snapshot, anchor: Result, group: Sequence[Result], readings: _Readings
) -> Trial | Message:
    """The trial with the anchor moved to the value, or why there is none."""
    target = value.on(anchor.nominal_unit)
    if not anchor.point or target is None:
        return NO_RESULT
    neighbour = _neighbour_beyond(target, anchor, group)
    sheet = snapshot.sheet.with_texts(_moved_cells(target, anchor, neighbour, readings))
    working = snapshot.procedure.work(sheet, snapshot.bench)

    for measurement in working.measurements:
        measurand = measurement.measurand
        if measurand.key == anchor.key and Decimal(measurand.nominal) == target:
            moved = anchor.model_copy(update=dict(measurand))
            # What U_rel is a share of comes from the new budget, not from the anchor's.
            site = replace(site_of(moved, snapshot.bench.instrument), base=None)
            return Trial(site, budget_document(measurement, sheet, snapshot.bench))
    for finding in working.findings:
        if finding.level.blocks:
            return finding.message
    return NO_RESULT


def _neighbour_beyond(target: Decimal, anchor: Result, group: Sequence[Result]) -> Result | None:
    """The nearest point of the anchor's kind on the other side of the target, if there is one."""
    anchor_side = Decimal(anchor.nominal) - target
    candidates = []
    for result in group:
        side = Decimal(result.nominal) - target
        if _kind_of(result) == _kind_of(anchor) and side * anchor_side < 0:
            candidates.append(result)
    return min(candidates, key=lambda result: abs(Decimal(result.nominal) - target), default=None)


def _kind_of(result: Result) -> tuple[object, ...]:
    return result.series_key, result.phase, result.conditions, result.nominal_unit, result.polarity


def _moved_cells(target: Decimal, anchor: Result, neighbour: Result | None, readings: _Readings) -> dict[str, str]:
    """The texts, by path, that put the anchor's point at the target."""
    # The reversed half of a point is typed as the positive one.
    typed_nominal = -target if anchor.polarity == Polarity.REVERSED else target
    texts = {f"{anchor.point}.nominal": f"{typed_nominal:f}"}

    start = Decimal(anchor.nominal)
    at_neighbour = readings.get(neighbour.point, {}) if neighbour else {}
    for name, series in readings.get(anchor.point, {}).items():
        if neighbour and name in at_neighbour:
            # On the line between two points, so that readings of another quantity, such as an emf, follow too.
            rise = at_neighbour[name].mean - series.mean
            shift = rise * (target - start) / (Decimal(neighbour.nominal) - start)
        else:
            shift = _shift_with_the_point(series, anchor, target)
        # One shift for the whole series, in its own digits, leaves its scatter as it was.
        places = max(numbers.decimals(reading) for reading in series.by_path.values())
        shift = Decimal(fixed(shift, places))
        for path, reading in series.by_path.items():
            texts[path] = f"{reading + shift:f}"
    return texts


def _shift_with_the_point(series: _Series, anchor: Result, target: Decimal) -> Decimal:
    """Readings move as far as the point does, if they are nearer to it than to zero. Others, such as errors, stay."""
    scale = difference_factor(anchor.nominal_unit, series.unit or anchor.nominal_unit)
    if scale is None:
        return Decimal(0)
    start = Decimal(anchor.nominal)
    follows_the_point = abs(series.mean - start * scale) < abs(series.mean)
    if not follows_the_point:
        return Decimal(0)
    return (target - start) * scale
