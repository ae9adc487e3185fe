"""What an evaluation gives, and the same as JSON."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from lims.core.messages import Message


@dataclass(frozen=True)
class Reported:
    """The rounded figures, as plain decimal strings."""

    y: str
    U: str
    U_rel: str | None
    u_c: str
    k: str
    nu_eff: str | None  # truncated, or "∞"
    statement: str


@dataclass(frozen=True)
class Input:
    name: str
    value: float
    unit: str
    description: str
    u: float  # of the components that are used


@dataclass(frozen=True)
class Component:
    """One row of the budget table."""

    id: str
    input: str
    kind: str
    type: str
    source: str
    distribution: str
    amount: float  # s, U, a half-width or a step: what the divisor divides
    divisor: float
    u: float
    unit: str  # of amount and u
    c: float  # in the result's unit per input's unit
    contribution: float  # |c|·u
    dof: float
    used: bool
    share: float  # of u_c², with half of each correlation term, so it can be negative
    negligible: bool


@dataclass(frozen=True)
class Correlation:
    between: list[str]
    r: float


@dataclass(frozen=True)
class Fit:
    """The names of a line's parameters, which are among the inputs, and the deviation of its residuals."""

    intercept: str
    slope: str
    r: float
    s: float
    dof: int


@dataclass(frozen=True)
class Histogram:
    edges: list[float]
    counts: list[int]  # trials beyond the edges are left out


@dataclass(frozen=True)
class MonteCarlo:
    y: float
    u: float | None
    p: float
    interval: list[float]  # probabilistically symmetric
    shortest: list[float]
    trials: int
    adaptive: bool
    seed: int
    first_order_interval: list[float]  # at the same p
    tolerance: float
    validates: bool
    histogram: Histogram


@dataclass
class Result:
    title: str
    measurand: str
    unit: str
    y: float
    u_c: float
    nu_eff: float | None
    k: float
    p: float | None
    distribution: str | None  # that k was taken from: "t" or "rectangular"; None if k was stated
    U: float
    U_rel: float | None
    order: int
    u_first_order: float
    rounding: dict[str, int | str]
    reported: Reported
    inputs: list[Input]
    components: list[Component]
    correlations: list[Correlation]
    fits: list[Fit]
    monte_carlo: MonteCarlo | None = None
    warnings: list[Message] = field(default_factory=list)

    def to_json(self, gettext: Callable[[str], str] | None = None) -> dict[str, Any]:
        """The result as docs/budget-format.md describes it.

        Args:
            gettext: Translates the warnings. Without it they are in English.

        Returns:
            Plain values that `json.dumps` writes as strict JSON. Infinite degrees of freedom are "inf".

        Example:
            >>> from budgets.engine import evaluate
            >>> x = {"name": "x", "value": 5, "components": [{"kind": "standard", "u": 0.1}]}
            >>> figures = evaluate({"model": "2*x", "inputs": [x]}).to_json()
            >>> figures["reported"]["U"], figures["nu_eff"]
            ('0.4', 'inf')
        """
        return _plain(self) | {"warnings": [warning.translated(gettext or str) for warning in self.warnings]}


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [_plain(entry) for entry in value]
    if isinstance(value, dict):
        return dict(value)
    if hasattr(value, "__dataclass_fields__"):
        return {key: _plain(entry) for key, entry in vars(value).items()}
    return "inf" if value == math.inf else value
