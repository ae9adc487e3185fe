"""What a technician does with a bath run."""

from collections.abc import Iterable, Mapping

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from certificates.records import drafting, starting, states
from certificates.records.models import EDITABLE, Record, State
from certificates.runs import exports, sharing
from certificates.runs.models import PROCEDURE, BathRun, Export, Logger
from certificates.runs.sheets import logger_sheet
from certificates.runs.waking import wake
from lims.accounts.models import User
from lims.core.errors import Refused
from lims.core.models import Counter
from lims.customers.models import Instrument, Order

MAX_LOGGERS = 100
CLOCK_TIMES = ("timer_time", "logger_time")


def loggers_of(order: Order) -> list[Instrument]:
    """The order's loggers that are still to be calibrated."""
    items = order.items.filter(returned_on=None, instrument__model__procedure=PROCEDURE)
    return [item.instrument for item in items.exclude(records__state=State.ISSUED).select_related("instrument__model")]


@transaction.atomic
def start_run(*, by: User, instruments: Iterable[Instrument]) -> tuple[BathRun, list[str]]:
    """A run laid out like its first logger's record, and why any logger was left out."""
    exports.insist_on_technician(by)
    prefix = f"PC{timezone.localdate().year}"
    run = BathRun.objects.create(number=f"{prefix}-{Counter.take(f'run:{prefix}'):04}", created_by=by, changed_by=by)
    left_out = add_loggers(by=by, run=run, instruments=instruments)
    if not run.loggers.exists():
        raise Refused(" ".join(left_out[:5]) or _("There is no logger to add."))
    run.refresh_from_db()
    return run, left_out


@transaction.atomic
def add_loggers(*, by: User, run: BathRun, instruments: Iterable[Instrument]) -> list[str]:
    """Start a record for each, or take over a draft that nobody has typed in. Gives the reasons for those left out."""
    exports.insist_on_technician(by)
    run = BathRun.objects.select_for_update().get(pk=run.pk)
    present = set(run.loggers.values_list("record__instrument", flat=True))
    new = [instrument for instrument in dict.fromkeys(instruments) if instrument.pk not in present]
    if len(present) + len(new) > MAX_LOGGERS:
        raise Refused(_("A run holds at most %(limit)s loggers.") % {"limit": MAX_LOGGERS})
    left_out = []
    for instrument in new:
        record = instrument.records.exclude(state__in=[State.ISSUED, State.ABANDONED]).first()
        if instrument.model.procedure != PROCEDURE:
            left_out.append(_("%(instrument)s is not a temperature logger.") % {"instrument": instrument})
        elif record and not _is_untouched(record):
            message = _("%(instrument)s already has the unfinished record %(record)s.")
            left_out.append(message % {"instrument": instrument, "record": record})
        else:
            record = record or starting.start_record(by=by, instrument=instrument)
            logger = Logger.objects.create(run=run, record=record, shared=sharing.shared_part(logger_sheet(record)))
            run.shared = run.shared or logger.shared
    run.save(update_fields=["shared"])
    wake(run.loggers.all())
    for export in run.exports.filter(record=None, state=Export.State.READ):
        exports.read_again(export)
    return left_out


def _is_untouched(record: Record) -> bool:
    fresh = record.version == 1 and record.editable and not record.needs_reasons
    return fresh and record.procedure_slug == PROCEDURE and not Logger.objects.filter(record=record).exists()


@transaction.atomic
def take_out(*, by: User, run: BathRun, record: Record) -> None:
    """The record stays as it is, and goes its own way."""
    exports.insist_on_technician(by)
    states.expect(states.lock(record.pk), *EDITABLE, State.ABANDONED)
    run.loggers.filter(record=record).delete()
    run.exports.filter(record=record).update(run=None)


@transaction.atomic
def note_own_cells(*, by: User, record: Record, changes: Mapping[str, drafting.Typed], reason: str = "") -> None:
    """Type a logger's clock times and checks, all or none. Giving a time means that both times were noted."""
    record = states.lock(record.pk)
    sheet, cells = logger_sheet(record), dict(changes)
    times = {path: cells[path].value.strip() for path in CLOCK_TIMES if path in cells}
    if sheet.clock != "noted" and any(times.values()):
        noted = {"clock": drafting.Typed("noted", sheet.clock)}
        drafting.type_cells(by=by, record=record, changes=noted, reason=reason)
        # Times left over from an earlier setting were not on show.
        cells |= {path: drafting.Typed(times.get(path, ""), getattr(sheet, path)) for path in CLOCK_TIMES}
    elif sheet.clock == "noted" and times and not any(times.get(path, getattr(sheet, path)) for path in CLOCK_TIMES):
        cells["clock"] = drafting.Typed("set", "noted")
    saved = drafting.type_cells(by=by, record=record, changes=cells, reason=reason)
    if saved.conflicts or saved.refused:
        raise Refused(next(iter(saved.refused.values()), _("Somebody else changed this cell first.")))


@transaction.atomic
def submit_together(*, by: User, run: BathRun) -> None:
    """Have a worker evaluate and submit each record that nothing holds up."""
    exports.insist_on_technician(by)
    run.loggers.filter(record__state__in=EDITABLE).update(submit_by=by)
    wake(run.loggers.all())
