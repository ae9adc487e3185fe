"""The table of a trace's certificates."""

from typing import Any

import django_tables2 as tables
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from certificates.issuing.models import Status
from certificates.standard_checks import tracing
from certificates.standard_checks.models import Step
from lims.core.pages.field_values import link
from lims.core.pages.lists import NOWRAP, badge


def _lines(*parts: object) -> str:
    return format_html_join("", "<div>{}</div>", ((part,) for part in parts if part))


class TracedTable(tables.Table):
    """One fact to a column, as it is exported."""

    number = tables.Column(linkify=True, attrs=NOWRAP)
    status = tables.Column(_("State"), orderable=False, attrs=NOWRAP)
    calibrated_on = tables.Column(attrs=NOWRAP)
    instrument_name = tables.Column()
    serial = tables.Column()
    customer_name = tables.Column()
    contact = tables.Column(_("Who to tell"), accessor="customer", orderable=False)
    outcome = tables.Column(_("Assessment"), empty_values=(), orderable=False)
    told = tables.Column(_("Customer told"), empty_values=(), orderable=False, attrs=NOWRAP)
    notes = tables.Column(_("Notes taken"), accessor="trace_marks", orderable=False)

    def render_status(self, record: Any) -> str:
        successors = [record.withdrawn.replacement] if record.withdrawn else record.record.open_amendments
        arrows = (format_html("→ {}", link(each)) for each in successors if each)
        return _lines(badge(record.status.label, record.tone), *arrows)

    def render_instrument_name(self, record: Any) -> str:
        return f"{record.instrument_name} {record.model}"

    def render_contact(self, value: Any) -> str:
        return _lines(value.contact, value.phone, value.email)

    def render_outcome(self, record: Any) -> str:
        if mark := tracing.standing(record, *tracing.OUTCOMES):
            return badge(mark.get_step_display(), "danger" if mark.step == Step.AFFECTED else "success")
        return badge(gettext("To be assessed"), "warning")

    def render_told(self, record: Any) -> str:
        mark = tracing.standing(record, Step.TOLD)
        return str(timezone.localdate(mark.at)) if mark else self.default

    def render_notes(self, value: list[Any]) -> str:
        line = '<div class="note"><span class="muted">{} {} · {}</span> {}</div>'
        notes = ((timezone.localdate(mark.at), mark.by, mark.get_step_display(), mark.note) for mark in value)
        return format_html_join("", line, notes) or self.default


class TracedPageTable(TracedTable):
    """Narrow enough for a screen, and with controls."""

    tick = tables.Column("", accessor="pk", orderable=False)
    actions = tables.Column("", empty_values=(), orderable=False, attrs=NOWRAP)
    number = tables.Column(attrs=NOWRAP)
    ticked: frozenset[int] = frozenset()

    class Meta:
        exclude = ["status", "serial", "contact", "told"]
        sequence = ["tick", "number", "...", "actions"]

    def render_tick(self, record: Any) -> str:
        box = '<input type="checkbox" form="marking" name="certificate" value="{}" aria-label="{}"{}>'
        return format_html(box, record.pk, record.number, " checked" * (record.pk in self.ticked))

    def render_number(self, record: Any) -> str:
        return _lines(link(record), self.render_status(record))

    def render_instrument_name(self, record: Any) -> str:
        return _lines(super().render_instrument_name(record), record.serial)

    def render_customer_name(self, record: Any) -> str:
        return format_html('{}<div class="muted">{}</div>', record.customer_name, self.render_contact(record.customer))

    def render_outcome(self, record: Any) -> str:
        told = tracing.standing(record, Step.TOLD)
        return _lines(super().render_outcome(record), told and badge(Step.TOLD.label, "info"))

    def render_actions(self, record: Any) -> str:
        steps = [] if record.record.open_amendments else [("issuing:amend", gettext("Amend"))]
        steps.append(("issuing:void", gettext("Void it")))
        links = ((reverse(route, args=[record.pk]), label) for route, label in steps if record.status == Status.VALID)
        return format_html_join(" ", '<a class="button small" href="{}">{}</a>', links)
