"""Control charts, the chart of repeatability over the years, and that of a point's drift."""

from collections.abc import Sequence
from datetime import date
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from certificates.standard_checks.drift import Drift
from certificates.standard_checks.judging import Period
from certificates.standard_checks.models import Result, Verdict
from lims.core.pages.charts import COLOURS, LIMIT_COLOUR

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_PLOTTED = 120
_GREY, _AMBER = "#55606e", "#d98a00"


def _titled(name: str, unit: str) -> str:
    return f"{name} / {unit}" if unit else name


def _legend(axes: "Axes") -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.figure.legend(loc="outside upper center", ncols=7, columnspacing=1.2)


def _level(axes: "Axes", value: Any, colour: str, style: str, label: str = "") -> None:
    axes.axhline(float(value), color=colour, linestyle=style, linewidth=0.9, label=label)


def _criterion(axes: "Axes", values: Sequence[float], label: str = "") -> None:
    """A limit that each result has for itself."""
    edges: Any = [at - 0.5 for at in range(len(values) + 1)]
    axes.stairs(values, edges, baseline=None, color=COLOURS[3], linewidth=1.2, label=label)


def _plot(axes: "Axes", period: Period, values: Sequence[float], *, spread: bool) -> None:
    """Results are evenly spaced, since a baseline may be taken in days and the rest over years."""
    shown = period.results[-MOST_PLOTTED:]
    axes.plot(values, "o-", markersize=3.5, linewidth=0.9)
    of_spread = {"spread", "repeatability", "stray"}
    for verdict, colour, marker in ((Verdict.WARNING, _AMBER, "D"), (Verdict.FAILED, LIMIT_COLOUR, "X")):
        at = [
            index
            for index, each in enumerate(shown)
            if each.verdict == verdict and (each.signals[0] in of_spread) == spread
        ]
        if at:
            axes.plot(at, [values[index] for index in at], marker, color=colour, markersize=7, label=str(verdict.label))
    if period.limits and period.baseline[-1] in shown:
        axes.axvspan(-0.5, shown.index(period.baseline[-1]) + 0.5, color="#eef2f6", zorder=0, label=_("Baseline"))
    ticks = range(len(shown) - 1, -1, -max(1, -(-len(shown) // 7)))
    axes.set_xticks(list(ticks), [str(shown[index].made_on) for index in ticks])
    _legend(axes)


def _bound(result: Result, sign: int) -> float:
    return float(result.reference) + sign * float(result.tolerance) if result.tolerance else float("nan")


def draw_means(period: Period, unit: str, axes: "Axes") -> None:
    shown = period.results[-MOST_PLOTTED:]
    if limits := period.limits:
        _level(axes, limits.centre, _GREY, "-", _("Centre line"))
        for sign, named in ((1, True), (-1, False)):
            _level(axes, limits.centre + sign * 2 * limits.sigma, _AMBER, ":", "±2σ" * named)
            _level(axes, limits.centre + sign * 3 * limits.sigma, LIMIT_COLOUR, "--", _("Control limit") * named)
    if any(result.tolerance for result in shown):
        _criterion(axes, [_bound(result, 1) for result in shown], _("Tolerance"))
        _criterion(axes, [_bound(result, -1) for result in shown])
    axes.set_ylabel(_titled(_("Mean of the readings"), unit))
    axes.use_sticky_edges = False
    _plot(axes, period, [float(result.group.mean) for result in shown], spread=False)


def draw_spreads(period: Period, unit: str, axes: "Axes") -> None:
    shown = period.results[-MOST_PLOTTED:]
    if limits := period.limits:
        _level(axes, limits.s_centre, _GREY, "-", _("Centre line"))
        _level(axes, limits.s_upper, LIMIT_COLOUR, "--", _("Control limit"))
    if any(result.permitted_s for result in shown):
        _criterion(axes, [float(result.permitted_s) for result in shown], _("Permitted standard deviation"))
    axes.set_ylabel(_titled("s", unit))
    _plot(axes, period, [float(result.group.s or 0) for result in shown], spread=True)
    axes.set_ylim(0, axes.get_ylim()[1] * 1.1)


def _year(day: date) -> float:
    return 1 + (day.toordinal() - 1) / 365.2425


def draw_drift(drift: Drift, axes: "Axes") -> None:
    years, values = [_year(each.day) for each in drift.readings], [float(each.value) for each in drift.readings]
    bars = [float(each.U or 0) for each in drift.readings]
    label = _("Certified value ± U") if any(bars) else _("Certified value")
    axes.errorbar(years, values, bars if any(bars) else None, fmt="o", markersize=5, capsize=3, label=label)
    if drift.per_year is not None:
        count = len(drift.since_adjustment)
        middle, level = sum(years[-count:]) / count, sum(values[-count:]) / count
        ends, slope = [years[-count], years[-1]], float(drift.per_year)
        axes.plot(ends, [level + slope * (end - middle) for end in ends], "--", linewidth=1, label=_("Trend"))
    for index, reading in enumerate(each for each in drift.readings if each.adjusted):
        axes.axvline(_year(reading.day), color=_GREY, linestyle=":", label="" if index else _("Adjusted or repaired"))
    every = -(-len(years) // 7)
    axes.set_xticks(years[::every], [str(each.day) for each in drift.readings[::every]])
    axes.set_ylabel(drift.unit)
    _legend(axes)
