"""The list of bath runs, and the page from which one is worked."""

from typing import Any

import django_tables2 as tables
from django.contrib import messages
from django.db.models import Count, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from certificates.records import queues, rights
from certificates.records.models import Record, State
from certificates.runs import exports, running
from certificates.runs.models import PROCEDURE, BathRun, Export
from certificates.runs.views.review import issuing_failures
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.messages import Message
from lims.core.numbers import whole_number
from lims.core.pages.lists import FIGURES, NOWRAP, ListPage
from lims.core.roles import STAFF, Role
from lims.jobs.api import Job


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
        return super().visible_rows().annotate(size=Count("loggers"), issued=issued).order_by("-pk")


def get_run(request: SignedInRequest, pk: int) -> BathRun:
    return get_object_or_404(BathRun.objects.visible_to(request.user), pk=pk)


@allow(*STAFF)
def run_page(request: SignedInRequest, pk: int) -> HttpResponse:
    run = get_run(request, pk)
    context = _standing(run) | {
        "run": run,
        "may_change": not rights.against_entering(request.user, PROCEDURE),
        "may_review": queues.waiting_for(request.user).filter(in_run__run=run).exists(),
    }
    return render(request, f"pages/runs/{'_standing' if request.headers.get('HX-Request') else 'run'}.html", context)


def _standing(run: BathRun) -> dict[str, Any]:
    # Jobs first: whatever one has finished by now shows in the rows that are fetched after it.
    working = set(Job.objects.unfinished().filter(kind__startswith="runs.").values_list("subject", flat=True))
    loggers = list(run.loggers.select_related("record__instrument__model").defer("record__data"))
    files = list(Export.objects.filter(Q(run=run) | Q(record__in_run__run=run)))
    newest = {export.record_id: export for export in files}
    failures = issuing_failures([logger.record for logger in loggers])
    rows = []
    for logger in loggers:
        record, export = logger.record, newest.get(logger.pk)
        problem = logger.problem if record.editable else failures.get(record.pk)
        if logger.behind and not record.editable and record.state != State.ABANDONED:
            problem = Message("The run's shared readings were changed after this record was submitted.")
        busy = logger.subject in working or (export is not None and export.subject in working)
        busy |= record.state == State.ISSUING and record.pk not in failures
        ready = record.editable and not busy and not problem
        doubts = [Message.from_json(doubt) for doubt in export.doubts] if export else []
        rows.append(
            {"record": record, "export": export, "problem": problem, "busy": busy, "ready": ready, "doubts": doubts}
        )
    loose = [export for export in files if export.record_id is None]
    waiting = sum(bool(row["busy"]) for row in rows) + sum(export.subject in working for export in loose)
    return {
        "rows": rows,
        "loose": loose,
        "busy": bool(waiting) or any(export.subject in working or export.state == "reading" for export in files),
        "settled": max(len(rows) - waiting, 0),
        "ready": sum(bool(row["ready"]) for row in rows),
        "submitted": sum(not each.record.editable and each.record.state != State.ABANDONED for each in loggers),
        "issued": sum(logger.record.state == State.ISSUED for logger in loggers),
        "draft": next((each.record for each in loggers if each.record.editable), None),
    }


@allow(Role.TECHNICIAN)
@require_POST
def change(request: SignedInRequest, pk: int) -> HttpResponse:
    run, by = get_run(request, pk), request.user
    if files := request.FILES.getlist("files"):
        for file in files:
            try:
                exports.upload_export(by=by, file=file, run=run)
            except Refused as refusal:
                messages.error(request, f"{file.name}: {refusal.text}")
    elif "submit" in request.POST:
        running.submit_together(by=by, run=run)
    elif taken := whole_number(request.POST.get("take_out")):
        record = get_object_or_404(Record.objects.visible_to(by), pk=taken, in_run__run=run)
        running.take_out(by=by, run=run, record=record)
    else:
        raise Refused(_("Choose a file."))
    return redirect(run)
