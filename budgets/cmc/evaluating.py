"""Having a budget swept by a worker, and entering a comparison."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from budgets.cmc import offers
from budgets.cmc.models import Comparison, Evaluation
from budgets.cmc.plain import comparing
from budgets.cmc.plain.expressing import read_amounts
from budgets.cmc.plain.points import MAX_POINTS, evaluate_points, read_points
from budgets.cmc.plain.spans import Amount, amount_in, read_span
from budgets.engine import BudgetError
from budgets.engine.errors import refusal
from lims.accounts.models import User
from lims.core.access import require
from lims.core.errors import Refused
from lims.core.messages import Message
from lims.core.registers.edits import save_row
from lims.jobs.api import enqueue
from lims.quantities.units import convertible

JOB = "cmc.evaluate"
STEPS = 10


@contextmanager
def _refusing(path: str) -> Iterator[None]:
    try:
        yield
    except BudgetError as error:
        raise Refused(error.errors[0].message, path) from None


def further_values(text: str, unit: str) -> list[Amount]:
    """Single values, and ranges such as `1~10 V`, which stand for their ends and nine values between."""
    values = []
    for word in re.split(r"[;；、\n]", text):
        if re.search("[~～]", word) and len(ends := read_span(word).ends) == 2:
            low, high = ends[0].on(ends[1].unit) or Decimal(0), ends[1]
            steps = (Amount(low + (high.value - low) * step / STEPS, high.unit) for step in range(STEPS + 1))
            word = ";".join(map(str, steps))
        values += read_amounts(word, unit)
        if len(values) > MAX_POINTS:
            raise refusal(Message("Give from 1 to %(most)s points.", most=MAX_POINTS))
    return list(dict.fromkeys(values))


def _check_units(subject: offers.Subject, nominal: Amount, unit: str) -> None:
    if subject.units and (nominal.on(subject.units[0]) is None or not convertible(unit, subject.units[1])):
        points, results = (each or 1 for each in subject.units)
        message = Message(
            "%(point)s: points need a unit like %(points)s, and results one like %(results)s.",
            point=nominal,
            points=points,
            results=results,
        )
        raise refusal(message)


@transaction.atomic
def request_evaluation(*, by: User, evaluation: Evaluation) -> None:
    require(by, *Evaluation.editors)
    subject = offers.subject_of(evaluation.procedure, evaluation.quantity)
    if evaluation.source != Evaluation.Source.RECORD:
        evaluation.record = ""
    elif not evaluation.record:
        raise Refused(Message("Choose a record of this procedure that has been submitted."), "record")
    with _refusing("values"):
        if evaluation.source == Evaluation.Source.TYPED:
            first = read_points(evaluation.values)[0]
            _check_units(subject, first.site.nominal, first.unit)
        else:
            further_values(evaluation.values, subject.units[0] if subject.units else "")
    evaluation.made_by = by
    save_row(user=by, row=evaluation)
    enqueue(JOB, subject=evaluation.job_subject, evaluation=evaluation.pk)


def carry_out(evaluation: Evaluation) -> None:
    """The worker's part. Raises BudgetError or Refused."""
    if evaluation.source == Evaluation.Source.TYPED:
        sweep, points = offers.Sweep([], "", []), read_points(evaluation.values)
    else:
        subject = offers.subject_of(evaluation.procedure, evaluation.quantity)
        values = further_values(evaluation.values, subject.units[0] if subject.units else "")
        sweep = offers.sweep(subject, evaluation.record, values)
        if len(sweep.trials) > MAX_POINTS:
            raise refusal(Message("Give from 1 to %(most)s points.", most=MAX_POINTS))
        points = evaluate_points(sweep.trials)
    unit = points[0].nominal_unit
    points.sort(key=lambda point: point.site.nominal.on(unit) or 0)
    with transaction.atomic():
        stored = [point.model_dump(mode="json") for point in points]
        Evaluation.objects.filter(pk=evaluation.pk).update(points=stored, instrument=sweep.instrument)
        evaluation.certificates.set(sweep.certificates)


def save_comparison(*, by: User, comparison: Comparison, version: int | None = None) -> None:
    require(by, *Comparison.editors)
    subject = offers.subject_of(comparison.procedure, comparison.quantity)
    if comparison.full_scale and amount_in(comparison.full_scale) is None:
        raise Refused(_("Write a number with its unit."), "full_scale")
    with _refusing("results"):
        for row in comparing.read_results(comparison.results):
            _check_units(subject, row.site.nominal, row.site.unit)
    save_row(user=by, row=comparison, version=version)


def compared(comparison: Comparison) -> list[comparing.Compared]:
    scope = comparison.scope.of_procedure(comparison.procedure)
    return comparing.compare(comparison.results, scope, comparison.quantity, amount_in(comparison.full_scale))
