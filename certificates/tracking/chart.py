"""Result ± U against the date of calibration."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from certificates.tracking.history import BEFORE, Point, Series
from lims.core.pages.charts import COLOURS, LIMIT_COLOUR

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def points_to_draw(series: Series, code: str) -> list[Point]:
    """The chosen point. Failing that, all of them if they can share an axis and a limit, and otherwise the first."""
    if chosen := [point for point in series.points if point.place.code == code]:
        return chosen
    return series.points if drawn_together(series) else series.points[:1]


def drawn_together(series: Series) -> bool:
    return len(series.points) <= len(COLOURS) and len({(each.place.unit, each.limits) for each in series.points}) == 1


def draw_history(axes: "Axes", series: Series, points: Sequence[Point], *, narrow: bool) -> None:
    days = [certificate.calibrated_on for certificate in series.certificates]
    xs = [day.toordinal() for day in days]
    span = xs[-1] - xs[0] or 365
    handles: dict[str, Any] = {}
    for index, (point, colour) in enumerate(zip(points, COLOURS, strict=False)):
        # Points sit slightly apart, so that one's bars do not hide another's.
        shift = (index - (len(points) - 1) / 2) * span * (0.02 if narrow else 0.01)
        rows = [(x + shift, value) for x, values in zip(xs, point.values, strict=True) for value in values]
        axes.plot([x for x, _value in rows], [float(value.y) for _x, value in rows], color=colour, linewidth=0.8)
        for x, value in rows:
            style: Any = {"color": colour, "mfc": "white" if value.phase == BEFORE else colour}
            axes.errorbar(
                x, float(value.y), float(value.U or 0), fmt="o", markersize=4, capsize=2.5, linewidth=1, **style
            )
        [handles[point.place.label]] = axes.plot([], [], "o-", color=colour, markersize=4, linewidth=0.8)
    if any(value.phase == BEFORE for point in points for values in point.values for value in values):
        [handles[_("Before adjustment")]] = axes.plot([], [], "o", color=COLOURS[-1], mfc="white", markersize=4)
    left, right = xs[0] - span * 0.1, xs[-1] + span * 0.1
    for limit_at in _limit_lines(xs, points):
        at = sorted(limit_at)
        y = [limit_at[x] for x in (at[0], *at, at[-1])]
        [handles["MPE"]] = axes.step([left, *at, right], y, "--", where="mid", color=LIMIT_COLOUR, linewidth=0.9)
    if "MPE" in handles:
        axes.axhline(0, color=COLOURS[-1], linewidth=0.8)
    ticks: dict[int, str] = {}
    for x, day in zip(xs, days, strict=True):
        if not ticks or x - max(ticks) > span * (0.33 if narrow else 0.11):
            ticks[x] = day.isoformat()
    axes.set_xticks(list(ticks), list(ticks.values()))
    axes.set_xlim(left, right)
    axes.set_ylabel(_("Result ± U") + (f" / {points[0].place.unit}" if points[0].place.unit else ""))
    axes.figure.legend(list(handles.values()), list(handles), loc="outside upper center", ncols=3 if narrow else 7)


def _limit_lines(xs: Sequence[int], points: Sequence[Point]) -> list[dict[int, float]]:
    """The upper and the lower limit, as far as there are any, each by the day of its certificate."""
    uppers, lowers = {}, {}
    for point in points:
        for x, values in zip(xs, point.values, strict=True):
            for value in values:
                if value.limits and value.limits.upper is not None:
                    uppers[x] = float(value.limits.upper)
                if value.limits and value.limits.lower is not None:
                    lowers[x] = float(value.limits.lower)
    return [line for line in (uppers, lowers) if line]
