"""Error ± U against the nominal value: one chart for each quantity that has several results."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from certificates.procedures.base import Procedure
from certificates.procedures.outcomes import Outcome, by_series
from certificates.records.worksheet import Worksheet
from lims.core.pages.charts import LIMIT_COLOUR
from lims.core.text.symbols import as_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_SERIES_NAMED = 8

# What was drawn, each with its label.
Legend = list[tuple[Any, str]]


@dataclass(frozen=True)
class ErrorChart:
    title: str
    outcomes: list[Outcome]

    def draw(self, axes: "Axes") -> None:
        legend = self._draw_series(axes)
        if len(legend) > MOST_SERIES_NAMED:
            legend = []
        legend += self._draw_limits(axes)
        axes.axhline(0, color="#55606e", linewidth=0.8)
        first = self.outcomes[0]
        axes.set_xlabel(_("Calibration point") + (f" / {first.nominal_unit}" if first.nominal_unit else ""))
        axes.set_ylabel(_("Result ± U") + (f" / {first.unit}" if first.unit else ""))
        if legend:
            handles, labels = zip(*legend, strict=True)
            axes.figure.legend(handles, labels, loc="outside upper center", ncols=3)

    def _draw_series(self, axes: "Axes") -> Legend:
        all_series = by_series(self.outcomes)
        nominals = [float(outcome.nominal) for outcome in self.outcomes]
        # Series sit slightly apart, so that one's bars do not hide another's.
        apart = (max(nominals) - min(nominals) or 1) * min(0.008, 0.08 / len(all_series))
        legend: Legend = []
        for index, series in enumerate(all_series):
            shift = (index - (len(all_series) - 1) / 2) * apart
            x = [float(outcome.nominal) + shift for outcome in series]
            y = [outcome.y for outcome in series]
            U = [float(outcome.reported.U or 0) for outcome in series]
            face = "white" if series[0].as_found else None
            bars = axes.errorbar(x, y, U, fmt="o", markersize=4, capsize=2.5, linewidth=1, mfc=face)
            legend.append((bars, as_text(series[0].series)))
        return legend

    def _draw_limits(self, axes: "Axes") -> Legend:
        uppers, lowers = set(), set()
        for outcome in self.outcomes:
            if outcome.limits and outcome.limits.upper is not None:
                uppers.add((float(outcome.nominal), float(outcome.limits.upper)))
            if outcome.limits and outcome.limits.lower is not None:
                lowers.add((float(outcome.nominal), float(outcome.limits.lower)))
        lines = []
        for corners in (uppers, lowers):
            if corners:
                x, y = zip(*sorted(corners), strict=True)
                lines += axes.plot(x, y, "--_", color=LIMIT_COLOUR, linewidth=0.9)
        if not lines:
            return []
        return [(lines[0], _("Maximum permissible error"))]


def error_charts(procedure: Procedure[Any], worksheet: Worksheet) -> list[ErrorChart]:
    groups: dict[tuple[str, str, str], list[Outcome]] = {}
    for outcome in worksheet.outcomes or ():
        groups.setdefault((outcome.quantity, outcome.nominal_unit, outcome.unit), []).append(outcome)
    titles = procedure.quantities(worksheet.sheet, worksheet.bench)
    charts = []
    for outcomes in groups.values():
        if len(outcomes) > 1:
            quantity = outcomes[0].quantity
            charts.append(ErrorChart(as_text(titles.get(quantity, quantity)), outcomes))
    return charts
