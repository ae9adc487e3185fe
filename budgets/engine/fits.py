"""A least-squares line, whose intercept and slope become two correlated inputs (JJF 1059.1 A.3.2)."""

import math
from typing import NamedTuple

from budgets.engine.fields import Fields, read_series
from budgets.engine.series import Series
from lims.core.messages import Message

KEYS = ("intercept", "slope", "x", "y", "x0", "x_unit", "y_unit", "source")


class Line(NamedTuple):
    """y = intercept + slope·(x − x0)"""

    intercept: float
    slope: float
    u_intercept: float
    u_slope: float
    r: float
    s: float  # of the residuals
    dof: int


def slope_unit(x_unit: str, y_unit: str) -> str:
    if not x_unit:
        return y_unit
    return f"{y_unit or 1}/{x_unit}" if x_unit.isalpha() or len(x_unit) == 1 else f"{y_unit or 1}/({x_unit})"


def fit_line(fields: Fields) -> Line:
    x, y = (Series.of(read_series(fields.required(key), fields.at(key), least=3)) for key in ("x", "y"))
    if x.n != y.n:
        raise fields.error("y", Message("There are %(x)s values of x but %(y)s of y.", x=x.n, y=y.n))
    if not (spread := math.hypot(*x.residuals)):
        raise fields.error("x", Message("A line needs at least two different values of x."))
    pairs = list(zip(x.residuals, y.residuals, strict=True))
    slope = math.fsum(dx / spread * dy for dx, dy in pairs) / spread
    s = math.hypot(*(dy - slope * dx for dx, dy in pairs)) / math.sqrt(x.n - 2)
    offset = x.mean - (fields.number("x0") if "x0" in fields else 0)
    leverage = math.hypot(1 / math.sqrt(x.n), offset / spread)
    return Line(y.mean - slope * offset, slope, s * leverage, s / spread, -offset / spread / leverage, s, x.n - 2)
