"""The pages of an import: choose a file, answer its questions, read the dry run, confirm."""

import io
from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lims.core import tables
from lims.core.access import SignedInRequest, may_open
from lims.core.errors import Refused
from lims.core.files import MEGABYTE, safe_file_name
from lims.core.messages import translate
from lims.core.pages.lists import badge
from lims.core.pages.page_hooks import Link
from lims.imports import importing
from lims.imports.models import Upload
from lims.imports.plans import Outcome, Plan
from lims.imports.registers import REGISTERS, Register

MOST_UNREMARKABLE = 200
OUTCOMES = {
    Outcome.ERROR: (_("Has errors"), "danger"),
    Outcome.CHANGED: (_("To be changed"), "warning"),
    Outcome.NEW: (_("To be added"), "success"),
    Outcome.KNOWN: (_("Already registered"), ""),
    Outcome.REPEATED: (_("Repeated in the file"), ""),
}


class UploadForm(forms.Form):
    file = forms.FileField(label=_("Spreadsheet"), widget=forms.FileInput({"data-wide": True}))
    update = forms.BooleanField(
        label=_("Change registered entries that differ from the file"),
        required=False,
        widget=forms.CheckboxInput({"data-wide": True}),
        help_text=_("You see every change first. A blank cell changes nothing."),
    )


def _frame(register: type[Register]) -> dict[str, Any]:
    back = Link(capfirst(register.model._meta.verbose_name_plural), reverse(register.list_route))
    start = reverse(f"imports:{register.slug}")
    return {"title": register.title, "breadcrumbs": [back], "cancel_url": back.url, "start_url": start}


def choose_file(request: SignedInRequest, register: type[Register]) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    limits = {"size": importing.MAX_MEGABYTES, "rows": f"{importing.MAX_ROWS:,}"}
    form.fields["file"].help_text = gettext("XLSX, XLS or CSV, up to %(size)s MB and %(rows)s rows.") % limits
    if form.is_valid():
        file, update = form.cleaned_data["file"], form.cleaned_data["update"]
        content = file.read(importing.MAX_MEGABYTES * MEGABYTE + 1)
        try:
            return redirect(
                importing.keep_upload(
                    user=request.user, register=register.slug, name=file.name, content=content, update=update
                )
            )
        except Refused as refusal:
            form.add_error("file", refusal.text)
    described = register(request.user)
    choices = described.choices()
    tabs = [
        Link(capfirst(each.model._meta.verbose_name_plural), reverse(f"imports:{slug}"))
        for slug, each in REGISTERS.items()
    ]
    context = {
        "form": form,
        "introduction": register.introduction,
        "columns": [(column, choices.get(column.key)) for column in described.columns()],
        "template_url": reverse(f"imports:{register.slug}-template"),
        "tabs": [tab for tab in tabs if may_open(request.user, tab.url)],
    }
    return render(request, "pages/imports/choose.html", _frame(register) | context)


def blank_template(request: SignedInRequest, register: type[Register]) -> FileResponse:
    header = [column.label + " *" * column.required for column in register(request.user).columns()]
    name = str(capfirst(register.model._meta.verbose_name_plural))
    content = io.BytesIO(tables.write_xlsx(header, [], title=name))
    filename = safe_file_name(f"{register.title}.xlsx")
    return FileResponse(content, as_attachment=True, filename=filename, content_type=tables.XLSX_TYPE)


def check_file(request: SignedInRequest, register: type[Register], pk: int) -> HttpResponse:
    upload = get_object_or_404(Upload, pk=pk, owner=request.user, register=register.slug)
    context, status = _frame(register) | {"upload": upload}, 200
    try:
        if "digest" in request.POST:
            try:
                return _import(request, register, upload)
            except Refused as refusal:
                messages.error(request, refusal.text)
                status = refusal.status
        context |= _report(importing.dry_run(user=request.user, upload=upload))
    except tables.Ambiguous as question:
        choices = {option.value: translate(option.label, gettext) for option in question.options}
        if (answer := request.POST.get(question.key)) in choices:
            Upload.objects.filter(pk=pk).update(answers=upload.answers | {question.key: answer})
            return redirect(upload)
        context["form"] = form = forms.Form()
        label = translate(question.message, gettext)
        form.fields[question.key] = forms.ChoiceField(label=label, choices=choices, widget=forms.RadioSelect)
    except tables.TableError as error:
        context["unreadable"] = translate(error.message, gettext)
    return render(request, "pages/imports/check.html", context, status=status)


def _import(request: SignedInRequest, register: type[Register], upload: Upload) -> HttpResponse:
    counts = importing.import_upload(user=request.user, upload=upload, digest=request.POST["digest"]).counts
    figures = {"new": counts[Outcome.NEW], "changed": counts[Outcome.CHANGED]}
    messages.success(request, gettext("Imported: %(new)s added, %(changed)s changed.") % figures)
    return redirect(register.list_route)


def _report(plan: Plan) -> dict[str, Any]:
    """Every row that has something to say, errors first, and then the first of the others."""
    lines = sorted(plan.lines, key=lambda line: (not line.notes, list(Outcome).index(line.outcome), line.number))
    shown = lines[: sum(bool(line.notes) for line in lines) + MOST_UNREMARKABLE]
    counts = plan.counts
    return {
        "plan": plan,
        "has_errors": bool(counts[Outcome.ERROR]),
        "counts": [(OUTCOMES[outcome][0], counts[outcome]) for outcome in Outcome if counts[outcome]],
        "lines": [(line, badge(*OUTCOMES[line.outcome])) for line in shown],
        "unlisted": len(lines) - len(shown),
    }
