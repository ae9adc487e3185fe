"""A document's result as pages, reports and the API show it."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.utils.translation import gettext

from budgets import engine
from budgets.engine.errors import Place
from budgets.engine.fields import Fields
from budgets.engine.limits import UNIT_LENGTH
from budgets.engine.rounding import plain, round_estimate
from budgets.engine.units import conversion_factor
from budgets.workbench.documents import first_order
from budgets.workbench.models import Simulation
from budgets.workbench.simulations import simulation_of
from lims.core.messages import Message

MOST_BARS = 15


@dataclass
class Presentation:
    document: Mapping[str, Any]
    result: engine.Result
    # What u and U are stated in, such as nm beside a result in mm, and how many of it make the result's unit.
    unit: str
    factor: float

    @cached_property
    def simulation(self) -> Simulation | None:
        return simulation_of(self.document)

    @cached_property
    def table(self) -> dict[str, Any]:
        """The result's JSON, with its uncertainties in `unit`."""
        figures = self.result.to_json(gettext)
        for row in figures["components"]:
            row["contribution"] *= self.factor
        scaled = {key: figures[key] * self.factor for key in ("u_c", "u_first_order", "U")}
        return figures | scaled | {"uncertainty_unit": self.unit}

    @cached_property
    def statements(self) -> dict[str, Message]:
        return engine.statements(self.result, self.unit)

    @property
    def headline(self) -> Message:
        return self.statements["5.2.2.1 a" if self.result.p is None else "5.2.2.2 a"]

    @property
    def relative(self) -> Message | None:
        return self.statements.get("5.3.1 b") if self.result.U_rel else None

    @property
    def warnings(self) -> list[Message]:
        return self.result.warnings + [Message.from_json(each) for each in getattr(self.simulation, "warnings", [])]

    @property
    def bars(self) -> list[dict[str, Any]]:
        """The largest contributions first, each with its length as a percentage of the longest bar."""
        rows = [row for row in self.table["components"] if row["used"] and row["contribution"]]
        rows.sort(key=lambda row: -row["contribution"])
        longest = max([self.table["u_c"], *(row["contribution"] for row in rows)])
        total = [{"contribution": self.table["u_c"], "total": True}] if rows else []
        return [row | {"length": f"{100 * row['contribution'] / longest:.1f}"} for row in total + rows[:MOST_BARS]]

    @property
    def monte_carlo(self) -> dict[str, Any] | None:
        """The finished run, with its figures rounded to u's third digit, where the verdict is decided."""
        if not (self.simulation and (run := self.simulation.outcome)):
            return None
        u = Decimal(format(run["u"] or (run["interval"][1] - run["interval"][0]) / 4, ".2e"))

        def rounded(value: float) -> str:
            return engine.group_digits(round_estimate(value, u))

        ends = ("interval", "shortest", "first_order_interval")
        return (
            run
            | {key: f"[{', '.join(map(rounded, run[key]))}]" for key in ends}
            | {"y": rounded(run["y"]), "first_y": rounded(self.result.y), "u": run["u"] and plain(u)}
            | {"percent": f"{100 * run['p']:g}", "trials": engine.group_digits(str(run["trials"]))}
        )

    def to_json(self) -> dict[str, Any]:
        """As `lims evaluate --json` prints it."""
        run = self.simulation.outcome if self.simulation else None
        warnings = [warning.translated(gettext) for warning in self.warnings]
        return self.result.to_json() | {"monte_carlo": run, "warnings": warnings}


def present(document: Mapping[str, Any]) -> Presentation:
    """Evaluate a storable document to first order, or raise BudgetError."""
    result = first_order(document)
    unit = Fields(document.get("meta", {}), "meta").text("uncertainty_unit", result.unit, UNIT_LENGTH)
    with Place("meta.uncertainty_unit"):
        return Presentation(document, result, unit, conversion_factor(result.unit, unit))
