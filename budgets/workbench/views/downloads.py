"""A stored budget as PDF, XLSX and JSON."""

from io import BytesIO

from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from budgets import engine
from budgets.workbench import exports
from budgets.workbench.models import Budget
from budgets.workbench.presenting import Presentation, present
from budgets.workbench.simulations import request_simulation
from budgets.workbench.views.budgets import visible_budget
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.files import safe_file_name
from lims.core.messages import Message
from lims.core.pdf.rendering import PdfError
from lims.core.roles import STAFF
from lims.core.tables import XLSX_TYPE


def _file(budget: Budget, content: bytes, suffix: str, content_type: str) -> FileResponse:
    name = safe_file_name(f"{str(budget)[:80]} v{budget.version}.{suffix}")
    return FileResponse(BytesIO(content), as_attachment=suffix != "pdf", filename=name, content_type=content_type)


def _evaluated(budget: Budget) -> Presentation:
    try:
        return present(budget.document)
    except engine.BudgetError as error:
        raise Refused(Message("The budget is unfinished. %(why)s", why=error.errors[0].message)) from None


@allow(*STAFF)
@require_safe
def as_json(request: SignedInRequest, pk: int) -> FileResponse:
    budget = visible_budget(request, pk)
    return _file(budget, exports.as_json(budget.document), "json", "application/json")


@allow(*STAFF)
@require_safe
def as_xlsx(request: SignedInRequest, pk: int) -> FileResponse:
    budget = visible_budget(request, pk)
    return _file(budget, exports.as_xlsx(_evaluated(budget)), "xlsx", XLSX_TYPE)


@allow(*STAFF)
@require_safe
def as_pdf(request: SignedInRequest, pk: int) -> HttpResponseBase:
    budget = visible_budget(request, pk)
    shown = _evaluated(budget)
    if "monte_carlo" in budget.document and not shown.monte_carlo:
        return _waiting(request, budget, shown)
    try:
        response = _file(budget, exports.as_pdf(budget, shown), "pdf", "application/pdf")
    except PdfError as error:
        raise Refused(error.message) from None
    # The pages' policy would stop the browser's own PDF viewer.
    response["Content-Security-Policy"] = "frame-ancestors 'self'"
    return response


def _waiting(request: SignedInRequest, budget: Budget, shown: Presentation) -> HttpResponse:
    """A report never leaves out the Monte Carlo run that its budget asks for."""
    job = shown.simulation.job if shown.simulation else None
    if job and job.state == job.State.FAILED:
        raise Refused(job.error)
    simulation = request_simulation(by=request.user, document=budget.document)
    context = {"title": _("Evaluation report"), "budget": budget, "job": simulation.job}
    response = render(request, "pages/workbench/waiting.html", context, status=202)
    response["Refresh"] = "2"
    return response
