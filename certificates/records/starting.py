"""Starting a record, starting the amendment of an issued one, and abandoning a draft."""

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

# The start of the name of each year's counter of record numbers, as in "record:JL2026".
COUNTER = "record:"


@transaction.atomic
def start_record(*, by: User, instrument: Instrument, item: OrderItem | None = None, fresh: bool = False) -> Record:
    """Start a draft for an `instrument`, with all that is already known filled in, and return it.

    `item` is the line of an order that the record is for. Without one, the record belongs to the order on which the
    instrument is waiting, if there is one. The sheet has the points of the instrument's last issued record, unless
    `fresh` is true or that record followed another version of its method.

    Raises `PermissionDenied` unless `by` is a technician for the model's procedure, and `Refused` if that procedure
    is not in use or the item is another instrument.

        record = start_record(by=technician, instrument=logger)
        record.number  # "JL2026-00042"
    """
    slug = instrument.model.procedure
    rights.insist(rights.against_entering(by, slug))
    procedure = catalogue.procedures().get(slug)
    if procedure is None:
        raise Refused(_("The procedure of this instrument's model is not in use. Choose another for the model."))
    item = item or waiting_item(instrument)
    if item and item.instrument_id != instrument.pk:
        raise Refused(_("That order item is another instrument."))

    today = timezone.localdate()
    customer = instrument.customer
    received_on = today
    if item:
        customer = item.order.customer
        received_on = item.order.received_on
    record = Record(
        procedure_slug=slug, definition=procedure.definition, instrument=instrument, customer=customer, item=item
    )

    previous = None
    if not fresh:
        previous = _sheet_to_follow(record)
    standards = benches.usable_standards(record, today)
    sheet = procedure.start(benches.bench_with(record, standards), previous)
    sheet.calibrated_on = today.isoformat()
    sheet.received_on = received_on.isoformat()
    sheet.place = Laboratory.current().address

    _store_new(record, sheet, by=by)
    return record


def _sheet_to_follow(record: Record) -> Sheet | None:
    """The sheet of the instrument's last issued record under the same procedure."""
    issued = record.instrument.records.filter(procedure_slug=record.procedure_slug, state=State.ISSUED)
    last = issued.first()
    if last is None:
        return None
    # Another version of a method may have other tables and columns, which the old sheet would not fit.
    if last.method_version != record.method_version:
        return None
    return last.sheet


def waiting_item(instrument: Instrument) -> OrderItem | None:
    """The `instrument`'s newest order item that has been neither calibrated nor sent back, if it has one."""
    in_the_laboratory = instrument.order_items.filter(returned_on=None)
    waiting = in_the_laboratory.exclude(records__state=State.ISSUED)
    return waiting.select_related("order__customer").order_by("order__received_on", "pk").last()


@transaction.atomic
def start_amendment(*, by: User, original: Record, reason: str) -> Record:
    """Start a draft that is a copy of the issued record `original`, and return it.

    Its certificate will replace the original's, and print the `reason`.

    Raises `PermissionDenied` unless `by` is a signatory for the procedure, and `Refused` if the original is not
    issued or is being amended already, or there is no reason.

        amendment = start_amendment(by=signatory, original=record, reason="The serial number was mistyped.")
        amendment.amends == record
    """
    original = states.lock(original.pk)
    if not by.is_authorised(Role.SIGNATORY, original.procedure_slug):
        rights.insist(_("You are not authorised as a signatory for this procedure."))
    states.expect(original, State.ISSUED)
    other = original.amendments.exclude(state=State.ABANDONED).first()
    if other:
        raise Refused(_("Record %(number)s already amends this one.") % {"number": other.number})

    amendment = Record(
        procedure_slug=original.procedure_slug,
        definition=original.definition,
        instrument=original.instrument,
        customer=original.customer,
        item=original.item,
        amends=original,
        amendment_reason=states.clean_reason(reason),
    )
    _store_new(amendment, original.sheet, by=by)
    _copy_history(original, amendment)
    return amendment


def _copy_history(original: Record, amendment: Record) -> None:
    # Whoever entered the original's values cannot review the copy either.
    amendment.contributors.set(original.contributors.all())

    corrections = []
    for fields in original.corrections.values("path", "label", "old", "new", "reason", "by_id", "at"):
        corrections.append(Correction(record=amendment, **fields))
    Correction.objects.bulk_create(corrections)

    for attachment in original.attachments.values("file", "name", "sha256", "by_id", "at"):
        amendment.attachments.create(**attachment)


def _store_new(record: Record, sheet: Sheet, *, by: User) -> None:
    """Give a record its number and its sheet, save it, and begin its trail."""
    series = f"JL{timezone.localdate().year}"
    record.number = _record_number(series, Counter.take(COUNTER + series))

    # The sheet was laid out in place. Validating it checks its limits and gives every row all of its cells.
    complete = sheet.model_validate(sheet.model_dump())
    record.data = complete.model_dump(mode="json")
    record.calibrated_on = benches.day_of(sheet)
    record.created_by = by
    record.save()
    trail.append(record, Step.STARTED, by=by, reason=record.amendment_reason, sheet=trail.sheet_digest(record))


def _record_number(series: str, count: int) -> str:
    return f"{series}-{count:05}"


def missing_record_numbers() -> list[str]:
    """The numbers that were given out and that no record has, in order, such as ``["JL2026-00017"]``.

    There should be none, since records are never removed.
    """
    given_out = set()
    for counter in Counter.objects.filter(series__startswith=COUNTER):
        series = counter.series.removeprefix(COUNTER)
        for count in range(1, counter.last + 1):
            given_out.add(_record_number(series, count))
    in_use = set(Record.objects.values_list("number", flat=True))
    return sorted(given_out - in_use)


@transaction.atomic
def abandon_record(*, by: User, record: Record, reason: str) -> Record:
    """Close a draft for good, and return it. It stays, with all that was typed, and its trail keeps the `reason`.

    Raises `PermissionDenied` unless `by` is a manager or a technician for the procedure, and `Refused` if the record
    is no draft or there is no reason.

        record = abandon_record(by=technician, record=record, reason="Started for the wrong instrument.")
    """
    record = states.lock(record.pk)
    if not by.has_role(Role.MANAGER):
        rights.insist(rights.against_entering(by, record.procedure_slug))
    states.expect(record, *EDITABLE)
    trail.append(record, Step.ABANDONED, by=by, reason=states.clean_reason(reason))
    states.move(record, State.ABANDONED)
    return record
