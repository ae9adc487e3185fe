"""Which points to calibrate (7.2.2 and 7.2.3): proposing them, and checking those that were taken."""

from collections.abc import Sequence
from decimal import Decimal

from certificates.procedures import signals
from certificates.procedures.bench import Bench, ModelRange
from certificates.procedures.jjfji31.arithmetic import mpe_at
from certificates.procedures.jjfji31.sheet import AnyBlock, RangeBlock, SensorBlock
from lims.core import numbers
from lims.core.messages import Message
from lims.quantities.units import convert_point

PER_SENSOR = 5
# How far from half of the range, as a share of it, a point is still near the middle.
NEAR = Decimal("0.15")


def is_basic(span: ModelRange, bench: Bench) -> bool:
    """Marked so, or else the function's most accurate range (5.4.1); of equals, the largest."""
    family = [each for each in bench.instrument.ranges if each.quantity == span.quantity]
    if any(each.basic for each in family):
        return bool(span.basic)
    return span == min(family, key=lambda each: (mpe_at(each, each.full_scale) / each.full_scale, -each.size))


def narrowest(spans: Sequence[ModelRange], value: Decimal, unit: str) -> ModelRange | None:
    covering = [span for span in spans if span.low <= convert_point(value, unit, span.unit) <= span.high]
    return min(covering, key=lambda span: span.size, default=None)


def limits_of(block: SensorBlock, bench: Bench) -> tuple[Decimal, Decimal]:
    """Where both the instrument and the reference function have the sensor."""
    low, high = signals.usable_range(block.sensor)
    spans = block.ranges(bench)
    return max(low, min(span.low for span in spans)), min(high, max(span.high for span in spans))


def _least(block: RangeBlock) -> int:
    return 3 if block.function in ("resistance", "frequency") else 5


def _full_scale_point(span: ModelRange) -> Decimal:
    """The point that stands for a whole range: its upper limit, or the lower one where none is positive."""
    return span.high if span.high > 0 else span.low


def proposed(block: AnyBlock, bench: Bench) -> list[Decimal]:
    if isinstance(block, SensorBlock):
        return _spread(*limits_of(block, bench), PER_SENSOR)
    span = block.ranges(bench)[0]
    if not is_basic(span, bench):
        return [_full_scale_point(span)]
    if block.bipolar:
        return sorted({*_spread(Decimal(0), span.high, _least(block)), -span.low})
    points = _spread(span.low, span.high, _least(block))
    if not points[0] and (block.alternating or block.function == "frequency"):
        points[0] = span.high / 10  # Neither can be read at zero.
    return points


def _spread(low: Decimal, high: Decimal, count: int) -> list[Decimal]:
    """Both limits, and round figures about evenly between them."""
    if low >= high:
        return [low]
    step = (high - low) / (count - 1)
    decade = Decimal(1).scaleb(step.adjusted())
    grain = next(grain for grain in (5 * decade, decade, decade / 2) if grain <= step / Decimal("1.5"))
    between = [((low + step * index) / grain).to_integral_value() * grain + 0 for index in range(1, count - 1)]
    return sorted({low, *between, high})


def as_typed(value: Decimal) -> str:
    return f"{value.normalize() + 0:f}"


def shortfall(block: AnyBlock, bench: Bench, title: Message, nominals: set[Decimal]) -> Message | None:
    """How the points fall short of the specification, if they do."""
    least, required = PER_SENSOR, set()
    if isinstance(block, RangeBlock):
        span = block.ranges(bench)[0]
        if block.bipolar:
            nominals = nominals | {-nominal for nominal in nominals if -nominal >= span.low}
        if not is_basic(span, bench):
            least, required = 1, {_full_scale_point(span)}
        elif (least := _least(block)) == 5:
            required = {span.high} if block.alternating else {span.low, span.high}
            middles, reach = ((span.low + span.high) / 2, span.high / 2), NEAR * (span.high - max(span.low, Decimal(0)))
            if not any(abs(nominal - middle) <= abs(reach) for nominal in nominals for middle in middles):
                return Message("%(table)s has no point near the middle of the range.", table=title)
    if len(nominals) < least:
        return Message("%(table)s has fewer than %(count)s points.", table=title, count=least)
    if left_out := sorted(required - nominals):
        listed = ", ".join(numbers.typeset(as_typed(point)) for point in left_out)
        return Message("%(table)s leaves out %(points)s %(unit)s.", table=title, points=listed, unit=block.unit)
    return None
