"""An export's trace, with its plateaus and the rows that are taken."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from certificates.runs.filling import Take
from certificates.traces import Channel, Plateau

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STRETCHES = 800
MOST_CHANNELS = 16
MOST_PLATEAUS = 60


def thinned(values: NDArray[np.float64]) -> NDArray[np.intp]:
    """The indexes of each stretch's lowest and highest value, so that no spike is lost."""
    stretches = np.array_split(np.arange(len(values)), min(STRETCHES, len(values)))
    return np.unique([each[pick(values[each])] for each in stretches for pick in (np.argmin, np.argmax)])


def draw_trace(axes: "Axes", channels: Sequence[Channel], plateaus: Iterable[Plateau], takes: Sequence[Take]) -> None:
    from matplotlib.dates import AutoDateLocator, DateFormatter

    plot: Any = axes  # Matplotlib's annotations do not allow for dates.
    for channel in channels[:MOST_CHANNELS]:
        shown = thinned(channel.celsius)
        plot.plot(channel.times[shown], channel.celsius[shown], linewidth=1, label=channel.name)
    for index, plateau in enumerate(list(plateaus)[:MOST_PLATEAUS]):
        plot.axvspan(plateau.start, plateau.end, color="#e3f1e8", zorder=0, label=None if index else _("Steady"))
    if takes:
        times, values = [take.match.logged_at for take in takes], [float(take.match.value or 0) for take in takes]
        plot.plot(times, values, "o", color="#111820", markersize=3.5, label=_("Rows taken"))
    axes.xaxis.set_major_locator(AutoDateLocator(maxticks=9))
    axes.xaxis.set_major_formatter(DateFormatter("%H:%M\n%Y-%m-%d"))
    axes.set(xlabel=_("Logger's clock"), ylabel="℃")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
