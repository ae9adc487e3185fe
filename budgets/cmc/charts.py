"""Plots: U against the value with the stated CMC, and E_n at each point of a comparison."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING

import numpy as np
from django.utils.translation import gettext as _

from budgets.cmc.plain.comparing import Compared
from budgets.cmc.plain.expressing import shortfalls
from budgets.cmc.plain.points import Point
from budgets.cmc.plain.segments import SHARES, Form, Segment
from budgets.cmc.plain.spans import Amount
from lims.core import numbers
from lims.core.pages.charts import COLOURS, LIMIT_COLOUR
from lims.quantities.units import difference_factor

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Draw = Callable[["Axes"], None]
# Values that span this ratio get a logarithmic axis.
WIDE = 150


def capability_chart(points: Sequence[Point], segments: Sequence[Segment], labels: Mapping[str, str]) -> Draw:
    """In the terms of the segments: percent for a relative CMC, and otherwise the unit of the results."""
    forms = {segment.form for segment in segments}
    share = next((form for form in SHARES if forms == {form}), None)
    x_unit, unit = points[-1].nominal_unit, points[-1].unit

    def place(point: Point) -> tuple[float, float]:
        if share:
            whole = point.site.whole(share)
            U = point.U / whole * 100 if whole else np.nan
        else:
            U = point.U * float(difference_factor(point.unit, unit) or 1)
        return float(point.site.nominal.on(x_unit) or 0), U

    def draw(axes: "Axes") -> None:
        x, U = np.array([place(point) for point in points]).T
        logarithmic = x.min() > 0 and x.max() / x.min() > WIDE
        axes.plot(x, U, "o", color=COLOURS[0], markersize=4, label=_("Evaluated U (k = 2)"), zorder=3)
        colours: dict[str, str] = {}
        for segment in segments:
            span = segment.span
            low, high = (
                float(end.on(x_unit) or 0) if end else far for end, far in ((span.low, x.min()), (span.high, x.max()))
            )
            along = (
                np.geomspace(max(low, x.min() / 10), max(high, x.min()), 40)
                if logarithmic
                else np.linspace(low, high, 40)
            )
            sites = [replace(points[-1].site, nominal=Amount(Decimal(each), x_unit), base=None) for each in along]
            stated = [float(numbers.normalise(segment.U)) if share else segment.at(site) or np.nan for site in sites]
            name = " ".join(["CMC", *(limit.written(labels.get(limit.name, "")) for limit in segment.limits)])
            label = None if name in colours else name
            colours.setdefault(name, COLOURS[(1 + len(colours)) % len(COLOURS)])
            axes.plot(along, stated, color=colours[name], label=label, marker="_" if low == high else "")
        if short := [place(point) for point, _cmc in shortfalls(points, segments)]:
            style = {"color": LIMIT_COLOUR, "fillstyle": "none", "markersize": 9}
            axes.plot(*np.array(short).T, "o", label=_("Above the CMC"), **style)  # type: ignore[arg-type]
        if logarithmic:
            axes.set_xscale("log")
            axes.xaxis.set_major_formatter("{x:g}")
            axes.xaxis.set_minor_formatter("")
        axes.set_ylim(0, axes.get_ylim()[1] * 1.1)
        axes.yaxis.set_major_formatter("{x:g}")
        axes.set_xlabel(f"x / {x_unit or 1}")
        axes.set_ylabel({Form.RELATIVE: "Urel / %", Form.FULL_SCALE: "U / %FS"}[share] if share else f"U / {unit or 1}")
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3)

    return draw


def comparison_chart(rows: Sequence[Compared]) -> Draw:
    def draw(axes: "Axes") -> None:
        values = [float(row.E_n or 0) for row in rows]
        colours = [COLOURS[0] if row.satisfactory else LIMIT_COLOUR for row in rows]
        axes.bar(range(len(rows)), values, width=0.4, color=colours)
        names = ["\n".join([str(row.site.nominal), *row.site.conditions.values()]) for row in rows]
        axes.set_xticks(range(len(rows)), names, rotation=90 if len(rows) > 10 else 0)
        for limit in (-1, 1):
            axes.axhline(limit, color=LIMIT_COLOUR, linestyle="--", linewidth=1)
        axes.axhline(0, color=COLOURS[-1], linewidth=0.8)
        reach = 1.2 * max(1, *map(abs, values))
        axes.set(ylim=(-reach, reach), ylabel="En")

    return draw
