"""The page of a reverse trace: its certificates, as a list to act on."""

from functools import cached_property
from typing import Any

import django_tables2 as tables
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from certificates.standard_checks import forms, judging, tracing
from certificates.standard_checks.models import Result, Trace, Verdict
from certificates.standard_checks.views.traced import TracedPageTable, TracedTable
from lims.core.access import require
from lims.core.errors import Refused
from lims.core.messages import translate
from lims.core.numbers import whole_number
from lims.core.pages.details import EditPage, RemovePage
from lims.core.pages.history import HistoryPage
from lims.core.pages.lists import ListPage
from lims.core.pages.page_hooks import Link
from lims.core.roles import STAFF, Role
from lims.standards.views import UnderStandard

MOST_RECORDS_NAMED = 20


class TracePage(ListPage):
    roles = STAFF
    model = Trace
    title = _("Reverse trace")
    template_name = "pages/standard_checks/trace.html"
    table_class, filterset_class = TracedTable, tracing.TracedFilter
    search_fields = tracing.SEARCH_FIELDS
    search_hint = _("Certificate or serial number, model, customer")
    empty_text = _("No certificate used this standard in this period.")
    refused_form: forms.MarkForm | None = None

    @cached_property
    def trace(self) -> Trace:
        return get_object_or_404(Trace.objects.visible_to(self.request.user), pk=self.kwargs["pk"])

    @cached_property
    def ticked(self) -> frozenset[int]:
        texts = self.request.POST.getlist("certificate")
        return frozenset(filter(None, map(whole_number, texts)))

    @property
    def may_mark(self) -> bool:
        return self.request.user.has_role(*tracing.ASSESSORS) and not self.trace.closed_on

    def visible_rows(self) -> QuerySet:
        return tracing.traced(self.trace)

    def get_filterset_kwargs(self, filterset_class: Any) -> dict[str, Any]:
        return super().get_filterset_kwargs(filterset_class) | {"trace": self.trace}

    def get_table(self, **kwargs: Any) -> tables.Table:
        if "export" in self.request.GET:
            return super().get_table()
        self.table_class = TracedPageTable
        shown = {"tick": self.may_mark, "actions": self.request.user.has_role(Role.SIGNATORY)}
        table = super().get_table(exclude=[name for name in shown if not shown[name]])
        table.ticked = self.ticked
        return table

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        actions = [Link(gettext("History"), reverse("standard_checks:trace-history", args=[self.trace.pk]), quiet=True)]
        if self.request.user.has_role(*Trace.editors):
            actions.insert(
                0, Link(gettext("Remove"), reverse("standard_checks:trace-remove", args=[self.trace.pk]), quiet=True)
            )
            actions.append(Link(gettext("Edit or close"), reverse("standard_checks:trace-edit", args=[self.trace.pk])))
        totals = tracing.totals(self.trace)
        narrowed, everything = context["narrowed"] and self.may_mark, totals["certificates"]
        return context | {
            "trace": self.trace,
            "totals": totals,
            "under_way": tracing.records_under_way(self.trace)[:MOST_RECORDS_NAMED],
            "form": self.refused_form or forms.MarkForm(count=self.object_list.count() if narrowed else everything),
            "actions": actions,
            "breadcrumbs": [Link(gettext("Reverse traces"), reverse("standard_checks:traces"))],
        }

    def post(self, request: Any, pk: int) -> HttpResponseBase:
        """The form is sent to the list's own address, whose filters say what "all" means."""
        require(request.user, *tracing.ASSESSORS)
        filters = self.get_filterset(self.get_filterset_class())
        listed = list(filters.qs.values_list("pk", flat=True)) if not filters.is_bound or filters.is_valid() else []
        form = self.refused_form = forms.MarkForm(request.POST, count=len(listed))
        if form.is_valid():
            values = form.cleaned_data
            chosen = self.ticked if values.pop("scope") == "ticked" else listed
            try:
                count = tracing.mark_certificates(by=request.user, trace=self.trace, certificates=chosen, **values)
            except Refused as refusal:
                form.add_error("note" if refusal.path == "note" else None, refusal.text)
            else:
                messages.success(request, gettext("Certificates marked: %(count)s.") % {"count": count})
                return redirect(request.get_full_path())
        return self.get(request)


class TraceEdit(UnderStandard, EditPage):
    roles = Trace.editors
    model = Trace
    form_class = forms.TraceForm
    add_title = _("Start a reverse trace")

    def get_initial(self) -> dict[str, Any]:
        """From a failed result, back to the last good one. Otherwise over the newest certificate's predecessor."""
        if "pk" in self.kwargs:
            return {}
        standard, today = self.object.standard, timezone.localdate()
        failures = Result.objects.filter(plan__standard=standard, verdict=Verdict.FAILED)
        if failed := next((each for each in failures if str(each.pk) == self.request.GET.get("result")), None):
            finding = translate(judging.failure(failed), gettext)
            return {"since": judging.in_doubt_since(failed), "until": today, "finding": finding}
        latest = standard.certificates.filter(valid_from__lte=today)[:2]
        return {"since": min((each.valid_from for each in latest), default=None), "until": today}


class TraceRemove(RemovePage):
    roles = Trace.editors
    model = Trace
    list_route = "standard_checks:traces"


class TraceHistory(HistoryPage):
    roles = STAFF
    model = Trace
    list_route = "standard_checks:traces"
