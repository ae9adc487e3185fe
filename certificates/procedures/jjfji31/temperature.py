"""Items 2.5, 2.6, 3.5 and 3.6: errors of simulated and of measured temperatures."""

from dataclasses import dataclass
from decimal import Decimal

from certificates.procedures import signals
from certificates.procedures.bench import ModelRange
from certificates.procedures.jjfji31 import points
from certificates.procedures.jjfji31.arithmetic import mpe_at
from certificates.procedures.jjfji31.sheet import STROKES, TRANSITIONS, SensorBlock
from certificates.procedures.jjfji31.site import Site, coarsest_step
from certificates.procedures.ranges import RangeInUse
from certificates.procedures.signals import Signal
from lims.core import numbers
from lims.core.messages import Message
from lims.core.numbers import fixed

# The inputs found going up and going down at the same edge of the display's step.
EDGES = (("A1", "A2_back"), ("A2", "A1_back"))


@dataclass(frozen=True)
class _Stroke:
    shown: Decimal
    value: Decimal
    error: Decimal


def read_sensor(site: Site, block: SensorBlock) -> None:
    working, spans = site.working, block.ranges(site.bench)
    if block.has_methods:
        working.choice(f"{block.path}.method", part=site.title)
    junction = signals.read_junction(working, site.bench, f"{block.path}.", block.sensor, site.title)
    conditions = site.wiring() | ({"junction": "CJC"} if junction and junction.accuracy is not None else {})
    for point in block.points:
        path = f"{block.path}.points.{point.id}"
        if (nominal := working.number(f"{path}.nominal", part=site.title)) is None:
            continue
        signal = signals.signal_at(working, site.bench, path, block.sensor, nominal, junction)
        if (span := _range_at(spans, nominal)) is None:
            if f"{path}.table" in working.outputs:
                working.reject(f"{path}.nominal", Message("It is outside the instrument's range."))
        elif signal:
            _read_point(site, block, path, span, signal, conditions)


def _range_at(spans: list[ModelRange], nominal: Decimal) -> ModelRange | None:
    """On the border of two ranges, the stricter."""
    covering = [span for span in spans if span.low <= nominal <= span.high]
    return min(covering, key=lambda span: mpe_at(span, nominal), default=None)


def _read_point(
    site: Site, block: SensorBlock, path: str, span: ModelRange, signal: Signal, conditions: dict[str, str]
) -> None:
    outputs, mpe = site.working.outputs, mpe_at(span, signal.nominal)
    if used := site.standard_at(path, path, signal.target, signal.unit):
        site.check_adequacy(path, used, signal.target, mpe * signal.slope)
    required = _required(site, block, signal.nominal)
    if block.by_nominal_input:
        strokes = _by_nominal_input(site, path, span, signal, used)
    else:
        strokes = _by_signal(site, block, path, signal, required)
    if block.method == "transition_short" and block.by_transition:
        _check_hysteresis(site, path, strokes, mpe)
    places = max(numbers.decimals(Decimal(span.resolution).normalize()) + 1, 3)
    for key, stroke in strokes.items():
        outputs[f"{path}.errors.{key}"] = fixed(stroke.error, 9)
        if block.direction == "measure":
            outputs[f"{path}.actual.{key}"] = fixed(signal.temperature_of(stroke.value), 9)
            outputs[f"{path}.gross.{key}"] = f"{stroke.value + signal.junction.e:f}"
        site.check_error(path, f"{path}.readings.{key}", stroke.error, mpe)
    typed = {key for key in block.strokes if site.working.text(f"{path}.readings.{key}", required=False)}
    if not strokes.keys() >= required | typed:
        return
    worst = max(strokes.values(), key=lambda stroke: abs(stroke.error))
    outputs[f"{path}.y"] = fixed(worst.error, places)
    if used and signal.junction.accuracy != "":
        step = Decimal(span.resolution)
        site.measured(
            path,
            f"jjf-ji-31-{block.direction}-temperature",
            {"shown": f"{worst.shown:f}", "signal": f"{worst.value:f}", **signal.values(), **used.values(worst.value)},
            point=path,
            nominal=signal.nominal,
            span=span,
            resolution=coarsest_step(step * signal.slope, used, worst.value) if block.direction == "source" else step,
            conditions=conditions,
        )


def _required(site: Site, block: SensorBlock, nominal: Decimal) -> set[str]:
    """The readings that a point must have (7.2.3.5.3). Any others that are typed count too."""
    if not block.by_transition:
        return set(STROKES)
    low, high = points.limits_of(block, site.bench)
    if nominal in (low, high):
        return set(EDGES[nominal == high])
    return {"A1", "A1_back"} if block.method == "transition_short" else set(TRANSITIONS)


def _by_signal(site: Site, block: SensorBlock, path: str, signal: Signal, required: set[str]) -> dict[str, _Stroke]:
    """Formulas (2) and (4): the display shows the point, and the standard gives the signal."""
    strokes = {}
    for key in block.strokes:
        cell, tolerance = f"{path}.readings.{key}", signals.ABSURD * signal.slope
        if key not in required:
            site.working.outputs[cell] = "—"
        value = site.reading(cell, signal.target, tolerance, signal.unit, required=key in required)
        if value is not None:
            strokes[key] = _Stroke(signal.nominal, value, signal.error_of(value))
    return strokes


def _by_nominal_input(
    site: Site, path: str, span: ModelRange, signal: Signal, used: RangeInUse | None
) -> dict[str, _Stroke]:
    """Formula (5). The source is set to table − e, so e is already accounted for."""
    value = signals.read_input(site.working, f"{path}.input", signal, used)
    strokes = {}
    for key in STROKES:
        cell = f"{path}.readings.{key}"
        if (shown := site.reading(cell, signal.nominal, Decimal(signals.ABSURD), "℃")) is not None:
            site.check_digits(cell, shown, span)
            if value is not None:
                strokes[key] = _Stroke(shown, value, shown - signal.temperature_of(value))
    return strokes


def _check_hysteresis(site: Site, path: str, strokes: dict[str, _Stroke], mpe: Decimal) -> None:
    for edge in EDGES:
        if strokes.keys() >= set(edge) and abs(strokes[edge[0]].error - strokes[edge[1]].error) >= mpe / 10:
            message = Message(
                "%(table)s: the hysteresis is not under a tenth of the MPE, so all four transitions must be found.",
                table=site.title,
            )
            site.working.error(message, f"{site.block.path}.method", *(f"{path}.readings.{key}" for key in edge))
