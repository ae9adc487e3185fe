"""The manager's page for validating the software, and its reports."""

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from budgets.workbench import validating
from budgets.workbench.models import Validation
from lims import __version__
from lims.core.access import SignedInRequest, allow
from lims.core.files import serve_file
from lims.core.roles import Role
from lims.jobs.api import Job


@allow(Role.MANAGER)
@require_http_methods(["GET", "POST"])
def validations(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        validating.request_validation(by=request.user)
        return redirect("workbench:validations")
    job = Job.objects.latest_for(validating.SUBJECT)
    rows = Validation.objects.visible_to(request.user).select_related("run_by")
    context = {"title": _("Software validation"), "software": __version__, "job": job, "rows": rows}
    return render(request, "pages/workbench/validations.html", context)


@allow(Role.MANAGER)
@require_safe
def report(request: SignedInRequest, pk: int) -> FileResponse:
    validation = get_object_or_404(Validation.objects.visible_to(request.user), pk=pk)
    return serve_file(validation.report, f"{validation}.pdf", inline=True)
