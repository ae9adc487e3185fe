"""Exports and runs in the navigation, on other apps' pages, and around a record's steps."""

from collections.abc import Mapping
from typing import Any

from django.dispatch import receiver
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from certificates.records import advice, guards
from certificates.records.models import Record, Step, TrailEntry
from certificates.records.trail import step_taken
from certificates.runs import advising
from certificates.runs.models import PROCEDURE
from lims.core.access import SignedInRequest
from lims.core.pages.page_hooks import add_button, add_navigation, add_panel
from lims.customers.models import Order


def _guard_edit(record: Record, data: Mapping[str, Any]) -> None:
    if record.procedure_slug == PROCEDURE:
        from certificates.runs import following  # brings in NumPy, which most commands do not need

        following.refuse_clashing_edit(record, data)


def _guard_submission(record: Record) -> None:
    if record.procedure_slug == PROCEDURE:
        from certificates.runs import following  # as above

        following.refuse_lagging_submission(record)


@receiver(step_taken)
def _follow(record: Record, entry: TrailEntry, **_others: object) -> None:
    if record.procedure_slug == PROCEDURE and entry.step in (Step.EDITED, Step.RETURNED):
        from certificates.runs import following  # as above

        following.follow_step(record, entry)


def _import(request: SignedInRequest, record: Record) -> str | None:
    from certificates.runs.exports import takes_exports  # as above

    return reverse("runs:upload", args=[record.pk]) if takes_exports(record) else None


def _files(request: SignedInRequest, record: Record) -> dict[str, Any] | None:
    exports = record.exports.exclude(basis="")
    return {"exports": exports} if exports else None


def _run_of_order(request: SignedInRequest, order: Order) -> str | None:
    loggers = order.items.filter(returned_on=None, instrument__model__procedure=PROCEDURE)
    return f"{reverse('runs:start')}?order={order.pk}" if loggers.count() > 1 else None


advice.add_source_adviser(advising.doubts_about_run)
advice.add_source_adviser(advising.doubts_about_files)
guards.add_edit_guard(_guard_edit)
guards.add_submission_guard(_guard_submission)
add_navigation(_("Bath runs"), "runs:runs", icon="layers", order=22)
add_button(Record, _("Import the logger's file"), _import)
add_button(Order, _("New bath run"), _run_of_order)
add_panel(Record, "pages/runs/_record_files.html", _files)
