"""Gathers what the registers know about a record into the plain `Bench` that procedures read."""

from collections.abc import Iterable
from datetime import date
from typing import Any, TypeVar

from django.db.models import QuerySet
from django.utils import timezone

from budgets.workbench.models import BudgetTemplate
from certificates.procedures import bench as plain
from certificates.procedures.sheet import Sheet
from certificates.records.capability import scope_on
from certificates.records.models import Record
from lims.accounts.models import Laboratory
from lims.core.dates import parse_date
from lims.specifications.models import ModelSpecification, StandardSpecification
from lims.standards.models import Standard

F = TypeVar("F", bound=plain.Fact)


def gather_bench(record: Record, sheet: Sheet) -> plain.Bench:
    """The bench with the standards that the sheet lists, as they stood on its date."""
    ids = [int(used.id) for used in sheet.standards if used.id.isdecimal() and len(used.id) < 10]
    listed = sorted(_standards(record).filter(pk__in=ids), key=lambda standard: ids.index(standard.pk))
    bench = bench_with(record, [_standard(standard, day_of(sheet)) for standard in listed])
    return bench.model_copy(update={"scope": scope_on(day_of(sheet), record.procedure_slug)})


def usable_standards(record: Record, day: date) -> list[plain.Standard]:
    """Those of the procedure's kinds that were in service, with a valid certificate, on that day."""
    standards = (_standard(standard, day) for standard in _standards(record))
    return [standard for standard in standards if standard.in_service and standard.certificate]


def day_of(sheet: Sheet) -> date:
    """The date of calibration. An unreadable one blocks submission, and today stands in for it meanwhile."""
    return parse_date(sheet.calibrated_on) or timezone.localdate()


def bench_with(record: Record, standards: Iterable[plain.Standard]) -> plain.Bench:
    instrument = record.instrument
    specification = getattr(instrument.model, "specification", None) or ModelSpecification()
    return plain.Bench(
        customer=_copy(plain.Customer, record.customer),
        instrument=_copy(
            plain.Instrument,
            instrument.model,
            id=instrument.pk,
            serial=instrument.serial,
            asset_number=instrument.asset_number,
            interval_months=instrument.interval_months,
            ranges=specification.ranges,
            junction_accuracy=specification.junction_accuracy,
        ),
        order=_copy(plain.Order, record.item.order) if record.item else plain.Order(),
        standards=tuple(standards),
        templates={
            slug: _copy(plain.Template, BudgetTemplate.objects.in_force(slug, shipped=shipped.document))
            for slug, shipped in record.procedure.templates.items()
        },
        published_digits=Laboratory.current().published_digits,
        studies=tuple(_copy(plain.Study, study) for study in instrument.model.studies.all()),
    )


def _standards(record: Record) -> QuerySet[Standard]:
    standards = Standard.objects.filter(kind__in=record.procedure.standard_kinds).select_related("specification")
    return standards.prefetch_related("certificates", "outages")


def _standard(standard: Standard, day: date) -> plain.Standard:
    certificate = standard.certificate_on(day)
    specification = getattr(standard, "specification", None) or StandardSpecification()
    return _copy(
        plain.Standard,
        standard,
        in_service=standard.in_service_on(day),
        certificate=_copy(plain.StandardCertificate, certificate) if certificate else None,
        ranges=specification.ranges,
        dials=specification.dials,
    )


def _copy(fact: type[F], row: object, **given: Any) -> F:
    """A fact whose fields come from the row's fields of the same names, unless they are `given`."""
    return fact(**{name: getattr(row, name) for name in fact.model_fields if name not in given}, **given)
