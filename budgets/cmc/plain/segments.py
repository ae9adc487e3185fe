"""A CMC as it is stated: segments of a range, each with U at k = 2 in one of the report's forms."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import Annotated

from pydantic import BaseModel, ConfigDict, StringConstraints

from budgets.cmc.plain.spans import LARGEST, Amount, Classes, Span, read_conditions, read_span
from budgets.engine.errors import Place, Problems, refusal
from budgets.engine.units import parse_unit
from lims.core import numbers
from lims.core.messages import Message
from lims.quantities.units import convertible, difference_factor

Text = Annotated[str, StringConstraints(max_length=200, pattern=r"^[^\x00-\x1f]*$")]


class Form(StrEnum):
    ABSOLUTE = "absolute"
    RELATIVE = "relative"
    FULL_SCALE = "full_scale"
    RANGE = "range"
    LINE = "line"


FORMS = {
    Form.ABSOLUTE: Message("Absolute value"),
    Form.RELATIVE: Message("Relative value, %"),
    Form.FULL_SCALE: Message("Share of full scale, %FS"),
    Form.RANGE: Message("Range from end to end"),
    Form.LINE: Message("Function U = a·x + b"),
}
SHARES = (Form.RELATIVE, Form.FULL_SCALE)


@dataclass(frozen=True)
class Site:
    """A point at which a CMC is asked for. `unit` is its result's, and that of `base` and `full_scale`."""

    nominal: Amount
    unit: str
    conditions: Mapping[str, str] = field(default_factory=dict)
    # What the budget's relative uncertainty is a share of, if it says.
    base: float | None = None
    full_scale: float | None = None

    def whole(self, form: Form) -> float | None:
        """What a share is taken of. A result that is itself a ratio, such as an error in %, is a share of one."""
        if form == Form.FULL_SCALE:
            return self.full_scale
        if self.base is not None:
            return self.base
        if (scale := difference_factor(self.nominal.unit, self.unit)) is not None:
            return float(abs(self.nominal.value) * scale)
        return float(one) if (one := difference_factor("", self.unit)) else None


