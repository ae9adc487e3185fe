"""Pages that sweep a budget and turn its points into a CMC."""

from functools import cached_property
from typing import Any

import django_tables2 as tables
from django.http import HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from budgets.cmc import charts, evaluating, offers, scoping
from budgets.cmc.forms import COVERING, ChoiceForm, EvaluationForm
from budgets.cmc.models import Evaluation
from budgets.cmc.plain.expressing import express
from budgets.cmc.plain.segments import Form, Segment
from budgets.cmc.tables import condition_labels
from budgets.cmc.views import files
from budgets.engine import BudgetError
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.numbers import whole_number
from lims.core.pages.charts import chart_response
from lims.core.pages.details import EditPage, RowPage
from lims.core.pages.lists import ListPage
from lims.core.roles import STAFF, Role
from lims.core.text.symbols import as_text
from lims.jobs.api import Job


class QuantityTable(tables.Table):
    quantity = tables.Column(_("Procedure and quantity"), order_by=("procedure", "quantity"))

    @cached_property
    def subjects(self) -> dict[tuple[str, str], offers.Subject]:
        return offers.subjects()

    def render_quantity(self, record: Any) -> str:
        subject = self.subjects.get((record.procedure, record.quantity))
        return subject.label if subject else f"{record.procedure} · {record.quantity}"


class EvaluationTable(QuantityTable):
    id = tables.Column(_("CMC evaluation"), linkify=True)

    class Meta:
        model = Evaluation
        fields = ["id", "quantity", "source", "instrument", "made_by", "made_on"]

    def render_id(self, record: Evaluation) -> str:
        return str(record)


class EvaluationList(ListPage):
    roles, model, table_class, template_name = STAFF, Evaluation, EvaluationTable, "pages/cmc/list.html"
    search_fields, select_related = ["procedure", "quantity", "instrument", "record"], ["made_by"]
    filterset_fields = ["source"]
    add_route, add_label = "cmc:evaluation-add", _("Evaluate a CMC")
    empty_text = _("Start from a record of the best instrument that you can get.")


class EvaluationAdd(EditPage):
    roles, model, list_route, form_class = Evaluation.editors, Evaluation, "cmc:evaluations", EvaluationForm
    add_title = _("Evaluate a CMC")

    def get_initial(self) -> dict[str, Any]:
        """`?like=7` starts from that evaluation's choices."""
        rows = Evaluation.objects.visible_to(self.request.user)
        old = rows.filter(pk=whole_number(self.request.GET.get("like")) or 0).first()
        return {"subject": f"{old.procedure}:{old.quantity}", "source": old.source, "values": old.values} if old else {}

    def save(self, form: Any, version: int | None) -> None:
        evaluating.request_evaluation(by=self.request.user, evaluation=form.instance)


def _labels(evaluation: Evaluation) -> dict[str, str]:
    return condition_labels(offers.subjects().get((evaluation.procedure, evaluation.quantity)))


def _expressed(evaluation: Evaluation, query: QueryDict) -> tuple[ChoiceForm, list[Segment]]:
    given = {key for point in evaluation.evaluated for key in point.conditions}
    form = ChoiceForm(query, {key: label for key, label in _labels(evaluation).items() if key in given})
    try:
        if evaluation.points and form.is_valid():
            return form, express(evaluation.evaluated, form.choice())
    except BudgetError as error:
        path, message = error.errors[0]
        form.add_error(path if path in form.fields else None, as_text(message))
    return form, []


class EvaluationPage(RowPage):
    roles, model, list_route, template_name = STAFF, Evaluation, "cmc:evaluations", "pages/cmc/evaluation.html"

    def get(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        if "progress" not in request.GET:
            return super().get(request, *args, **kwargs)
        job = Job.objects.latest_for(self.object.job_subject)
        return HttpResponse(status=204, headers={"HX-Refresh": "true"} if not job or job.finished else {})

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form, segments = _expressed(self.object, self.request.GET)
        context = files.findings(self.object, segments, form.rule())
        covering = self.request.GET.copy()
        covering["form"] = COVERING
        offer = any(row["short"] for row in context["points"])
        return super().get_context_data(
            title=str(self.object),
            form=form,
            query=self.request.GET.urlencode(),
            covering=covering.urlencode() if offer and segments[0].form == Form.LINE else "",
            job=Job.objects.latest_for(self.object.job_subject),
            **context,
        )


def _evaluated(request: SignedInRequest, pk: int) -> Evaluation:
    evaluation = get_object_or_404(Evaluation.objects.visible_to(request.user), pk=pk)
    if not evaluation.points:
        raise Refused(_("This evaluation has no points."))
    return evaluation


def _stated(evaluation: Evaluation, query: QueryDict) -> list[Segment]:
    form, segments = _expressed(evaluation, query)
    if not segments:
        raise Refused(str(next(iter(form.errors.values()))[0]))
    return segments


@allow(*STAFF)
def chart(request: SignedInRequest, pk: int) -> HttpResponse:
    evaluation = _evaluated(request, pk)
    segments = _expressed(evaluation, request.GET)[1]
    return chart_response(charts.capability_chart(evaluation.evaluated, segments, _labels(evaluation)))


@allow(*STAFF)
def report(request: SignedInRequest, pk: int) -> HttpResponseBase:
    evaluation = _evaluated(request, pk)
    return files.report(evaluation, _stated(evaluation, request.GET), ChoiceForm(request.GET, {}).rule())


@allow(Role.MANAGER)
@require_POST
def adopt(request: SignedInRequest, pk: int) -> HttpResponse:
    evaluation = _evaluated(request, pk)
    segments, replace = _stated(evaluation, request.GET), "replace" in request.POST
    return redirect(
        scoping.adopt_evaluation(by=request.user, evaluation=evaluation, segments=segments, replace=replace)
    )
