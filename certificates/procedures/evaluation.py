"""From a sheet to its outcomes and its verdict. Each measurement has one budget, and all go through the engine."""

import math
from typing import Any

from budgets import engine
from budgets.engine.cautions import few_degrees
from certificates.procedures.base import Procedure
from certificates.procedures.bench import Bench
from certificates.procedures.budget_documents import budget_document, check_added_units
from certificates.procedures.calculation import Working
from certificates.procedures.capability import held_to, report_scope
from certificates.procedures.cells import FAILED_CHECK, Purpose
from certificates.procedures.conformity import judged, overall_verdict
from certificates.procedures.findings import ABOUT_TEMPLATE, Level
from certificates.procedures.measurands import Measurement
from certificates.procedures.outcomes import Evaluation, Outcome, Reported, Result
from certificates.procedures.sheet import Sheet
from lims.core.messages import Message


def evaluate(procedure: Procedure[Any], sheet: Sheet, bench: Bench) -> Evaluation:
    """Evaluate every measurement that is complete. The same sheet and bench always give the same answer.

    Args:
        procedure: what the record follows; see `catalogue.load`.
        sheet: what was typed. It may be half finished.
        bench: what the registers knew on the date of calibration.

    Returns:
        The outcomes, the verdict and the findings. A fault in the sheet is a finding, never an exception.

    Example:
        evaluation = evaluate(load("jjf-1366"), sheet, bench)
        if not evaluation.obstacles:
            print(evaluation.verdict, [outcome.reported.y for outcome in evaluation.outcomes])
    """
    working = procedure.work(sheet, bench)

    results = _evaluate_budgets(working, sheet, bench)
    check_added_units(working, sheet, results)
    if bench.scope:
        results = [held_to(bench.scope, result, bench.instrument) for result in results]
        report_scope(working, results)

    # The printed figures are final from here on, so they can be judged.
    rule = bench.order.conformity_rule
    results = [judged(result, rule) for result in results]
    without_budget = [judged(outcome, rule) for outcome in working.stated]
    outcomes: list[Outcome] = [*results, *without_budget]
    working.settle(outcomes)
    if rule and outcomes and not any(outcome.limits for outcome in outcomes):
        working.error(Message("The order asks for a conformity statement, which needs the maximum permissible error."))
    procedure.judge(working, results)

    return Evaluation(
        outputs=working.outputs,
        findings=tuple(working.findings),
        outcomes=tuple(outcomes),
        verdict=overall_verdict(outcomes, check_failed=_has_failed_check(working)),
    )


def _evaluate_budgets(working: Working, sheet: Sheet, bench: Bench) -> list[Result]:
    """A result for each measurement whose budget can be evaluated. The others become errors."""
    measurements = []
    documents = []
    for measurement in working.measurements:
        try:
            documents.append(budget_document(measurement, sheet, bench))
        except engine.BudgetError as error:
            _report_refusal(working, measurement, error)
        else:
            measurements.append(measurement)

    # All at once, because the engine propagates the documents that share a model together.
    answers = engine.evaluate_many(documents)

    results = []
    for measurement, document, answer in zip(measurements, documents, answers, strict=True):
        if isinstance(answer, engine.BudgetError):
            _report_refusal(working, measurement, answer)
        elif answer.U <= 0:
            working.error(Message("%(where)s: the uncertainty is zero.", where=measurement.measurand.place))
        else:
            results.append(_result(measurement, document, answer))
            _pass_on_warnings(working, measurement, answer)
    return results


def _result(measurement: Measurement, document: dict[str, Any], answer: engine.Result) -> Result:
    budget = answer.to_json()
    printed = budget["reported"]
    reported = Reported(
        y=printed["y"],
        U=printed["U"],
        k=printed["k"],
        U_rel=printed["U_rel"],
        nu_eff=printed["nu_eff"] if budget["p"] else None,
    )
    # JSON has no infinity.
    has_finite_freedom = answer.nu_eff is not None and math.isfinite(answer.nu_eff)
    return Result(
        **dict(measurement.measurand),
        y=answer.y,
        u_c=answer.u_c,
        U=answer.U,
        k=answer.k,
        p=budget["p"],
        nu_eff=answer.nu_eff if has_finite_freedom else None,
        unit=budget["unit"],
        reported=reported,
        template=measurement.template,
        document=document,
        budget=budget,
    )


def _pass_on_warnings(working: Working, measurement: Measurement, answer: engine.Result) -> None:
    for warning in answer.warnings:
        why, code = warning, ""
        if warning == few_degrees(answer):  # Its advice is for whoever writes the template.
            code = ABOUT_TEMPLATE
            why = Message(
                "With only %(dof)s effective degrees of freedom, k = 2 covers less than 95 %%. The method sets k.",
                dof=answer.reported.nu_eff,
            )
        message = Message("%(cell)s: %(why)s", cell=measurement.measurand.place, why=why)
        working.find(Level.WARNING, message, code=code)


def _report_refusal(working: Working, measurement: Measurement, error: engine.BudgetError) -> None:
    for fault in error.errors:
        message = Message(
            "The budget of %(where)s cannot be evaluated (%(path)s): %(why)s",
            where=measurement.measurand.place,
            path=fault.path,
            why=fault.message,
        )
        working.error(message)


def _has_failed_check(working: Working) -> bool:
    for path, cell in working.cells.items():
        if cell.purpose == Purpose.CHECK and working.text(path, required=False) == FAILED_CHECK:
            return True
    return False
