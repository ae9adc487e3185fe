"""The manager's figures: certificates, turnaround and returns, month by month."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date, datetime, time
from statistics import median
from typing import TYPE_CHECKING

from django.db.models import Count, F
from django.db.models.functions import TruncMonth
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from certificates.issuing.models import Certificate
from certificates.records.models import Step, TrailEntry
from lims.core.access import SignedInRequest, allow
from lims.core.pages.charts import chart_response
from lims.core.roles import Role

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SPANS = (12, 36)


@dataclass(frozen=True)
class Month:
    start: date
    # First issues. An amendment is counted apart, and has no turnaround.
    certificates: int
    amendments: int
    # The median, in days from receipt to issue, of those that came on an order.
    turnaround: float | None
    late: int
    submissions: int
    returns: int


def months(count: int) -> list[Month]:
    """The last `count` months, this one first."""
    today = timezone.localdate()
    indexes = range(today.year * 12 + today.month - 1, today.year * 12 + today.month - 1 - count, -1)
    starts = [date(index // 12, index % 12 + 1, 1) for index in indexes]
    counts: Counter[tuple[date, str]] = Counter()
    days = defaultdict(list)
    issued = Certificate.objects.filter(issued_on__gte=starts[-1]).order_by()
    dates = issued.annotate(received=F("record__item__order__received_on"), due=F("record__item__order__due_on"))
    for issued_on, replaces, received, due in dates.values_list("issued_on", "replaces", "received", "due"):
        month = issued_on.replace(day=1)
        counts[month, "amendments" if replaces else "certificates"] += 1
        if received and not replaces:
            days[month].append((issued_on - received).days)
            counts[month, "late"] += bool(due and issued_on > due)
    since = timezone.make_aware(datetime.combine(starts[-1], time.min))
    steps = TrailEntry.objects.filter(step__in=[Step.SUBMITTED, Step.RETURNED], at__gte=since).order_by()
    for start, step, number in (
        steps.annotate(month=TruncMonth("at")).values_list("month", "step").annotate(Count("pk"))
    ):
        counts[start.date(), step] = number
    return [
        Month(
            start,
            certificates=counts[start, "certificates"],
            amendments=counts[start, "amendments"],
            turnaround=median(days[start]) if days[start] else None,
            late=counts[start, "late"],
            submissions=counts[start, Step.SUBMITTED],
            returns=counts[start, Step.RETURNED],
        )
        for start in starts
    ]


def _span(request: SignedInRequest) -> int:
    return next((span for span in SPANS if str(span) == request.GET.get("months")), SPANS[0])


@allow(Role.MANAGER)
def figures_page(request: SignedInRequest) -> HttpResponse:
    context = {"months": months(_span(request)), "span": _span(request), "spans": SPANS}
    return render(request, "pages/dashboard/figures.html", context)


@allow(Role.MANAGER)
def figures_chart(request: SignedInRequest) -> HttpResponse:
    rows = months(_span(request))[::-1]

    def draw(axes: "Axes") -> None:
        labels = [f"{month.start:%Y-%m}" for month in rows]
        axes.bar(labels, [month.certificates for month in rows])
        axes.set_xticks(labels[:: len(labels) // 12])
        axes.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
        axes.grid(False, axis="x")
        axes.set_ylabel(_("Certificates issued"))

    return chart_response(draw, size=(11, 2.8))
