"""Working through the certificates of a reverse trace."""

from collections.abc import Collection
from typing import Any

import django_filters as filters
from django.db import transaction
from django.db.models import Count, Prefetch, QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from certificates.issuing.models import Certificate, Status
from certificates.records import models as records
from certificates.records.states import clean_reason
from certificates.standard_checks.models import Mark, Step, Trace
from lims.accounts.models import User
from lims.core.access import require
from lims.core.errors import Refused
from lims.core.messages import Message
from lims.core.roles import Role
from lims.notices.telling import notify

ASSESSORS = (Role.MANAGER, Role.SIGNATORY)
OUTCOMES = (Step.UNAFFECTED, Step.AFFECTED)
SEARCH_FIELDS = ["number", "customer_name", "instrument_name", "model", "serial"]
PROGRESS = [
    ("outstanding", _("Still to be dealt with")),
    ("unassessed", _("To be assessed")),
    *((step.value, step.label) for step in (*OUTCOMES, Step.TOLD)),
]
_BATCH = 900
_REPLACES: dict[str, Collection[str]] = {
    Step.UNAFFECTED: OUTCOMES,
    Step.AFFECTED: OUTCOMES,
    Step.TOLD: [Step.TOLD],
    Step.RESET: Step.values,
}


class TracedFilter(filters.FilterSet):
    progress = filters.ChoiceFilter(label=_("Assessment"), choices=PROGRESS, method="by_progress")
    status = filters.ChoiceFilter(label=_("State"), choices=Status.choices, method="by_status")

    def __init__(self, *args: Any, trace: Trace, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.trace = trace

    def by_progress(self, certificates: QuerySet, name: str, value: str) -> QuerySet:
        if value == "outstanding":
            return self.trace.outstanding(certificates)
        if value == "unassessed":
            return certificates.exclude(self.trace.marked(*OUTCOMES))
        return certificates.filter(self.trace.marked(value))

    def by_status(self, certificates: Any, name: str, value: str) -> QuerySet:
        return certificates.with_status(value)


def traced(trace: Trace) -> QuerySet:
    """With `trace_marks`, and `record.open_amendments`. Nothing is joined, so that only a page's rows are fetched."""
    amendments = records.Record.objects.exclude(state__in=[records.State.ABANDONED, records.State.ISSUED])
    related: list[Any] = [
        "customer",
        "withdrawal",
        Prefetch("withdrawal__replacement", Certificate.objects.only("number")),
        Prefetch("record", records.Record.objects.only("number")),
        Prefetch("record__amendments", amendments.only("number", "amends"), "open_amendments"),
        Prefetch("marks", trace.marks.select_related("by"), "trace_marks"),
    ]
    return trace.certificates().defer("content").prefetch_related(*related)


def standing(certificate: Any, *steps: str) -> Mark | None:
    """Of a certificate from `traced`."""
    return next((mark for mark in certificate.trace_marks if mark.stands and mark.step in steps), None)


def totals(trace: Trace) -> dict[str, int]:
    counts = trace.certificates().aggregate(
        certificates=Count("pk"), customers=Count("customer", distinct=True), settled=Count("pk", trace.settled())
    )
    return counts | {"outstanding": counts["certificates"] - counts["settled"]}


def records_under_way(trace: Trace) -> QuerySet:
    """Submitted with the standard in the period, and not issued yet."""
    rows = records.Record.objects.filter(state__in=[*records.IN_REVIEW, records.State.ISSUING]).only("number")
    return trace.in_doubt(rows)


@transaction.atomic
def mark_certificates(*, by: User, trace: Trace, certificates: Collection[int], step: str, note: str) -> int:
    """Take one step for all of these certificates, by id, or for none. Earlier marks and their notes are kept."""
    require(by, *ASSESSORS)
    trace = Trace.objects.select_for_update(no_key=True).get(pk=trace.pk)
    if trace.closed_on:
        raise Refused(gettext("This trace is closed. A manager can open it again."))
    try:
        note = clean_reason(note)
    except Refused as refusal:
        raise Refused(refusal.message, "note") from refusal
    if not (ids := sorted(set(certificates))):
        raise Refused(gettext("Choose at least one certificate."), "certificates")
    if strangers := set(ids) - set(trace.certificates().values_list("pk", flat=True)):
        message = gettext("The certificate with id %(id)s is not part of this trace.") % {"id": min(strangers)}
        raise Refused(message, "certificates")
    for start in range(0, len(ids), _BATCH):
        batch = ids[start : start + _BATCH]
        trace.marks.filter(certificate__in=batch, stands=True, step__in=_REPLACES[step]).update(stands=False)
        Mark.objects.bulk_create(Mark(trace=trace, certificate_id=pk, step=step, note=note, by=by) for pk in batch)
    return len(ids)


def traces_over(record: records.Record) -> QuerySet:
    """Those that put a submitted record in doubt."""
    day = record.calibrated_on
    traces = Trace.objects.filter(standard__submissions=record.submission_id, since__lte=day, until__gte=day)
    return traces.select_related("standard")


def take_in_late_certificate(record: records.Record, entry: records.TrailEntry, **signal: Any) -> None:
    """A certificate that is issued for a day in doubt has still to be assessed, so its trace is open again."""
    if entry.step != records.Step.ISSUED:
        return
    for trace in traces_over(record).select_for_update(of=["self"], no_key=True):
        if trace.closed_on:
            trace.closed_on = None
            trace.save()
        message = Message(
            "The certificate of record %(number)s has joined the reverse trace of %(name)s.",
            number=record.number,
            name=trace.standard,
        )
        managers = User.objects.with_role(Role.MANAGER)
        notify(managers, key=f"trace:{trace.pk}:{record.pk}", message=message, path=trace.get_absolute_url())
