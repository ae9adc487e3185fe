"""The list of methods, a method's page, and bringing methods in and out."""

from typing import Any

import django_tables2 as tables
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST, require_safe

from certificates.methods import places, publishing, starting_points
from certificates.methods.forms import ImportForm, NewForm
from certificates.methods.models import Method
from certificates.procedures.method import definition, files
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.numbers import whole_number
from lims.core.pages.lists import ListPage, badge
from lims.core.roles import STAFF, Role
from lims.core.text.symbols import as_text

STATES = {"draft": (_("Draft"), "warning"), "published": (_("Published"), "success"), "retired": (_("Retired"), "")}


class MethodTable(tables.Table):
    name = tables.Column(_("Kind of instrument"), linkify=True)
    code = tables.Column()
    slug = tables.Column()
    state = tables.Column(_("State"), orderable=False)
    number = tables.Column(_("Published version"), accessor="current__number")
    changed_at = tables.DateTimeColumn(format="Y-m-d H:i")

    def render_state(self, value: str) -> str:
        return badge(*STATES[value])


class MethodList(ListPage):
    roles = STAFF
    model = Method
    table_class = MethodTable
    search_fields = ("name", "name_en", "code", "slug")
    search_hint = _("Instrument or specification")
    select_related = ("current",)
    add_route = "methods:new"
    add_label = _("New method")
    empty_text = _("No method yet. Define one, import a file, or begin with the starting points.")


def method_of(request: SignedInRequest, pk: int) -> Method:
    return get_object_or_404(Method.objects.visible_to(request.user), pk=pk)


def posted_version(request: SignedInRequest) -> int | None:
    return whole_number(request.POST.get("version"))


def frame(method: Method, **more: Any) -> dict[str, Any]:
    """For pages/methods/_frame.html."""
    return {
        "method": method,
        "drafted": method.drafted,
        "title": str(method),
        "state": badge(*STATES[method.state]),
        **more,
    }


def complaints(refusal: Refused, data: object = None) -> list[str]:
    problems = refusal.problems if isinstance(refusal, publishing.Unfit) else [(refusal.path, refusal.text)]
    return [
        f"{places.describe(data, path) if data else path}: {as_text(why)}".removeprefix(": ") for path, why in problems
    ]


@allow(*STAFF)
@require_safe
def overview(request: SignedInRequest, pk: int) -> HttpResponse:
    method = method_of(request, pk)
    problems = places.placed(method, publishing.obstacles(method.drafted)) if method.has_changes else []
    publications = method.publications.select_related("published_by").defer("definition")
    return render(request, "pages/methods/method.html", frame(method, problems=problems, publications=publications))


@allow(Role.MANAGER)
@require_POST
def decide(request: SignedInRequest, pk: int) -> HttpResponse:
    method, decision = method_of(request, pk), request.POST.get("decision")
    who: dict[str, Any] = {"by": request.user, "method": method, "version": posted_version(request)}
    if decision == "publish":
        number = publishing.publish_method(**who, note=request.POST.get("note", "")).number
        messages.success(
            request, gettext("Version %(number)s is published. New records follow it.") % {"number": number}
        )
    elif decision in ("retire", "reinstate"):
        publishing.retire_method(**who, retired=decision == "retire")
    elif decision == "discard" and method.current:
        publishing.save_draft(**who, data=method.current.definition)
    elif decision == "remove":
        publishing.remove_method(**who)
        return redirect("methods:methods")
    else:
        raise Refused(gettext("This method has no such action."))
    return redirect(method)


@allow(Role.MANAGER)
def new(request: SignedInRequest) -> HttpResponse:
    form = NewForm(request.POST or None)
    if form.is_valid():
        try:
            return redirect("methods:edit", publishing.create_method(by=request.user, data=form.part()).pk)
        except Refused as refusal:
            form.add_error("slug" if refusal.path == "slug" else None, refusal.text)
    context = {"title": _("New method"), "form": form, "button": _("Create the draft")}
    return render(request, "pages/methods/form.html", context)


@allow(Role.MANAGER)
def import_file(request: SignedInRequest) -> HttpResponse:
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()
    if form.is_valid():
        content = form.cleaned_data["file"].read(definition.MAX_BYTES + 1)
        try:
            method = Method.objects.filter(slug=publishing.read(content).slug).first()
            if method and form.cleaned_data["replace"]:
                publishing.save_draft(by=request.user, method=method, data=content, version=method.version)
            else:
                method = publishing.create_method(by=request.user, data=content)
        except Refused as refusal:
            form.add_error("file", complaints(refusal))
        else:
            messages.success(request, gettext("Imported as a draft. Look it over before you publish it."))
            return redirect(method)
    context = {"title": _("Import a method"), "form": form, "button": _("Import a method")}
    return render(request, "pages/methods/form.html", context)


@allow(*STAFF)
@require_safe
def export(request: SignedInRequest, pk: int, number: int) -> HttpResponse:
    """A published version, or the draft for number 0."""
    method = method_of(request, pk)
    if number > 10**6:
        raise Http404
    data = get_object_or_404(method.publications, number=number).definition if number else method.draft
    name = f"{method.slug}-v{number}.json" if number else f"{method.slug}-draft.json"
    return _download(files.read_method(data), name)


@allow(Role.MANAGER)
@require_safe
def shipped_file(request: SignedInRequest, slug: str) -> HttpResponse:
    """A starting point as this version of the software has it."""
    if slug not in files.shipped():
        raise Http404
    return _download(files.shipped()[slug], f"{slug}-starting-point.json")


def _download(method: definition.Method, name: str) -> HttpResponse:
    response = HttpResponse(files.write_file(method), content_type="application/json")
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response


@allow(Role.MANAGER)
def shipped(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        installed = publishing.install_shipped(by=request.user, slugs=request.POST.getlist("slug"))
        messages.success(request, gettext("Methods installed: %(count)s.") % {"count": len(installed)})
        return redirect(installed[0] if len(installed) == 1 else "methods:methods")
    present = Method.objects.defer("draft").in_bulk(files.shipped(), field_name="slug")
    offers = [(each, present.get(slug)) for slug, each in files.shipped().items()]
    missing = [slug for slug in files.shipped() if slug not in present]
    revised = starting_points.revised()
    context = {"title": _("Starting points"), "offers": offers, "missing": missing, "revised": revised}
    return render(request, "pages/methods/shipped.html", context)
