"""Evaluated points: U at k = 2 for the best available instrument, from which a CMC is derived."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from pydantic import BaseModel, ConfigDict

from budgets import engine
from budgets.cmc.plain.segments import Site
from budgets.cmc.plain.spans import Amount, Classes, amount_in, read_conditions
from budgets.engine.errors import Place, refusal
from lims.core.messages import Message
from lims.quantities.units import convertible

MAX_POINTS = 200


class Point(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    nominal: str
    nominal_unit: str
    conditions: dict[str, str] = {}
    U: float
    unit: str
    base: float | None = None
    full_scale: float | None = None
    # The engine's answer, with the budget's own coverage. Typed points have none.
    budget: dict[str, Any] | None = None
    model: str = ""

    @property
    def site(self) -> Site:
        nominal = Amount(Decimal(self.nominal), self.nominal_unit)
        return Site(nominal, self.unit, self.conditions, self.base, self.full_scale)


class Trial(NamedTuple):
    """A budget document, and the point that it is filled in for."""

    site: Site
    document: Mapping[str, Any]


def base_of(budget: Mapping[str, Any], full_scale: float | None) -> float | None:
    """What an answer's U_rel is a share of, unless that is the full scale."""
    base = budget["U"] / budget["U_rel"] if budget["U_rel"] else None
    return None if base and full_scale and abs(base / full_scale - 1) < 1e-9 else base


def evaluate_points(trials: Sequence[Trial]) -> list[Point]:
    """Whatever coverage a budget states, a CMC is 2·u_c (CNAS report 4.6.1)."""
    points = []
    for (site, document), answer in zip(trials, engine.evaluate_many([each.document for each in trials]), strict=True):
        if isinstance(answer, engine.BudgetError):
            raise refusal(Message("%(cell)s: %(why)s", cell=site.nominal, why=answer.errors[0].message))
        budget = answer.to_json()
        point = Point(
            nominal=f"{site.nominal.value:f}",
            nominal_unit=site.nominal.unit,
            conditions=dict(site.conditions),
            U=2 * answer.u_c,
            unit=budget["unit"],
            base=base_of(budget, site.full_scale),
            full_scale=site.full_scale,
            budget=budget,
            model=str(document["model"]),
        )
        points.append(point)
    return points


def read_lines(text: str, columns: int, example: str) -> list[tuple[list[Amount], dict[str, str]]]:
    """Lines of so many amounts and then any conditions, parted by semicolons or tabs."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), start=1) if line.strip()]
    if not 0 < len(lines) <= MAX_POINTS:
        raise refusal(Message("Give from 1 to %(most)s points.", most=MAX_POINTS))
    rows = []
    for number, line in lines:
        cells = line.strip().replace("\t", ";").replace("；", ";").split(";")
        amounts = [amount for cell in cells[:columns] if (amount := amount_in(cell))]
        try:
            classes = read_conditions(";".join(cells[columns:]))
        except engine.BudgetError:
            amounts, classes = [], ()
        conditions = {each.name: each.members[0] for each in classes if isinstance(each, Classes)}
        if len(amounts) < columns or len(conditions) < len(classes):
            raise refusal(Message("Line %(line)s: write it like %(example)s.", line=number, example=example))
        rows.append((amounts, conditions))
    return rows


def read_points(text: str) -> list[Point]:
    """Points that were evaluated elsewhere: a line has the value, U at k = 2, and any conditions."""
    points: list[Point] = []
    with Place("values"):
        for (x, U), conditions in read_lines(text, 2, "10 V; 5.16e-4 V; frequency = 1 kHz"):
            if U.value <= 0:
                raise refusal(Message("%(cell)s: %(why)s", cell=x, why=Message("It must be greater than zero.")))
            first = points[0] if points else None
            if first and (x.on(first.nominal_unit) is None or not convertible(U.unit, first.unit)):
                raise refusal(Message("%(point)s: the units differ in kind from the first line's.", point=x))
            at = {"nominal": f"{x.value:f}", "nominal_unit": x.unit}
            points.append(Point(**at, conditions=conditions, U=float(U.value), unit=U.unit))
    return points
