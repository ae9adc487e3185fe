"""From evaluated points to segments, in the form and with the rounding that the laboratory chooses."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from budgets.cmc.plain import lines
from budgets.cmc.plain.points import Point
from budgets.cmc.plain.segments import SHARES, Form, Segment
from budgets.cmc.plain.spans import Amount, Classes, Span, amount_in, read_span
from budgets.engine.errors import Place, refusal
from budgets.engine.rounding import plain, round_uncertainty
from lims.core.messages import Message
from lims.quantities.units import difference_factor


@dataclass(frozen=True)
class Choice:
    form: Form = Form.ABSOLUTE
    # Without one, from the lowest point to the highest.
    range: str = ""
    # Where one segment ends and the next begins, such as "125; 225".
    boundaries: str = ""
    boundary_in_lower: bool = True
    # For a matrix: the condition, and the ends of its bands. Without bands, each of its values is a class.
    across: str = ""
    bands: str = ""
    # The covering line in place of the least-squares line.
    covering: bool = False
    unit: str = ""
    digits: str = "2"
    mode: str = "up"


def express(points: Sequence[Point], choice: Choice) -> list[Segment]:
    """A single value is its segment's largest U. Raises BudgetError with the name of the choice that is at fault."""
    with Place("range"):
        whole = read_span(choice.range) if choice.range else _extent(points)
        if whole.ends[0].on(points[0].nominal_unit) is None:
            raise _mismatch(whole.unit, points[0].nominal_unit)
    with Place("boundaries"):
        spans = _cut(whole, read_amounts(choice.boundaries, whole.unit), choice.boundary_in_lower)
    segments = []
    for span in spans:
        inside = [point for point in points if span.holds(point.site.nominal)]
        if not inside:
            raise refusal(Message("No evaluated point lies in %(range)s.", range=span.written()), "boundaries")
        for column in _columns(points, choice):
            own = [each for each in inside if not column or column.admits(each.conditions.get(column.name, ""))]
            if own:
                segments.append(_segment(own, span, column.written() if column else "", choice))
    if not segments:
        raise refusal(Message("No evaluated point lies in %(range)s.", range=choice.bands), "bands")
    return segments


def shortfalls(points: Sequence[Point], segments: Sequence[Segment]) -> Iterator[tuple[Point, float]]:
    """Each point whose evaluated U is above the stated CMC, with that CMC."""
    for point in points:
        stated = cmc_at(point, segments)
        if stated is not None and stated < point.U * (1 - 1e-7):
            yield point, stated


def cmc_at(point: Point, segments: Sequence[Segment]) -> float | None:
    return next((segment.at(point.site) for segment in segments if segment.covers(point.site)), None)


def read_amounts(text: str, unit: str) -> list[Amount]:
    """In rising order. One without a unit has `unit`."""
    amounts = []
    for word in filter(str.strip, re.split(r"[;；、\n]", text)):
        if (amount := amount_in(word)) is None:
            raise refusal(Message("“%(text)s” is not a number. Part values with semicolons.", text=word.strip()[:40]))
        amount = amount._replace(unit=amount.unit or unit)
        unit = unit or amount.unit
        if amount.on(unit) is None:
            raise _mismatch(amount.unit, unit)
        amounts.append(amount)
    return sorted(amounts, key=lambda amount: amount.on(unit) or 0)


def _mismatch(first: str, second: str) -> Exception:
    return refusal(Message("The units %(first)s and %(second)s do not match.", first=first or 1, second=second or 1))


def _extent(points: Sequence[Point]) -> Span:
    ordered = sorted((point.site.nominal for point in points), key=lambda x: x.on(points[0].nominal_unit) or 0)
    return Span("x", ordered[0], ordered[-1])


def _cut(whole: Span, cuts: Sequence[Amount], in_lower: bool) -> list[Span]:
    """Each boundary belongs to exactly one of its two segments."""
    spans = []
    for index, (low, high) in enumerate(pairwise([whole.low, *cuts, whole.high])):
        with_low = not in_lower if index else whole.with_low
        with_high = in_lower if index < len(cuts) else whole.with_high
        spans.append(read_span(Span(whole.name, low, high, with_low, with_high).written()))
    return spans


def _columns(points: Sequence[Point], choice: Choice) -> Sequence[Span | Classes | None]:
    if not choice.across:
        return [None]
    texts = [text for point in points if (text := point.conditions.get(choice.across))]
    if not texts:
        raise refusal(Message("No evaluated point has this condition."), "across")
    if not choice.bands:
        classes: list[Classes] = []
        for text in texts:
            if not any(each.admits(text) for each in classes):
                classes.append(Classes(choice.across, (text,)))
        return classes
    with Place("bands"):
        ends = read_amounts(choice.bands, first.unit if (first := amount_in(texts[0])) else "")
        if len(ends) < 2:
            raise refusal(Message("Give both ends of the bands, and the boundaries between them."))
        return _cut(Span(choice.across, ends[0], ends[-1]), ends[1:-1], choice.boundary_in_lower)


def _segment(points: Sequence[Point], span: Span, conditions: str, choice: Choice) -> Segment:
    form = choice.form
    unit = "" if form in SHARES else choice.unit or points[-1].unit
    U = [_value(point, form, unit) for point in points]

    def rounded(value: float, mode: str = choice.mode) -> str:
        # Upwards is towards zero for a negative figure, so that it is simply rounded to the nearest.
        size = round_uncertainty(abs(value), choice.digits, mode if value > 0 else "half_even")
        return plain(size.copy_sign(Decimal(value)) if size else size)

    figures = {"U": rounded(max(U))}
    if form in (Form.RANGE, Form.LINE):
        x = [float(point.site.nominal.on(span.unit) or 0) for point in points]
        if form == Form.LINE:
            x = [abs(each) * float(difference_factor(span.unit, unit) or 1) for each in x]
        if len(set(x)) < 2 or len(span.ends) < 2:
            message = Message("This form needs two ends and two evaluated values in %(range)s.", range=span.written())
            raise refusal(message, "form")
        if form == Form.RANGE:
            first, last = (max(u for at, u in zip(x, U, strict=True) if at == end) for end in (min(x), max(x)))
            a = (last - first) / (max(x) - min(x))
            b = lines.intercept_above(a, x, U)
            low, high = (a * float(end.on(span.unit) or 0) + b for end in span.ends)
            figures = {"U": rounded(low), "U_end": rounded(high)}
        elif choice.covering:
            slope = rounded(lines.covering_line(x, U)[0], "up")
            b = lines.intercept_above(float(slope), x, U)
            figures = {"a": slope, "U": rounded(b if b > 1e-9 * max(U) else 0, "up")}
        else:
            a, b = lines.fitted_line(x, U)
            noise = 1e-9 * max(U)
            figures = {"a": rounded(a if abs(a) * max(x) > noise else 0), "U": rounded(b if abs(b) > noise else 0)}
    if max(map(len, (span.written(), conditions, unit, *figures.values()))) > 200:
        raise refusal(Message("This is too long for a segment."), "range")
    segment = Segment(range=span.written(), conditions=conditions, form=form, unit=unit, **figures)
    segment.check()
    return segment


def _value(point: Point, form: Form, unit: str) -> float:
    if form in SHARES:
        if not (whole := point.site.whole(form)):
            message = Message("At %(point)s there is nothing to take a share of.", point=point.site.nominal)
            raise refusal(message, "form")
        return point.U / whole * 100
    with Place("unit"):
        if (scale := difference_factor(point.unit, unit)) is None:
            raise _mismatch(unit, point.unit)
        return point.U * float(scale)
