"""Uploading one record's export, and the preview from which its cells are filled."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from certificates.procedures.jjf1366.clock import clock_ahead
from certificates.records import rights
from certificates.records.drafting import Typed
from certificates.records.models import EDITABLE, Record
from certificates.runs import exports, filling, running
from certificates.runs.forms import ColumnsForm
from certificates.runs.models import PROCEDURE, Export
from certificates.runs.outcomes import Outcome, channels_of
from certificates.runs.plot import draw_trace
from certificates.runs.sheets import logger_sheet
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.numbers import whole_number
from lims.core.pages.charts import chart_response
from lims.core.roles import STAFF, Role


def _export(request: SignedInRequest, pk: int) -> Export:
    return get_object_or_404(Export.objects.visible_to(request.user), pk=pk)


@allow(Role.TECHNICIAN)
def upload(request: SignedInRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Record.objects.visible_to(request.user), pk=pk, procedure_slug=PROCEDURE)
    if request.method != "POST":
        return render(request, "pages/runs/upload.html", {"record": record})
    if (file := request.FILES.get("files")) is None:
        raise Refused(_("Choose a file."))
    return redirect(exports.upload_export(by=request.user, file=file, record=record))


@allow(*STAFF)
def preview(request: SignedInRequest, pk: int) -> HttpResponse:
    return _preview(request, _export(request, pk))


def _preview(request: SignedInRequest, export: Export, columns: ColumnsForm | None = None) -> HttpResponse:
    outcome, record = Outcome.of(export), export.record
    may_change = not rights.against_entering(request.user, PROCEDURE) and (record is None or record.editable)
    context: dict[str, Any] = {"export": export, "outcome": outcome, "record": record, "may_change": may_change}
    if export.state == Export.State.READ and outcome.mapping:
        context["columns"] = columns or ColumnsForm(outcome, outcome.mapping)
        if record:
            sheet, feeds = logger_sheet(record), filling.feeds_of(export, record)
            ahead = clock_ahead(sheet)
            context |= {
                "sheet": sheet,
                "ahead": "—" if ahead is None else f"{ahead.total_seconds():.0f}",
                "plan": filling.plan_filling(export, record),
                "feeds": [
                    {"key": key, "table": sheet.title_of(table), "channel": channel.name, "source": feeds[key]}
                    for table in sheet.runs
                    for channel in sheet.channels
                    if (key := f"{table.id}.{channel.id}") in feeds
                ],
            }
    if record is None:
        context["candidates"] = Record.objects.for_lists().filter(in_run__run=export.run_id, state__in=EDITABLE)
    return render(request, "pages/runs/export.html", context, status=400 if columns else 200)


@allow(Role.TECHNICIAN)
@require_POST
def change(request: SignedInRequest, pk: int) -> HttpResponse:
    export, by, sent = _export(request, pk), request.user, request.POST
    match sent.get("action"):
        case "answer":
            exports.answer_question(by=by, export=export, answer=sent.get("answer", ""), for_all="for_all" in sent)
        case "columns" if mapping := (outcome := Outcome.of(export)).mapping:
            if not (form := ColumnsForm(outcome, mapping, sent)).is_valid():
                return _preview(request, export, form)
            exports.correct_mapping(by=by, export=export, mapping=form.cleaned_data["mapping"])
        case "afresh":
            exports.correct_mapping(by=by, export=export, mapping=None)
        case "assign" if owner := whole_number(sent.get("record")):
            record = get_object_or_404(Record.objects.visible_to(by), pk=owner)
            exports.assign_export(by=by, export=export, record=record)
        case "match" if export.record:
            times = {name: Typed(sent.get(name, ""), sent.get(f"{name}_was", "")) for name in running.CLOCK_TIMES}
            if changed := {name: typed for name, typed in times.items() if typed.value != typed.base}:
                running.note_own_cells(by=by, record=export.record, changes=changed, reason=sent.get("reason", ""))
            filling.choose_feeds(by=by, export=export, feeds={key: sent.get(key, "") for key in sent})
        case "fill" if export.record:
            return _fill(request, export, export.record)
        case "discard":
            exports.discard_export(by=by, export=export)
            return redirect(export.run or export.record or "runs:runs")
        case _:
            raise Refused(_("Choose what to do with the file."))
    return redirect(export)


def _fill(request: SignedInRequest, export: Export, record: Record) -> HttpResponse:
    sent = request.POST
    overwrite = "overwrite" in sent
    plan = filling.fill_record(
        by=request.user,
        export=export,
        seen=sent.get("seen", ""),
        overwrite=overwrite,
        despite_serial="despite_serial" in sent,
        reason=sent.get("reason", ""),
    )
    if "for_all" in sent:
        filling.read_others_alike(by=request.user, export=export)
    count = len(plan.found) - (0 if overwrite else len(plan.clashes))
    messages.success(request, _("Readings taken from %(name)s: %(count)s.") % {"name": export.name, "count": count})
    return redirect(export.run or record)


@allow(*STAFF)
def progress(request: SignedInRequest, pk: int) -> HttpResponse:
    reading = Export.objects.visible_to(request.user).filter(pk=pk, state=Export.State.READING).exists()
    return HttpResponse(status=204, headers={} if reading else {"HX-Refresh": "true"})


@allow(*STAFF)
def plot(request: SignedInRequest, pk: int) -> HttpResponse:
    export = _export(request, pk)
    if export.state != Export.State.READ:
        raise Http404
    takes = filling.plan_filling(export, export.record).found if export.record else []
    used = {take.source for take in takes}
    channels = sorted(channels_of(export).values(), key=lambda channel: channel.name not in used)
    plateaus = next(found.plateaus for found in Outcome.of(export).channels if found.name == channels[0].name)
    return chart_response(lambda axes: draw_trace(axes, channels, plateaus, takes), size=(11, 3.2))
