"""Records and the CMC: the scope that applies to a record, and what procedures offer to the CMC pages."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from itertools import islice, product
from typing import Any

from django.utils import timezone

from budgets.cmc import offers
from budgets.cmc.models import ScopeVersion
from budgets.cmc.plain.points import MAX_POINTS
from budgets.cmc.plain.segments import Scope
from budgets.cmc.plain.spans import Amount
from budgets.engine.errors import refusal
from certificates.procedures import method_samples
from certificates.procedures.base import Procedure
from certificates.procedures.bench import Bench
from certificates.procedures.capability import RESOLUTION
from certificates.procedures.cmc_points import trials_of
from certificates.procedures.jjf1366.errors import SETUP
from certificates.procedures.method import files
from certificates.procedures.method.building import MethodProcedure, build
from certificates.procedures.method.figures import result_unit
from certificates.procedures.snapshot import Snapshot
from certificates.records import catalogue
from certificates.records.models import Record
from lims.core.messages import Message
from lims.quantities import functions

INSTRUMENTS = {"jjf-1366": Message("Temperature data logger"), "jjf-ji-31": Message("Thermal instrument calibrator")}
OF_INSTRUMENTS = {RESOLUTION: Message("Resolution")}
OWN = {"jjf-1366": {SETUP: Message("Set-up")}}
OF_SIGNALS = {"frequency": Message("Frequency"), "wiring": Message("Wiring"), "junction": Message("Cold junction")}


def scope_on(day: date, procedure_slug: str) -> Scope | None:
    """What the version in force on that day says about a procedure. None if no version was in force."""
    version = ScopeVersion.objects.in_force(day)
    return version.of_procedure(procedure_slug) if version else None


def _procedures() -> dict[str, Procedure[Any]]:
    """A scope can be drawn up for a shipped method before the laboratory has published it."""
    own = catalogue.procedures()
    return own | {slug: build(method.to_json()) for slug, method in files.shipped().items() if slug not in own}


def _subjects() -> Iterator[offers.Subject]:
    for procedure in _procedures().values():
        yield from _of_method(procedure) if isinstance(procedure, MethodProcedure) else _of_built_in(procedure)


def _of_method(procedure: MethodProcedure) -> Iterator[offers.Subject]:
    method = procedure.method
    for table in method.tables:
        columns = [column for column in (*method.values, *table.columns) if column.kind in ("condition", "text")]
        yield offers.Subject(
            *(procedure.slug, table.key, procedure.code, procedure.title, method.name.message, table.label.message),
            conditions=OF_INSTRUMENTS | {column.key: column.label.message for column in columns},
            units=(table.units[0], result_unit(table.budget, table.units[0])),
        )


def _of_built_in(procedure: Procedure[Any]) -> Iterator[offers.Subject]:
    """Its quantities are those of an empty sheet, or else whichever functions an instrument may have."""
    name = INSTRUMENTS.get(procedure.slug, procedure.title)
    subject = partial(offers.Subject, procedure.slug, code=procedure.code, title=procedure.title, instrument=name)
    if fixed := procedure.quantities(procedure.sheet_type(), Bench()):
        for key, label in fixed.items():
            units = ("℃", "℃") if key == functions.TEMPERATURE else None
            yield subject(key, parameter=label, conditions=OF_INSTRUMENTS | OWN.get(procedure.slug, {}), units=units)
        return
    for direction, (kind, function) in product(functions.DIRECTIONS, functions.FUNCTIONS.items()):
        for sensor in function.sensors or [""]:
            key, unit = functions.quantity_key(direction, kind, sensor), function.units[0]
            yield subject(key, parameter=functions.quantity_title(key), conditions=OF_SIGNALS, units=(unit, unit))


def _sweep(subject: offers.Subject, record_number: str, values: Sequence[Amount]) -> offers.Sweep:
    snapshot = _frozen(subject, record_number) if record_number else _sampled(subject)
    instrument = snapshot.bench.instrument
    used = [each.certificate.id for each in snapshot.bench.standards if each.certificate and record_number]
    trials = list(islice(trials_of(snapshot, subject.quantity, values), MAX_POINTS + 1))
    return offers.Sweep(trials, " ".join([instrument.name, instrument.model, instrument.serial]), used)


def _frozen(subject: offers.Subject, number: str) -> Snapshot:
    record = Record.objects.filter(number=number, procedure_slug=subject.procedure).first()
    if record is None or record.frozen is None:
        raise refusal(Message("Choose a record of this procedure that has been submitted."))
    return record.frozen


def _sampled(subject: offers.Subject) -> Snapshot:
    procedure = _procedures()[subject.procedure]
    if not isinstance(procedure, MethodProcedure):
        raise refusal(Message("A built-in procedure has no sample readings. Choose one of its records."))
    return method_samples.try_method(procedure.method, timezone.localdate())


offers.register(offers.Offer(_subjects, _sweep))
