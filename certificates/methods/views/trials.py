"""A table's budget with its live preview, the trial on sample readings, and the preview of the certificate."""

from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from budgets import engine
from budgets.workbench import previews
from budgets.workbench.documents import read_json, storable
from certificates.issuing.citations import draft_particulars
from certificates.issuing.printing.documents import Kind, document_pdf
from certificates.methods import places, publishing
from certificates.methods.sampling import SampleForm, sample_rows
from certificates.methods.views.editor import Editing, names_of
from certificates.methods.views.register import method_of
from certificates.procedures import method_samples
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.pdf.rendering import PdfError
from lims.core.roles import Role
from lims.core.text.symbols import as_text


@allow(Role.MANAGER)
def budget(request: SignedInRequest, pk: int, key: str) -> HttpResponse:
    editing = Editing(request, pk)
    table = editing.data["tables"][editing.index_of(key)]
    if editing.posted is not None:
        try:
            table["budget"] = storable(engine.read_document(request.POST.get("document", "").encode()))
        except engine.BudgetError as error:
            raise publishing.Unfit(error.errors) from None
        if editing.save():
            return redirect(request.path if table["samples"] else reverse("methods:trial", args=[pk]))
    meanings = {
        name.name: f"{as_text(name.meaning)} / {name.unit}".removesuffix(" / ")
        for name in names_of(editing.method, key)
    }
    return editing.page(
        "budget",
        key=key,
        document=table["budget"] or {"unit": "{unit}" if len(table["units"]) > 1 else table["units"][0]},
        placeholders=meanings | {"unit": _("Unit of the point")},
        sample=_sample_texts(editing.data, table),
        preview_url=reverse("methods:budget-preview", args=[pk, key]),
    )


def _sample_texts(data: dict[str, Any], table: dict[str, Any]) -> dict[str, str]:
    sample = data["sample"]
    defaults = {column["key"]: column["expression"] for column in (*data["values"], *table["columns"])}
    facts = {name: text for name, text in sample.items() if isinstance(text, str)} | {"unit": table["units"][0]}
    return defaults | facts | sample["values"] | sample["standards"] | next(iter(table["samples"]), {})


@allow(Role.MANAGER)
@require_POST
def budget_preview(request: SignedInRequest, pk: int, key: str) -> HttpResponse:
    """The budget as it is being typed, at the table's first sample point."""
    editing = Editing(request, pk)
    index = editing.index_of(key)
    typed = editing.data["tables"][index]["budget"] = storable(read_json(request).get("document"))
    drafted, prefix = publishing.read(editing.data), f"tables[{index}].budget"
    faults = publishing.faults(drafted)
    if not faults:
        try:
            return JsonResponse(previews.preview(method_samples.budget_at(drafted, key, {})))
        except engine.BudgetError:
            pass  # The trial page says what the samples lack.
    own = [(path.removeprefix(prefix).lstrip("."), why) for path, why in faults if path.startswith(prefix)]
    hint = _("Results appear here once the method has no problems and this table has a complete sample point.")
    answer: dict[str, Any] = {"figures": {}}
    answer |= {"errors": [{"path": path, "message": as_text(why)} for path, why in own]}
    answer["html"] = "" if own else format_html('<p class="notice info">{}</p>', hint)
    return JsonResponse(previews.preview(typed, {}) | answer)


@allow(Role.MANAGER)
def trial(request: SignedInRequest, pk: int) -> HttpResponse:
    editing = Editing(request, pk)
    drafted = editing.method.drafted
    if faults := publishing.faults(drafted):
        return editing.page("trial", problems=places.placed(editing.method, faults))
    form = SampleForm(editing.posted, method=drafted)
    points = [(table, sample_rows(table, editing.posted)) for table in drafted.tables]
    if editing.valid(form, *(rows for _table, rows in points)):
        editing.data["sample"] = form.part()
        for table, (_table, rows) in zip(editing.data["tables"], points, strict=True):
            table["samples"] = rows.parts()
        if editing.save():
            return redirect(request.path)
    tried = method_samples.try_method(drafted, timezone.localdate())
    context: dict[str, Any] = {"form": form, "points": points}
    if any(table.samples for table in drafted.tables):
        context |= {"results": tried.results, "findings": tried.findings}
    return editing.page("trial", **context)


@allow(Role.MANAGER)
@require_safe
def preview(request: SignedInRequest, pk: int, kind: Kind) -> HttpResponse:
    """The certificate or the raw record that the samples would give, marked as a draft and a sample."""
    drafted = method_of(request, pk).drafted
    if problems := publishing.obstacles(drafted):
        raise publishing.Unfit(problems)
    particulars = draft_particulars().model_copy(update={"sample": True})
    try:
        content = document_pdf(kind, method_samples.try_method(drafted, timezone.localdate()), particulars)
    except PdfError as error:
        raise Refused(error.message) from None
    return HttpResponse(content, content_type="application/pdf")
