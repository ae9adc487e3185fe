"""Pages of a plan with its charts, of a result, and of a manager's conclusion."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from certificates.standard_checks import charts, control, forms, judging
from certificates.standard_checks.models import Conclusion, Plan, Result, Task, Verdict
from lims.core.access import SignedInRequest, allow
from lims.core.pages.charts import chart_response
from lims.core.pages.details import DetailPage, EditPage, RemovePage, RowPage
from lims.core.pages.history import HistoryPage
from lims.core.pages.page_hooks import Link
from lims.core.roles import STAFF
from lims.core.text.labels import Text
from lims.standards.views import UnderStandard

CRITERIA = ("reference", "tolerance", "permitted_s")


def _criteria(page: DetailPage, unit: str) -> list[tuple[Text, str]]:
    stated = [page.fact(name) for name in CRITERIA if getattr(page.object, name)]
    return [(label, f"{text} {unit}") for label, text in stated]


class PlanPage(UnderStandard):
    model = Plan


class PlanDetail(PlanPage, DetailPage):
    roles = STAFF
    template_name = "pages/standard_checks/plan.html"
    links = ["remove", "history", "edit"]

    def facts(self) -> list[tuple[Text, str]]:
        names = ["standard", "artefact", "size", "interval_months", "due_on"]
        return [*map(self.fact, names), *_criteria(self, self.object.unit)]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        results = judging.results_of(self.object)
        periods = judging.periods(results)
        number = _period_number(self.request, periods)
        period = periods[number - 1]
        return super().get_context_data(
            page=Paginator(results[::-1], 50).get_page(self.request.GET.get("page")),
            period=period,
            number=number,
            numbers=range(1, len(periods) + 1),
            limits=period.limits.as_text() if period.limits else None,
            baseline_size=control.BASELINE,
            **kwargs,
        )


def _period_number(request: SignedInRequest, periods: list[judging.Period]) -> int:
    numbers = {str(number): number for number in range(1, len(periods) + 1)}
    return numbers.get(request.GET.get("period", ""), len(periods))


@allow(*STAFF)
def chart(request: SignedInRequest, pk: int, spread: bool) -> HttpResponse:
    plan = get_object_or_404(Plan.objects.visible_to(request.user), pk=pk)
    periods = judging.periods(judging.results_of(plan))
    period = periods[_period_number(request, periods) - 1]
    if not period.results or (spread and plan.size == 1):
        raise Http404
    draw = partial(charts.draw_spreads if spread else charts.draw_means, period, plan.unit)
    return chart_response(draw, size=(10, 2.4 if spread else 3.4))


class PlanEdit(PlanPage, EditPage):
    roles = Plan.editors
    form_class = forms.PlanForm
    add_title = _("Plan a check or test")

    def get_initial(self) -> dict[str, Any]:
        if "pk" in self.kwargs:
            return {}
        usual = {"task": Task.CHECK, "size": 4, "interval_months": 3}
        if self.request.GET.get("task") == Task.REPEATABILITY:
            usual = {"task": Task.REPEATABILITY}
        return usual | {"unit": self.object.standard.unit}


class PlanRemove(PlanPage, RemovePage):
    roles = Plan.editors

    def next_url(self) -> str:
        return self.object.standard.get_absolute_url()


class PlanHistory(HistoryPage, PlanPage):
    roles = STAFF
    related = ["results"]


def _above(plan: Plan) -> list[Link]:
    return [Link(str(row), row.get_absolute_url()) for row in (plan.standard, plan)]


class ResultPage(RowPage):
    model = Result

    def breadcrumbs(self) -> list[Link]:
        return _above(self.object.plan)


class ResultDetail(ResultPage, DetailPage):
    roles = STAFF
    template_name = "pages/standard_checks/result.html"

    def facts(self) -> list[tuple[Text, str]]:
        result, unit = self.object, self.object.plan.unit
        figures = [(gettext("Mean of the readings"), result.mean), ("s", result.s)]
        stated: list[tuple[Text, str]] = [(label, f"{text} {unit}") for label, text in figures if text]
        return [*stated, *_criteria(self, unit), self.fact("by"), self.fact("remarks")]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.links = ["history"] if self.object.stays else ["remove", "history", "edit"]
        return super().get_context_data(may_conclude=self.request.user.has_role(*Conclusion.editors), **kwargs)


class ResultEdit(ResultPage, EditPage):
    roles = Result.editors
    form_class = forms.ResultForm
    add_title = _("Enter a result")

    def new_object(self) -> Result:
        plan = get_object_or_404(Plan.objects.visible_to(self.request.user), pk=self.kwargs["plan"])
        return Result(plan=plan, by=self.request.user)

    def next_url(self, row: Result) -> str:
        if Result.objects.filter(pk=row.pk, verdict=Verdict.FAILED).exists():
            messages.warning(self.request, gettext("The result has failed. The managers have been told."))
            return row.get_absolute_url()
        return row.plan.get_absolute_url()


class ResultRemove(ResultPage, RemovePage):
    roles = Result.editors

    def next_url(self) -> str:
        return self.object.plan.get_absolute_url()


class ResultHistory(HistoryPage, ResultPage):
    roles = STAFF
    related = ["conclusion"]


class ConclusionEdit(EditPage):
    """`pk` is the result's."""

    roles = Conclusion.editors
    model = Conclusion
    form_class = forms.ConclusionForm
    add_title = _("Manager's conclusion")

    def get_object(self) -> Conclusion:
        result = get_object_or_404(Result.objects.visible_to(self.request.user), pk=self.kwargs["pk"])
        return result.concluded or Conclusion(result=result)

    def breadcrumbs(self) -> list[Link]:
        return [*_above(self.object.result.plan), Link(str(self.object), self.object.get_absolute_url())]
