"""A record's trail as a timeline."""

from datetime import datetime

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from certificates.procedures.cells import Cell
from certificates.records import benches
from certificates.records.models import Record, Step, TrailEntry
from lims.core.access import SignedInRequest, allow
from lims.core.messages import Message
from lims.core.roles import STAFF

ENTRIES_A_PAGE = 1000


@allow(*STAFF)
def history(request: SignedInRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Record.objects.visible_to(request.user), pk=pk)
    sheet = record.sheet
    removed = record.corrections.values_list("path", "label")
    cells = {path: Cell(Message.from_json(label), "text") for path, label in removed}
    cells |= record.procedure.cells(sheet, benches.gather_bench(record, sheet))
    page = Paginator(record.trail.order_by("-sequence"), ENTRIES_A_PAGE).get_page(request.GET.get("page"))
    steps: list[tuple[TrailEntry, list[tuple[datetime, str, str, str]]]] = []
    for entry in page:
        changes = [
            (entry.at, *_in_words(cells.get(path), path, *pair)) for path, *pair in entry.details.get("changes", [])
        ]
        if steps and _one_sitting(steps[-1][0], entry):
            steps[-1][1].extend(changes)
        else:
            steps.append((entry, changes))
    return render(request, "pages/records/history.html", {"record": record, "steps": steps, "page": page})


def _in_words(cell: Cell | None, path: str, old: str, new: str) -> tuple[str, str, str]:
    return (cell.label, cell.choices.get(old, old), cell.choices.get(new, new)) if cell else (path, old, new)


def _one_sitting(later: TrailEntry, earlier: TrailEntry) -> bool:
    """Autosave makes an entry of nearly every cell. One person's edits in a row read better as one step."""

    def kind(entry: TrailEntry) -> tuple[object, ...]:
        return entry.step, entry.actor_id, entry.via, entry.reason

    return later.step == Step.EDITED and kind(later) == kind(earlier)
