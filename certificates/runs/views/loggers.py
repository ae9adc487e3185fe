"""Adding loggers to a run, and the one table of all their clocks and checks."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.http import urlencode

from certificates.procedures.jjf1366.sheet import CHECKS, VERDICTS
from certificates.records.drafting import Typed
from certificates.records.models import EDITABLE, Record
from certificates.runs import running
from certificates.runs.forms import LoggersForm
from certificates.runs.sheets import logger_sheet
from certificates.runs.views.runs import get_run
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.messages import Message
from lims.core.roles import Role

CHECK_CELLS = {f"checks.{key}.verdict": title for key, title in CHECKS.items()}
OWN_CELLS = {
    "timer_time": Message("Timer showed"),
    "logger_time": Message("Logger showed"),
    **CHECK_CELLS,
}


@allow(Role.TECHNICIAN)
def add(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    run = get_run(request, pk) if pk else None
    form = LoggersForm(request.user, request.POST or None, initial={"order": request.GET.get("order")})
    if form.is_valid():
        try:
            if run:
                left_out = running.add_loggers(by=request.user, run=run, instruments=form.instruments())
            else:
                run, left_out = running.start_run(by=request.user, instruments=form.instruments())
        except Refused as refusal:
            form.add_error(None, refusal.text)
        else:
            if left_out:
                messages.warning(request, " ".join(left_out))
            return redirect(run)
    return render(request, "pages/runs/add.html", {"run": run, "form": form}, status=400 if form.errors else 200)


@allow(Role.TECHNICIAN)
def checks(request: SignedInRequest, pk: int) -> HttpResponse:
    run = get_run(request, pk)
    records = Record.objects.filter(in_run__run=run, state__in=EDITABLE).select_related("instrument").order_by("pk")
    rows = [_row(request, record) for record in records]
    failed = any(row["error"] for row in rows)
    if request.method == "POST" and not failed:
        return redirect(run)
    context = {"run": run, "rows": rows, "titles": OWN_CELLS.values(), "verdicts": VERDICTS.items()}
    context |= {"needs_reason": any(record.needs_reasons for record in records), "reason": request.POST.get("reason")}
    return render(request, "pages/runs/checks.html", context, status=400 if failed else 200)


def _row(request: SignedInRequest, record: Record) -> dict[str, Any]:
    """Saves what was sent for the record. If that is refused, the row keeps what was typed."""
    seen, error = QueryDict(request.POST.get(f"{record.pk}:seen", "")), ""
    typed = {path: Typed(request.POST.get(f"{record.pk}:{path}", ""), seen.get(path, "")) for path in OWN_CELLS}
    if changes := {path: each for path, each in typed.items() if each.value != each.base}:
        try:
            running.note_own_cells(
                by=request.user, record=record, changes=changes, reason=request.POST.get("reason", "")
            )
        except Refused as refusal:
            error = refusal.text
        record.refresh_from_db()
    sheet = logger_sheet(record)
    texts = sheet.texts() | ({} if sheet.clock == "noted" else {"timer_time": "", "logger_time": ""})
    shown = texts | ({path: each.value for path, each in changes.items()} if error else {})
    return {
        "record": record,
        "error": error,
        "seen": urlencode({path: texts[path] for path in OWN_CELLS}),
        "cells": [(path, title, shown[path], path in CHECK_CELLS) for path, title in OWN_CELLS.items()],
    }
