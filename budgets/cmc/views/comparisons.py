"""Pages of interlaboratory comparisons."""

from typing import Any

import django_tables2 as tables
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from budgets.cmc import charts, evaluating
from budgets.cmc.checking import figure
from budgets.cmc.forms import ComparisonForm
from budgets.cmc.models import Comparison, ScopeVersion
from budgets.cmc.views.evaluations import QuantityTable
from lims.core.access import SignedInRequest, allow
from lims.core.pages.charts import chart_response
from lims.core.pages.details import DetailPage, EditPage, RemovePage
from lims.core.pages.history import HistoryPage
from lims.core.pages.lists import ListPage
from lims.core.roles import STAFF

LIST = "cmc:comparisons"


class ComparisonTable(QuantityTable):
    name = tables.Column(linkify=True)

    class Meta:
        model = Comparison
        fields = ["name", "quantity", "organiser", "measured_on"]


class ComparisonList(ListPage):
    roles, model, table_class, template_name = STAFF, Comparison, ComparisonTable, "pages/cmc/list.html"
    search_fields = ["name", "organiser"]
    filterset_fields = ["scope"]
    add_route, add_label = "cmc:comparison-add", _("Enter a comparison")
    empty_text = _("Enter a comparison's reference values to check the CMC against them.")


class ComparisonPage(DetailPage):
    roles, model, list_route, template_name = STAFF, Comparison, LIST, "pages/cmc/comparison.html"
    fields, links = ["organiser", "measured_on", "scope"], ["history", "remove", "edit"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        rows = evaluating.compared(self.object)
        return super().get_context_data(rows=[(row, "" if row.cmc is None else figure(row.cmc)) for row in rows])


class ComparisonEdit(EditPage):
    roles, model, list_route, form_class = Comparison.editors, Comparison, LIST, ComparisonForm
    add_title = _("Enter a comparison")

    def new_object(self) -> Comparison:
        return Comparison(scope=ScopeVersion.objects.in_force(timezone.localdate()))

    def save(self, form: Any, version: int | None) -> None:
        evaluating.save_comparison(by=self.request.user, comparison=form.instance, version=version)


class ComparisonRemove(RemovePage):
    roles, model, list_route = Comparison.editors, Comparison, LIST


class ComparisonHistory(HistoryPage):
    roles, model, list_route = STAFF, Comparison, LIST


@allow(*STAFF)
def chart(request: SignedInRequest, pk: int) -> HttpResponse:
    comparison = get_object_or_404(Comparison.objects.visible_to(request.user), pk=pk)
    return chart_response(charts.comparison_chart(evaluating.compared(comparison)))
