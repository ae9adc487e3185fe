"""Stored budgets: the list, the editor's page, history, import, removal, and the library of examples."""

from itertools import zip_longest
from typing import Any

import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe

from budgets.workbench import library, saving
from budgets.workbench.comparing import differences
from budgets.workbench.documents import Document, read_json, storable
from budgets.workbench.models import Budget
from budgets.workbench.templatetags.budgets import symbols
from budgets.workbench.views.editor import conflict, exchange
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused, StaleEdit
from lims.core.numbers import whole_number
from lims.core.pages.details import RemovePage
from lims.core.pages.field_values import link
from lims.core.pages.lists import NOWRAP, ListPage, badge
from lims.core.pages.page_hooks import Link
from lims.core.roles import STAFF


class BudgetTable(tables.Table):
    title = tables.Column(empty_values=())
    statement = tables.Column(empty_values=(), orderable=False)
    created_by = tables.Column(order_by="created_by__name")
    changed_at = tables.DateTimeColumn(format="Y-m-d H:i", attrs=NOWRAP)

    def render_title(self, record: Budget) -> str:
        return link(record)

    def render_statement(self, value: str) -> str:
        return symbols(value) if value else badge(_("Unfinished"))


class BudgetList(ListPage):
    roles = STAFF
    model = Budget
    table_class = BudgetTable
    search_fields = ["title", "statement", "created_by__name"]
    search_hint = _("Title, result or author")
    add_route, add_label = "workbench:new", _("New budget")
    empty_text = _("Type a measurement model to start a budget, or copy one of the worked examples.")

    def visible_rows(self) -> Any:
        return super().visible_rows().select_related("created_by").defer("document")


class RemoveBudget(RemovePage):
    roles = STAFF
    model = Budget
    list_route = "workbench:budgets"

    def post(self, request: SignedInRequest, **kwargs: Any) -> HttpResponse:
        saving.remove_budget(by=request.user, budget=self.object, version=self.posted_version())
        messages.success(request, gettext("Removed."))
        return redirect(self.list_route)


def visible_budget(request: SignedInRequest, pk: int | None) -> Budget:
    return get_object_or_404(Budget.objects.visible_to(request.user), pk=pk)


def _crumbs(*more: Link) -> list[Link]:
    return [Link(_("Uncertainty budgets"), reverse("workbench:budgets")), *more]


def _editor(request: SignedInRequest, title: object, document: Document, **context: Any) -> HttpResponse:
    defaults = {"title": title, "document": document, "breadcrumbs": _crumbs()}
    return render(request, "pages/workbench/budget.html", defaults | context)


@allow(*STAFF)
@require_safe
def new(request: SignedInRequest) -> HttpResponse:
    """An empty editor, or with `?copy=` an unsaved copy of a budget; `&version=` names an earlier one."""
    if "copy" not in request.GET:
        return _editor(request, _("New budget"), {})
    original = visible_budget(request, whole_number(request.GET["copy"]))
    version = whole_number(request.GET.get("version", original.version))
    if not version or version > original.version:
        raise Http404
    document = original.history.order_by("history_id")[version - 1].document
    title = gettext("%(title)s (copy)") % {"title": document.get("title") or original}
    return _editor(request, _("New budget"), document | {"title": title})


@allow(*STAFF)
@require_safe
def budget(request: SignedInRequest, pk: int) -> HttpResponse:
    row = visible_budget(request, pk)
    return _editor(request, row, row.document, budget=row, may_remove=saving.may_remove(request.user, row))


@allow(*STAFF)
@exchange
def save(request: SignedInRequest, posted: dict[str, Any], pk: int | None = None) -> HttpResponse:
    document = posted.get("document")
    if pk is None:
        row = saving.create_budget(by=request.user, document=document)
        messages.success(request, gettext("Saved."))
        return JsonResponse({"url": row.get_absolute_url()}, status=201)
    row = visible_budget(request, pk)
    try:
        saving.change_budget(
            by=request.user, budget=row, document=document, version=whole_number(posted.get("version"))
        )
    except StaleEdit as stale:
        return conflict(stale, visible_budget(request, pk), document)
    return JsonResponse({"version": row.version, "title": str(row)})


@allow(*STAFF)
@require_safe
def history(request: SignedInRequest, pk: int) -> HttpResponse:
    row = visible_budget(request, pk)
    page = Paginator(range(row.version, 0, -1), 20).get_page(request.GET.get("page"))
    # One more than the page shows, for the oldest one's differences.
    states = list(row.history.select_related("history_user").order_by("-history_id")[page.start_index() - 1 :][:21])
    versions = [
        (number, state, differences(before.document, state.document) if before else [])
        for number, (state, before) in zip(page, zip_longest(states, states[1:]), strict=False)
    ]
    crumbs = _crumbs(Link(str(row), row.get_absolute_url()))
    context = {"title": _("History"), "budget": row, "page": page, "versions": versions, "breadcrumbs": crumbs}
    return render(request, "pages/workbench/history.html", context)


class ImportForm(forms.Form):
    file = forms.FileField(label=_("Budget document (JSON)"), widget=forms.FileInput({"accept": ".json"}))

    def clean_file(self) -> Document:
        try:
            document = storable(read_json(self.cleaned_data["file"]))
        except Refused as refusal:
            raise forms.ValidationError(f"{refusal.path}: {refusal.text}".removeprefix(": ")) from None
        if not document.keys() & {"model", "inputs"}:
            raise forms.ValidationError(gettext("This is not a budget document: it has no model and no inputs."))
        return document


@allow(*STAFF)
@require_http_methods(["GET", "POST"])
def import_json(request: SignedInRequest) -> HttpResponse:
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        return redirect(saving.create_budget(by=request.user, document=form.cleaned_data["file"]))
    context = {"title": _("Import JSON"), "form": form, "breadcrumbs": _crumbs()}
    return render(request, "pages/workbench/import.html", context)


@allow(*STAFF)
@require_safe
def examples(request: SignedInRequest) -> HttpResponse:
    context = {"title": _("Worked examples"), "entries": library.entries(), "breadcrumbs": _crumbs()}
    return render(request, "pages/workbench/examples.html", context)


@allow(*STAFF)
@require_safe
def example(request: SignedInRequest, name: str) -> HttpResponse:
    try:
        entry = library.entry(name)
    except KeyError:
        raise Http404 from None
    crumbs = _crumbs(Link(_("Worked examples"), reverse("workbench:examples")))
    return _editor(request, entry.title, entry.document, entry=entry, breadcrumbs=crumbs)
