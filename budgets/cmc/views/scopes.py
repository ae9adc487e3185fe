"""Pages of the scope's versions and their entries."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from budgets.cmc import charts, checking, offers, scoping, tables
from budgets.cmc.forms import EntryForm, ScopeForm
from budgets.cmc.models import Entry, ScopeVersion
from budgets.cmc.views import files
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.numbers import whole_number
from lims.core.pages.charts import chart_response
from lims.core.pages.details import DetailPage, EditPage, RemovePage, RowPage
from lims.core.pages.history import HistoryPage
from lims.core.pages.page_hooks import Link
from lims.core.roles import STAFF, Role

MANAGER = [Role.MANAGER]


@allow(*STAFF)
def overview(request: SignedInRequest) -> HttpResponse:
    versions = ScopeVersion.objects.visible_to(request.user).select_related("published_by")
    context = {
        "title": _("Calibration and measurement capability"),
        "versions": versions,
        "in_force": versions.in_force(timezone.localdate()),
        "draft": scoping.current_draft(),
        "flagged": scoping.flagged_entries(),
    }
    return render(request, "pages/cmc/overview.html", context)


class ScopePage(RowPage):
    roles, model, list_route, template_name = STAFF, ScopeVersion, "cmc:scopes", "pages/cmc/scope.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        scope = self.object
        entries = scope.entries.select_related("evaluation").prefetch_related("standards__certificates")
        return super().get_context_data(
            title=str(scope),
            headings=tables.headings(),
            entries=tables.application(scope),
            obstacles=checking.obstacles(scope) if scope.is_draft else [],
            warned=[entry for entry in entries if checking.warnings_of(entry)],
            may_edit=scope.is_draft and self.request.user.has_role(Role.MANAGER),
        )


class ScopeEdit(EditPage):
    roles, model, list_route, form_class = MANAGER, ScopeVersion, "cmc:scopes", ScopeForm
    add_title = _("New version of the scope")

    def new_object(self) -> ScopeVersion:
        return ScopeVersion(effective_from=timezone.localdate())

    def save(self, form: Any, version: int | None) -> None:
        if form.instance.pk:
            scoping.change_draft(by=self.request.user, scope=form.instance, version=version)
        else:
            form.instance = scoping.start_draft(by=self.request.user, **form.cleaned_data)


class ScopeRemove(RemovePage):
    roles, model, list_route = MANAGER, ScopeVersion, "cmc:scopes"

    def post(self, request: SignedInRequest, **kwargs: Any) -> HttpResponse:
        scoping.remove_draft(by=request.user, scope=self.object, version=self.posted_version())
        return redirect(self.list_route)


class ScopeHistory(HistoryPage):
    roles, model, list_route = STAFF, ScopeVersion, "cmc:scopes"


def _numbers(request: SignedInRequest, name: str) -> list[int]:
    return [number for text in request.POST.getlist(name) if (number := whole_number(text)) is not None]


@allow(Role.MANAGER)
@require_POST
def publish(request: SignedInRequest, pk: int) -> HttpResponse:
    scope = get_object_or_404(ScopeVersion.objects.visible_to(request.user), pk=pk)
    scoping.publish_scope(by=request.user, scope=scope, version=min(_numbers(request, "version"), default=None))
    messages.success(request, gettext("The scope is published."))
    return redirect(scope)


class EntryPage(DetailPage):
    roles, model, template_name = STAFF, Entry, "pages/cmc/entry.html"
    fields = ["instrument_name", "parameter", "specification", "limitation", "evaluation"]

    def breadcrumbs(self) -> list[Link]:
        return [Link(str(self.object.scope), self.object.scope.get_absolute_url())]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        entry = self.object
        self.links = ["history", "remove", "edit"] if entry.scope.is_draft else ["history"]
        rows = tables.segment_rows(entry.parts, _labels(entry))
        return super().get_context_data(rows=rows, matrix=tables.matrix(rows), warnings=checking.warnings_of(entry))


def _labels(entry: Entry) -> dict[str, str]:
    return tables.condition_labels(offers.subjects().get((entry.procedure, entry.quantity)))


class EntryEdit(EditPage):
    roles, model, form_class, template_name = MANAGER, Entry, EntryForm, "pages/cmc/entry_edit.html"
    add_title = _("New CMC entry")

    def new_object(self) -> Entry:
        scopes = ScopeVersion.objects.visible_to(self.request.user)
        return Entry(scope=get_object_or_404(scopes, pk=self.kwargs["scope"]))

    def breadcrumbs(self) -> list[Link]:
        return [Link(str(self.object.scope), self.object.scope.get_absolute_url()), *super().breadcrumbs()]

    def compared_fields(self, form: Any) -> list[str]:
        return [*super().compared_fields(form), "segments"]

    def save(self, form: Any, version: int | None) -> None:
        standards = form.cleaned_data["standards"]
        try:
            scoping.save_entry(by=self.request.user, entry=form.instance, standards=standards, version=version)
        except Refused as refused:
            form.mark(refused)
            raise

    def next_url(self, row: Entry) -> str:
        return reverse("cmc:entry-edit", args=[row.pk]) if "more" in self.request.POST else row.get_absolute_url()


class EntryRemove(RemovePage):
    roles, model = MANAGER, Entry

    def post(self, request: SignedInRequest, **kwargs: Any) -> HttpResponse:
        scoping.remove_entry(by=request.user, entry=self.object, version=self.posted_version())
        return redirect(self.object.scope)


class EntryHistory(HistoryPage):
    roles, model = STAFF, Entry


@allow(Role.MANAGER)
@require_POST
def confirm(request: SignedInRequest, pk: int) -> HttpResponse:
    entry = get_object_or_404(Entry.objects.visible_to(request.user), pk=pk)
    version = min(_numbers(request, "version"), default=None)
    scoping.confirm_entry(by=request.user, entry=entry, certificates=_numbers(request, "certificate"), version=version)
    return redirect(entry)


@allow(*STAFF)
def entry_file(request: SignedInRequest, pk: int, kind: str) -> HttpResponseBase:
    entry = get_object_or_404(Entry.objects.visible_to(request.user), pk=pk)
    if entry.evaluation is None or not entry.evaluation.points:
        raise Http404
    if kind == "report":
        return files.report(entry.evaluation, entry.parts)
    return chart_response(charts.capability_chart(entry.evaluation.evaluated, entry.parts, _labels(entry)))
