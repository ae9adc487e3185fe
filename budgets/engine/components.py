"""The kinds of uncertainty component, and the standard uncertainty of each (JJF 1059.1 4.3)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from budgets.engine import limits
from budgets.engine.amounts import Amount, read_amount, read_share
from budgets.engine.compiler import Scope
from budgets.engine.coverage import MIN_DOF, t_quantile
from budgets.engine.errors import refusal
from budgets.engine.fields import Fields, read_series
from budgets.engine.functions import Values
from budgets.engine.series import RANGE_METHOD, Series
from lims.core.messages import Message

DIVISORS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2), "two_point": 1.0}
DISTRIBUTIONS = (*DIVISORS, "trapezoidal", "normal")
AMOUNTS = ("u", "U", "s", "step", "half_width", "floor", "range")
TYPE_A = ("readings", "pooled", "deviation", "fit")

_COMMON = ("kind", "id", "source", "type", "dof", "reliability")
_SHAPE = ("distribution", "beta", "k", "p")
KINDS = {
    "readings": ("readings", "method", "mean_of"),
    "pooled": ("groups", "mean_of"),
    "deviation": ("s", "mean_of"),
    "standard": ("u",),
    "expanded": ("U", "k", "p"),
    "resolution": ("step",),
    "bounds": ("half_width", *_SHAPE),
    "mpe": ("of_reading", "of_range", "range", "floor", *_SHAPE),
}


@dataclass(slots=True)
class Source:
    """One component as the document states it. Its standard uncertainty is amount / divisor."""

    amount: Amount
    divisor: float = 1.0
    distribution: str = "normal"
    dof: float = math.inf
    beta: float = 0.0
    series: Series | None = None
    method: str = ""
    id: str = ""
    kind: str = ""
    type: str = "A"
    description: str = ""
    input: int = 0
    path: str = ""


def fixed(size: float) -> Amount:
    return lambda values: size


def read_component(fields: Fields, scope: Scope, index: int) -> Source:
    kind = fields.choice("kind", KINDS)
    fields.allow(_COMMON + KINDS[kind])
    dof = _stated_dof(fields)
    source = _read_kind(kind, fields, lambda key: read_amount(fields, key, scope, index), index, dof or math.inf)
    source.dof = dof or source.dof
    if source.dof < math.inf and (kind in TYPE_A or kind == "expanded"):
        source.distribution = "t"
    source.id = fields.text("id", "", limits.NAME_LENGTH)
    source.type = fields.choice("type", ("A", "B"), "A" if kind in TYPE_A else "B")
    source.kind, source.description, source.input, source.path = kind, fields.text("source", ""), index, fields.path
    return source


def _stated_dof(fields: Fields) -> float | None:
    fields.either("dof", "reliability")
    if "reliability" in fields:
        r = read_share(fields, "reliability")
        if r > 1:
            raise fields.error("reliability", Message("This must be from %(low)s to %(high)s.", low=0, high=1))
        return float(f"{0.5 / r / r:.14g}") if r else math.inf  # JJF 1059.1 formula (22)
    if "dof" not in fields:
        return None
    if fields.text("dof").lower() in ("inf", "infinity", "∞"):
        return math.inf
    if (dof := fields.number("dof")) < MIN_DOF:
        raise fields.error("dof", Message("This must be at least %(low)s.", low=MIN_DOF))
    return dof


def _read_kind(kind: str, fields: Fields, amount: Callable[[str], Amount], index: int, dof: float) -> Source:
    match kind:
        case "readings":
            return _readings(fields)
        case "pooled":
            return _pooled(fields)
        case "deviation":
            return Source(amount("s"), _root_of_count(fields, 1))
        case "standard":
            return Source(amount("u"))
        case "expanded":
            return Source(amount("U"), _stated_factor(fields, dof) or 2.0)
        case "resolution":
            return Source(amount("step"), math.sqrt(12), "rectangular")
        case "bounds":
            return _bounded(fields, amount("half_width"))
        case _:
            return _bounded(fields, _permissible_error(fields, amount, index))


def _root_of_count(fields: Fields, default: int) -> float:
    return math.sqrt(fields.whole("mean_of", default, 1, 10**9))


def _readings(fields: Fields) -> Source:
    series = Series.of(read_series(fields.required("readings"), fields.at("readings")))
    method = fields.choice("method", ("bessel", "range"), "bessel")
    if method == "bessel":
        s, dof = series.s, series.n - 1.0
    elif series.n in RANGE_METHOD:
        coefficient, dof = RANGE_METHOD[series.n]
        s = (max(series.residuals) - min(series.residuals)) / coefficient
    else:
        raise fields.error("method", Message("The range method takes 2 to 10 readings."))
    return Source(fixed(s), _root_of_count(fields, series.n), dof=dof, series=series, method=method)


def _pooled(fields: Fields) -> Source:
    groups = [Series.of(read_series(group, path, least=1)) for group, path in fields.entries("groups", limits.READINGS)]
    dof = sum(group.n - 1 for group in groups)
    if not dof:
        raise fields.error("groups", Message("At least one group needs two readings."))
    s = math.hypot(*(residual for group in groups for residual in group.residuals)) / math.sqrt(dof)
    return Source(fixed(s), _root_of_count(fields, 1), dof=float(dof))


def _stated_factor(fields: Fields, dof: float) -> float | None:
    fields.either("k", "p")
    if "p" in fields:
        if not (factor := t_quantile(fields.probability("p"), dof)) > 0:
            raise fields.error("p", Message("This must be greater than zero."))
        return factor
    return fields.positive("k") if "k" in fields else None


def _bounded(fields: Fields, half_width: Amount) -> Source:
    distribution = fields.choice("distribution", DISTRIBUTIONS, "rectangular")
    for key, owner in (("k", "normal"), ("p", "normal"), ("beta", "trapezoidal")):
        if key in fields and distribution != owner:
            raise fields.error(key, Message("This applies only to the distribution “%(name)s”.", name=owner))
    if distribution == "trapezoidal":
        beta = fields.between("beta", 0, 1)
        return Source(half_width, math.sqrt(6 / (1 + beta**2)), distribution, beta=beta)
    divisor = DIVISORS.get(distribution) or _stated_factor(fields, math.inf)
    if divisor is None:
        raise fields.error("k", Message("Bounds with a normal distribution need k or p."))
    return Source(half_width, divisor, distribution)


def _permissible_error(fields: Fields, amount: Callable[[str], Amount], index: int) -> Amount:
    if not any(key in fields for key in ("of_reading", "of_range", "floor")):
        raise refusal(Message("Give at least one of of_reading, of_range and floor."), fields.path)
    of_reading, of_range = read_share(fields, "of_reading"), read_share(fields, "of_range")
    full_scale = amount("range") if of_range or "range" in fields else fixed(0.0)
    floor = amount("floor") if "floor" in fields else fixed(0.0)

    def half_width(values: Sequence[Values]) -> Values:
        return of_reading * abs(values[index]) + of_range * full_scale(values) + floor(values)

    return half_width
