"""Gathers what the registers know about a record into the plain `Bench` that procedures read.

Procedures never touch the database. All that they know of the customer, the instrument, the standards, the budget
templates and the accredited scope is copied here, and the snapshot keeps that copy.
"""

from collections.abc import Iterable
from datetime import date
from typing import Any, TypeVar

from django.db.models import QuerySet
from django.utils import timezone

from budgets.workbench.shipments import version_in_force
from certificates.procedures import bench as plain
from certificates.procedures.sheet import Sheet
from certificates.records.capability import scope_on
from certificates.records.models import Record
from lims.accounts.models import Laboratory
from lims.core.dates import parse_date
from lims.core.numbers import whole_number
from lims.customers.models import Instrument
from lims.specifications.models import ModelSpecification, StandardSpecification
from lims.standards.models import Standard

F = TypeVar("F", bound=plain.Fact)


def gather_bench(record: Record, sheet: Sheet) -> plain.Bench:
    """The bench with the standards that the sheet lists, and the scope, as they stood on its date of calibration.

    `sheet` may be one that is not stored yet. A listed standard that is unknown, or of a kind that the procedure does
    not use, is left out.

        sheet = record.sheet
        working = record.procedure.work(sheet, gather_bench(record, sheet))
    """
    day = day_of(sheet)
    standards = [_standard_on(day, standard) for standard in _listed_standards(record, sheet)]
    bench = bench_with(record, standards)
    return bench.model_copy(update={"scope": scope_on(day, record.procedure_slug)})


def usable_standards(record: Record, day: date) -> list[plain.Standard]:
    """Those of the procedure's kinds that were in service, with a valid certificate, on that day."""
    usable = []
    for row in _standards_of_procedure(record):
        standard = _standard_on(day, row)
        if standard.in_service and standard.certificate:
            usable.append(standard)
    return usable


def day_of(sheet: Sheet) -> date:
    """The date of calibration. An unreadable one blocks submission, and today stands in for it meanwhile."""
    return parse_date(sheet.calibrated_on) or timezone.localdate()


def bench_with(record: Record, standards: Iterable[plain.Standard]) -> plain.Bench:
    """The record's bench with these standards, and without a scope. It needs no sheet."""
    order = plain.Order()
    if record.item:
        order = _copy(plain.Order, record.item.order)
    studies = [_copy(plain.Study, study) for study in record.instrument.model.studies.all()]
    return plain.Bench(
        customer=_copy(plain.Customer, record.customer),
        instrument=_instrument(record.instrument),
        order=order,
        standards=tuple(standards),
        templates=_templates_in_force(record),
        published_digits=Laboratory.current().published_digits,
        studies=tuple(studies),
    )


def _instrument(instrument: Instrument) -> plain.Instrument:
    """What is not given here, such as the name and the range, is its model's."""
    specification = getattr(instrument.model, "specification", None) or ModelSpecification()
    return _copy(
        plain.Instrument,
        instrument.model,
        id=instrument.pk,
        serial=instrument.serial,
        asset_number=instrument.asset_number,
        interval_months=instrument.interval_months,
        ranges=specification.ranges,
        junction_accuracy=specification.junction_accuracy,
    )


def _templates_in_force(record: Record) -> dict[str, plain.Template]:
    templates = {}
    for slug, shipped in record.procedure.templates.items():
        templates[slug] = _copy(plain.Template, version_in_force(slug, shipped))
    return templates


def _listed_standards(record: Record, sheet: Sheet) -> list[Standard]:
    """In the sheet's order."""
    ids = []
    for used in sheet.standards:
        # A sheet may name anything as a standard's id.
        standard_id = whole_number(used.id)
        if standard_id is not None:
            ids.append(standard_id)
    found = _standards_of_procedure(record).filter(pk__in=ids)
    return sorted(found, key=lambda standard: ids.index(standard.pk))


def _standards_of_procedure(record: Record) -> QuerySet[Standard]:
    standards = Standard.objects.filter(kind__in=record.procedure.standard_kinds)
    return standards.select_related("specification").prefetch_related("certificates", "outages")


def _standard_on(day: date, standard: Standard) -> plain.Standard:
    specification = getattr(standard, "specification", None) or StandardSpecification()
    certificate = None
    valid_then = standard.certificate_on(day)
    if valid_then:
        certificate = _copy(plain.StandardCertificate, valid_then)
    return _copy(
        plain.Standard,
        standard,
        in_service=standard.in_service_on(day),
        certificate=certificate,
        ranges=specification.ranges,
        dials=specification.dials,
    )


def _copy(fact: type[F], row: object, **given: Any) -> F:
    """A fact whose fields come from the row's fields of the same names, unless they are `given`."""
    values = dict(given)
    for name in fact.model_fields:
        if name not in given:
            values[name] = getattr(row, name)
    return fact(**values)
