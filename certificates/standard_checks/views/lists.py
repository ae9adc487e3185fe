"""The lists of what falls due, of results, and of traces."""

from typing import Any

import django_filters as filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from certificates.standard_checks import due
from certificates.standard_checks.models import Result, Task, Trace, Verdict
from lims.core import numbers
from lims.core.pages.forms import DateInput
from lims.core.pages.lists import FIGURES, NOWRAP, ListPage, badge
from lims.core.roles import STAFF
from lims.standards.models import Standard


class UpkeepList(ListPage):
    roles = STAFF
    template_name = "pages/standard_checks/list.html"
    search_hint = _("Name or number of a standard")


class DueTable(tables.Table):
    due_on = tables.Column(_("Next due"), attrs=NOWRAP)
    state = tables.Column(_("State"))
    standard = tables.Column(_("Standard"), linkify=True)
    label = tables.Column(_("Work due"))
    point = tables.Column(
        _("What is measured"), accessor="plan__point", linkify=lambda record: record.get_absolute_url()
    )
    action = tables.Column("", empty_values=(), exclude_from_export=True)

    class Meta:
        orderable = False

    def render_state(self, record: due.Due) -> str:
        return badge(*record.badge)

    def render_action(self, record: due.Due) -> str:
        if record.plan:
            roles, label = Result.editors, gettext("Enter a result")
            url = reverse("standard_checks:result-add", args=[record.plan.pk])
        else:
            roles, label = Standard.editors, gettext("Add a certificate")
            url = reverse("standards:certificate-add", args=[record.standard.pk])
        allowed = self.request.user.has_role(*roles)
        return format_html('<a class="button small" href="{}">{}</a>', url, label) if allowed else ""


def _later(standards: QuerySet, name: str, value: object) -> QuerySet:
    return standards


class DueFilter(filters.FilterSet):
    """These narrow the dates, which `DueList` works out from the standards."""

    task = filters.ChoiceFilter(label=_("Work due"), choices=list(due.TASKS.items()), method=_later)
    state = filters.ChoiceFilter(label=_("State"), choices=[(k, v[0]) for k, v in due.STATES.items()], method=_later)
    until = filters.DateFilter(label=_("Due up to"), widget=DateInput, method=_later)


class DueList(UpkeepList):
    model = Standard
    title = _("Upkeep of standards")
    table_class, filterset_class = DueTable, DueFilter
    search_fields = ["name", "number", "model", "plans__point"]
    empty_text = _("Register a standard, then plan its checks and tests on its page.")

    def visible_rows(self) -> QuerySet:
        return due.with_dates(super().visible_rows())

    def get_table_data(self) -> list[due.Due]:
        wanted: dict[str, Any] = getattr(self.filterset.form, "cleaned_data", {})
        return [
            each
            for each in due.falling_due(self.object_list)
            if all(wanted.get(name) in (None, "", getattr(each, name)) for name in ("task", "state"))
            and not (wanted.get("until") and each.due_on and each.due_on > wanted["until"])
        ]


class ResultTable(tables.Table):
    made_on = tables.Column(linkify=True, attrs=NOWRAP)
    standard = tables.Column(_("Standard"), accessor="plan__standard")
    plan = tables.Column(linkify=True)
    mean = tables.Column(_("Mean of the readings"), orderable=False, attrs=FIGURES)
    s = tables.Column("s", orderable=False, attrs=FIGURES)
    unit = tables.Column(accessor="plan__unit", orderable=False)
    verdict = tables.Column(_("Outcome"))
    conclusion = tables.Column(_("Manager's conclusion"), accessor="concluded__note", orderable=False)
    by = tables.Column(attrs=NOWRAP)

    def render_mean(self, value: str) -> str:
        return numbers.typeset(value)

    def render_verdict(self, record: Result) -> str:
        return badge(record.get_verdict_display(), record.tone)


class ResultFilter(filters.FilterSet):
    task = filters.ChoiceFilter("plan__task", label=_("Kind"), choices=Task.choices)
    verdict = filters.ChoiceFilter(label=_("Outcome"), choices=Verdict.choices)


class ResultList(UpkeepList):
    model = Result
    table_class, filterset_class = ResultTable, ResultFilter
    select_related = ["plan__standard", "conclusion", "by"]
    search_fields = ["plan__standard__name", "plan__standard__number", "plan__point"]
    empty_text = _("Plan checks and tests on a standard's page. Their results are listed here.")


class TraceTable(tables.Table):
    standard = tables.Column(linkify=lambda record: record.get_absolute_url())
    since = tables.Column(attrs=NOWRAP)
    until = tables.Column(attrs=NOWRAP)
    finding = tables.Column(orderable=False)
    closed_on = tables.Column(empty_values=(), attrs=NOWRAP)

    def render_closed_on(self, value: object) -> str:
        return str(value) if value else badge(gettext("Still open"), "warning")


class TraceList(UpkeepList):
    model = Trace
    table_class = TraceTable
    select_related = ["standard"]
    search_fields = ["standard__name", "standard__number", "finding"]
    empty_text = _("When a standard is found out of tolerance, start a reverse trace from its page.")
