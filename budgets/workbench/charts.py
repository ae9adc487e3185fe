"""The histogram of a Monte Carlo run, with both methods' intervals."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from budgets.workbench.models import Simulation
from lims.core.pages.charts import COLOURS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SIZE = (6.4, 2.8)


def histogram(simulation: Simulation) -> Callable[["Axes"], None]:
    run: Mapping[str, Any] = simulation.outcome or {}
    name, unit = simulation.document.get("measurand") or "y", simulation.document.get("unit")

    def draw(axes: "Axes") -> None:
        axes.stairs(run["histogram"]["counts"], run["histogram"]["edges"], fill=True, color="#b9cfea")
        intervals = [
            ("interval", _("Monte Carlo, symmetric"), "solid"),
            ("first_order_interval", _("GUM method"), "dashed"),
            ("shortest", _("Monte Carlo, shortest"), "dotted"),
        ]
        for (key, label, style), colour in zip(intervals, COLOURS, strict=False):
            for end, named in zip(run[key], (label, None), strict=True):
                axes.axvline(end, color=colour, linestyle=style, linewidth=1.3, label=named)
        axes.set_xlabel(f"{name} / {unit}" if unit else str(name))
        axes.set_ylabel(_("Trials"))
        axes.locator_params(nbins=5)
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)

    return draw
