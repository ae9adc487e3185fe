"""Resolution, fineness, load regulation and stability. What they show is a finding about the instrument (5.2, 5.5)."""

from decimal import Decimal

from certificates.procedures import ranges
from certificates.procedures.bench import Bench
from certificates.procedures.calculation import Working
from certificates.procedures.jjfji31 import arithmetic, items, points
from certificates.procedures.jjfji31.cells import joined
from certificates.procedures.jjfji31.sheet import AnyBlock, CalibratorSheet, Pair
from certificates.procedures.jjfji31.site import read_near
from lims.core import numbers
from lims.core.messages import Message
from lims.quantities.series import two_digits
from lims.quantities.units import convert_difference, convert_point


def check_fifth(working: Working, what: Message, size: Decimal, mpe: Decimal, *paths: str) -> None:
    if mpe and size >= mpe / 5:
        working.warn(Message("%(what)s: not under a fifth of the instrument's MPE.", what=what), *paths)


def check_specified(working: Working, bench: Bench, block: AnyBlock, title: Message) -> None:
    """The model's own figures, against the MPE at each range's upper limit."""
    for span in block.ranges(bench):
        mpe = arithmetic.mpe_at(span, max(span.low, span.high, key=abs))
        check_fifth(working, joined(title, Message("Resolution")), Decimal(span.resolution), mpe)
        if span.direction == "source" and span.fineness:
            check_fifth(working, joined(title, Message("Fineness of adjustment")), Decimal(span.fineness), mpe)


def read_step(working: Working, sheet: CalibratorSheet, bench: Bench, step: Pair) -> None:
    """7.2.1.2: the change of input that moves the display by one count. It is optional, but needs both inputs."""
    block, paths = sheet.block(step.id), (f"steps.{step.id}.first", f"steps.{step.id}.second")
    what = joined(sheet.title_of(block), Message("Measured resolution"))
    begun = any(working.text(path, required=False) for path in paths)
    first, second = (working.number(path, required=begun, part=what) for path in paths)
    if first is None or second is None or not (spans := block.ranges(bench)):
        return
    if not (size := abs(second - first)):
        working.reject(paths[1], Message("The two inputs must differ."))
        return
    working.outputs[f"steps.{step.id}.size"] = f"{size:f}"
    check_fifth(working, what, size, arithmetic.mpe_at(spans[0], spans[0].full_scale), *paths)
    if size > Decimal(spans[0].resolution):
        working.warn(Message("%(what)s: coarser than the model's specification.", what=what), *paths)


def read_influence(working: Working, bench: Bench, pair: Pair) -> None:
    item, path = items.INFLUENCES[pair.id], f"influences.{pair.id}"
    if item.load:
        working.number(f"{path}.load", part=item.title, positive=True)
    if (setting := working.number(f"{path}.setting", part=item.title, positive=True)) is None:
        return
    spans = [span for span in bench.instrument.ranges if span.quantity == f"source.{item.function}"]
    if (span := points.narrowest(spans, setting, item.unit)) is None:
        working.reject(f"{path}.setting", Message("It is outside the instrument's range."))
        return
    need = ranges.Need("measure", item.function, setting, item.unit)
    if not any(ranges.range_in_use(standard, need) for standard in bench.standards):
        working.reject(f"{path}.setting", ranges.lack(need))
    paths = (f"{path}.first", f"{path}.second")
    first, second = (read_near(working, cell, setting, setting / 2, item.unit, part=item.title) for cell in paths)
    if first is None or second is None:
        return
    if item.kind == "load":
        percent = arithmetic.load_regulation(first, second)
    elif first >= second:
        percent = arithmetic.stability(first, second, setting)
    else:
        working.reject(paths[0], Message("It is below the lowest reading, %(value)s.", value=numbers.typeset(second)))
        return
    working.outputs[f"{path}.percent"] = two_digits(percent)
    mpe = arithmetic.mpe_at(span, convert_point(setting, item.unit, span.unit))
    check_fifth(working, item.title, abs(first - second), convert_difference(mpe, span.unit, item.unit), *paths)
