"""Starting a record, and abandoning one."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from certificates.procedures.sheet import Sheet
from certificates.records import benches, catalogue, rights, states, trail
from certificates.records.models import EDITABLE, Correction, Record, State, Step
from lims.accounts.models import Laboratory, User
from lims.core.errors import Refused
from lims.core.models import Counter
from lims.core.roles import Role
from lims.customers.models import Instrument, OrderItem

COUNTER = "record:"


@transaction.atomic
def start_record(*, by: User, instrument: Instrument, item: OrderItem | None = None, fresh: bool = False) -> Record:
    """A draft with all that is already known, laid out like the instrument's last record unless `fresh`.

    Without an `item`, it belongs to the order on which the instrument is waiting, if there is one.
    """
    slug = instrument.model.procedure
    rights.insist(rights.against_entering(by, slug))
    if (procedure := catalogue.procedures().get(slug)) is None:
        raise Refused(_("The procedure of this instrument's model is not in use. Choose another for the model."))
    item = item or waiting_item(instrument)
    if item and item.instrument_id != instrument.pk:
        raise Refused(_("That order item is another instrument."))
    record = Record(procedure_slug=slug, definition=procedure.definition, instrument=instrument, item=item)
    record.customer = item.order.customer if item else instrument.customer
    today = timezone.localdate()
    last = None if fresh else instrument.records.filter(procedure_slug=slug, state=State.ISSUED).first()
    previous = last.sheet if last and last.definition == record.definition else None
    sheet = procedure.start(benches.bench_with(record, benches.usable_standards(record, today)), previous)
    sheet.calibrated_on = today.isoformat()
    sheet.received_on = (item.order.received_on if item else today).isoformat()
    sheet.place = Laboratory.current().address
    return _create(record, sheet, by=by)


def waiting_item(instrument: Instrument) -> OrderItem | None:
    """The newest order item that has been neither calibrated nor sent back."""
    items = instrument.order_items.filter(returned_on=None).exclude(records__state=State.ISSUED)
    return items.select_related("order__customer").order_by("order__received_on", "pk").last()


@transaction.atomic
def start_amendment(*, by: User, original: Record, reason: str) -> Record:
    """A draft copy of an issued record. Whoever entered the original's values cannot review the copy either."""
    original = states.lock(original.pk)
    if not by.is_authorised(Role.SIGNATORY, original.procedure_slug):
        rights.insist(_("You are not authorised as a signatory for this procedure."))
    states.expect(original, State.ISSUED)
    if other := original.amendments.exclude(state=State.ABANDONED).first():
        raise Refused(_("Record %(number)s already amends this one.") % {"number": other.number})
    kept = {
        name: getattr(original, name) for name in ("procedure_slug", "definition", "instrument", "customer", "item")
    }
    record = Record(**kept, amends=original, amendment_reason=states.clean_reason(reason))
    _create(record, original.sheet, by=by)
    record.contributors.set(original.contributors.all())
    corrections = original.corrections.values("path", "label", "old", "new", "reason", "by_id", "at")
    Correction.objects.bulk_create(Correction(record=record, **correction) for correction in corrections)
    for attachment in original.attachments.values("file", "name", "sha256", "by_id", "at"):
        record.attachments.create(**attachment)
    return record


def _create(record: Record, sheet: Sheet, *, by: User) -> Record:
    prefix = f"JL{timezone.localdate().year}"
    record.number = f"{prefix}-{Counter.take(COUNTER + prefix):05}"
    record.data = sheet.model_validate(sheet.model_dump()).model_dump(mode="json")
    record.calibrated_on = benches.day_of(sheet)
    record.created_by = by
    record.save()
    trail.append(record, Step.STARTED, by=by, reason=record.amendment_reason, sheet=trail.digest(record.data))
    return record


def missing_record_numbers() -> list[str]:
    """Numbers that were given out and that no record has. There should be none, since records are never removed."""
    counters = Counter.objects.filter(series__startswith=COUNTER)
    given = {f"{each.series.removeprefix(COUNTER)}-{n:05}" for each in counters for n in range(1, each.last + 1)}
    return sorted(given - set(Record.objects.values_list("number", flat=True)))


@transaction.atomic
def abandon_record(*, by: User, record: Record, reason: str) -> Record:
    """Close a draft for good. It stays, with all that was typed."""
    record = states.lock(record.pk)
    if not by.has_role(Role.MANAGER):
        rights.insist(rights.against_entering(by, record.procedure_slug))
    states.expect(record, *EDITABLE)
    trail.append(record, Step.ABANDONED, by=by, reason=states.clean_reason(reason))
    states.move(record, State.ABANDONED)
    return record
