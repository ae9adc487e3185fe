"""An instrument's results over the years, for the laboratory and for its owner."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from certificates.tracking.chart import draw_history, drawn_together, points_to_draw
from certificates.tracking.history import MOST_CERTIFICATES, Series, history_of
from lims.core.access import SignedInRequest, allow
from lims.core.pages.charts import chart_response
from lims.core.roles import EVERYONE
from lims.core.text.symbols import as_text
from lims.customers.models import Instrument


def history_panel(request: SignedInRequest, instrument: Instrument) -> dict[str, Any] | None:
    """The series and the point that the address names, or the first."""
    if not (history := history_of(instrument, request.user)):
        return None
    series = next((each for each in history if each.code == request.GET.get("series")), history[0])
    points = points_to_draw(series, request.GET.get("point", ""))
    return {
        "instrument": instrument,
        "choices": [(each.code, as_text(each.title)) for each in history],
        "series": series,
        "drawn": points,
        "alone": points[0].place.code if len(points) < len(series.points) else "",
        "together": drawn_together(series),
        "factors": _coverage_factors(series),
        "most": MOST_CERTIFICATES if len(series.certificates) == MOST_CERTIFICATES else 0,
    }


def _coverage_factors(series: Series) -> list[str]:
    factors: set[str] = set()
    for point in series.points:
        for values in point.values:
            factors.update(value.k for value in values if value.k)
    return sorted(factors)


@allow(*EVERYONE)
@require_safe
def chart(request: SignedInRequest, pk: int) -> HttpResponse:
    shown = history_panel(request, get_object_or_404(Instrument.objects.visible_to(request.user), pk=pk))
    if shown is None:
        raise Http404
    narrow = "narrow" in request.GET
    return chart_response(
        lambda axes: draw_history(axes, shown["series"], shown["drawn"], narrow=narrow),
        size=(3.8, 3.2) if narrow else (10, 3.2),
    )