class Segment(BaseModel):
    """All figures are text, so that they keep their digits. Snapshots hold copies: a new field needs a default."""

    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True, coerce_numbers_to_str=True)

    range: Text
    conditions: Text = ""
    form: Form = Form.ABSOLUTE
    # The value, in `unit` or in percent; for a range, that at its lower end; for a function, b.
    U: Text
    U_end: Text = ""
    a: Text = ""
    unit: Text = ""

    @property
    def span(self) -> Span:
        return read_span(self.range)

    @property
    def limits(self) -> tuple[Span | Classes, ...]:
        return read_conditions(self.conditions)

    def covers(self, site: Site) -> bool:
        given = site.conditions
        return self.span.holds(site.nominal) and all(each.admits(given.get(each.name, "")) for each in self.limits)

    def overlaps(self, other: "Segment") -> bool:
        shared = [(own, theirs) for own in self.limits for theirs in other.limits if own.name == theirs.name]
        return self.span.meets(other.span) and all(own.meets(theirs) for own, theirs in shared)

    def at(self, site: Site) -> float | None:
        """The CMC in the site's unit. None if it cannot be put in that unit."""
        if self.form in SHARES:
            whole = site.whole(self.form)
            return None if whole is None else float(_figure(self.U)) / 100 * whole
        x, scale = site.nominal.on(self.span.unit), difference_factor(self.unit, site.unit)
        return None if x is None or scale is None else float(self._absolute(x) * scale)

    def _absolute(self, x: Decimal) -> Decimal:
        U, span = _figure(self.U), self.span
        if self.form == Form.LINE:
            # Where x and U have one dimension, a is a pure number.
            return _figure(self.a) * abs(x) * (difference_factor(span.unit, self.unit) or 1) + U
        if self.form == Form.RANGE:
            low, high = (end.on(span.unit) or Decimal(0) for end in span.ends)
            return U + (_figure(self.U_end) - U) * (x - low) / (high - low)
        return U

    @property
    def statement(self) -> Message:
        """With the markup of `lims.core.text.symbols`."""
        U, unit = _written(self.U), f" {self.unit}".rstrip()
        if self.form == Form.RELATIVE:
            return Message("<i>U</i><sub>rel</sub> = %(U)s", U=f"{U} %")
        if self.form == Form.RANGE:
            U = f"({U}～{_written(self.U_end)})"
        elif self.form == Form.LINE:
            per = "" if convertible(self.span.unit, self.unit) else f"{unit or ' 1'}/{self.span.unit}"
            low = self.span.low
            x = Message("<i>x</i>") if low and low.value >= 0 else Message("|<i>x</i>|")
            b = f"{'+' if _figure(self.U) >= 0 else numbers.MINUS} {_written(self.U.lstrip('-−'))}"
            sum_ = Message("%(a)s·%(x)s %(b)s", a=_power(self.a, per), x=x, b=b + unit)
            return Message("<i>U</i> = %(U)s", U=sum_)
        return Message("<i>U</i> = %(U)s", U=f"{U} %FS" if self.form == Form.FULL_SCALE else U + unit)

    def check(self) -> None:
        """Raises BudgetError with the name of each field that is at fault."""
        problems = Problems()
        for name, read in (("range", read_span), ("conditions", read_conditions), ("unit", parse_unit)):
            with problems, Place(name):
                read(getattr(self, name))
        needed = {"U": True, "U_end": self.form == Form.RANGE, "a": self.form == Form.LINE}
        for name, is_needed in needed.items():
            with problems, Place(name):
                _check_figure(getattr(self, name), is_needed, signed=self.form == Form.LINE)
        problems.raise_any()
        span = self.span
        ends = [end.on(span.unit) or Decimal(0) for end in span.ends]
        if self.form in (Form.RANGE, Form.LINE) and len(set(ends)) < 2:
            raise refusal(Message("This form needs a range with two ends."), "range")
        if self.form in SHARES and self.unit:
            raise refusal(Message("Leave this empty in this form."), "unit")
        if self.form == Form.LINE:
            through_zero = [Decimal(0)] if ends[0] < 0 < ends[1] else []
            values = [self._absolute(x) for x in ends + through_zero]
            if min(values) < 0 or not any(values):
                raise refusal(Message("The function must be above zero throughout its range."), "U")


def _figure(text: str) -> Decimal:
    return Decimal(numbers.normalise(text))


def _written(text: str) -> str:
    return numbers.typeset(f"{_figure(text):f}")


def _power(text: str, unit: str) -> Message:
    value = _figure(text)
    if not value or -3 < value.adjusted() < 3:
        return Message("%(text)s", text=_written(text) + unit)
    digits, power = _written(f"{value.scaleb(-value.adjusted()):f}"), numbers.typeset(value.adjusted())
    return Message("%(digits)s×10<sup>%(power)s</sup>%(unit)s", digits=digits, power=power, unit=unit)


def _check_figure(text: str, needed: bool, *, signed: bool) -> None:
    if not needed:
        if text:
            raise refusal(Message("Leave this empty in this form."))
        return
    value = numbers.parse(text)
    if value is None or (value and not 1 / LARGEST < abs(value) < LARGEST):
        raise refusal(Message("“%(text)s” is not a number.", text=text[:40]))
    if value <= 0 and not signed:
        raise refusal(Message("It must be greater than zero."))
    if len(value.normalize().as_tuple().digits) > 2:
        raise refusal(Message("A CMC has at most two significant digits."))


def overlapping(segments: Sequence[Segment]) -> Iterator[tuple[int, int]]:
    """The positions of each two segments that one point could fall in."""
    for second, segment in enumerate(segments):
        yield from ((first, second) for first in range(second) if segments[first].overlaps(segment))


class Scope(BaseModel):
    """What one version of the accredited scope says about one procedure."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    number: int
    # By the key of the quantity.
    segments: dict[str, tuple[Segment, ...]] = {}

    def segment_at(self, quantity: str, site: Site) -> Segment | None:
        return next((segment for segment in self.segments.get(quantity, ()) if segment.covers(site)), None)
