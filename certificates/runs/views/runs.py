"""The list of bath runs, and the page from which one is worked.

`standing` works out what that page shows, and `running` and `exports` do what its buttons ask for.
"""

import django_tables2 as tables
from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Count, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from certificates.records import queues, rights
from certificates.records.models import Record, State
from certificates.runs import exports, running
from certificates.runs.models import PROCEDURE, BathRun
from certificates.runs.standing import standing_of
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.numbers import whole_number
from lims.core.pages.lists import FIGURES, NOWRAP, ListPage
from lims.core.roles import STAFF, Role


class RunTable(tables.Table):
    number = tables.Column(linkify=True, attrs=NOWRAP)
    size = tables.Column(_("Loggers"), attrs=FIGURES)
    issued = tables.Column(_("Issued"), attrs=FIGURES)

    class Meta:
        model = BathRun
        fields = ["number", "size", "issued", "created_by", "created_at"]


class RunList(ListPage):
    roles = STAFF
    model = BathRun
    table_class = RunTable
    search_fields = ("number", "loggers__record__instrument__serial", "loggers__record__customer__name")
    search_hint = _("Run number, serial number or customer")
    select_related = ("created_by",)
    add_route = "runs:start"
    add_label = _("New bath run")
    empty_text = _("Loggers that go into the bath together share a run: its readings are entered once.")

    def visible_rows(self) -> QuerySet:
        issued = Count("loggers", filter=Q(loggers__record__state=State.ISSUED))
        runs = super().visible_rows().annotate(size=Count("loggers"), issued=issued)
        # Counting drops the model's own order.
        return runs.order_by("-pk")


def get_run(request: SignedInRequest, pk: int) -> BathRun:
    return get_object_or_404(BathRun.objects.visible_to(request.user), pk=pk)


@allow(*STAFF)
def run_page(request: SignedInRequest, pk: int) -> HttpResponse:
    """While workers are busy, the page asks for its table of loggers again every second."""
    run = get_run(request, pk)
    context = {
        "run": run,
        "standing": standing_of(run),
        "may_change": not rights.against_entering(request.user, PROCEDURE),
        "may_review": queues.waiting_for(request.user).filter(in_run__run=run).exists(),
    }
    if request.headers.get("HX-Request"):
        return render(request, "pages/runs/_standing.html", context)
    return render(request, "pages/runs/run.html", context)


@allow(Role.TECHNICIAN)
@require_POST
def change(request: SignedInRequest, pk: int) -> HttpResponse:
    """Do what a form of the run's page sent: take in `files`, `submit` all that are ready, or `take_out` a record."""
    run = get_run(request, pk)
    files = request.FILES.getlist("files")
    id_to_take_out = whole_number(request.POST.get("take_out"))
    if files:
        _upload(request, run, files)
    elif "submit" in request.POST:
        running.submit_together(by=request.user, run=run)
    elif id_to_take_out:
        record = get_object_or_404(Record.objects.visible_to(request.user), pk=id_to_take_out, in_run__run=run)
        running.take_out(by=request.user, run=run, record=record)
    else:
        raise Refused(_("Choose a file."))
    return redirect(run)


def _upload(request: SignedInRequest, run: BathRun, files: list[UploadedFile]) -> None:
    """A file that is refused is named, and stops no other."""
    for file in files:
        try:
            exports.upload_export(by=request.user, file=file, run=run)
        except Refused as refusal:
            messages.error(request, f"{file.name}: {refusal.text}")
