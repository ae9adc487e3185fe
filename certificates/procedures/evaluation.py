"""From a sheet to its results: one budget per measurement, all through the engine."""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from budgets import engine
from budgets.engine.cautions import few_degrees
from budgets.engine.errors import refusal
from budgets.engine.units import units_match
from certificates.procedures.base import Procedure
from certificates.procedures.bench import Bench
from certificates.procedures.calculation import Working
from certificates.procedures.capability import held_to
from certificates.procedures.conformity import judged
from certificates.procedures.findings import ABOUT_TEMPLATE, Level
from certificates.procedures.header import DISTRIBUTIONS
from certificates.procedures.measurands import Measurand, Measurement
from certificates.procedures.result_statements import difference_unit
from certificates.procedures.sheet import Sheet
from certificates.procedures.snapshot import Evaluation, Reported, Result
from lims.core import numbers
from lims.core.messages import Message


def evaluate(procedure: Procedure[Any], sheet: Sheet, bench: Bench) -> Evaluation:
    """Evaluate every measurement that is complete. The same sheet and bench always give the same answer."""
    working = procedure.work(sheet, bench)
    filled = []
    for measurement in working.measurements:
        try:
            filled.append((measurement, budget_document(measurement, sheet, bench)))
        except engine.BudgetError as error:
            _report(working, measurement, error)
    results = []
    answers = engine.evaluate_many([document for _, document in filled])
    for (measurement, document), answer in zip(filled, answers, strict=True):
        if isinstance(answer, engine.BudgetError):
            _report(working, measurement, answer)
        elif answer.U <= 0:
            working.error(Message("%(where)s: the uncertainty is zero.", where=place_of(measurement.measurand)))
        else:
            results.append(_result(measurement, document, answer))
            _pass_on_warnings(working, measurement, answer)
    _check_added(working, sheet, results)
    if bench.scope:
        results = [held_to(bench.scope, result, bench.instrument) for result in results]
        _report_scope(working, results)
    rule = bench.order.conformity_rule
    results = [judged(result, rule) for result in results]
    if rule and results and not any(result.mpe for result in results):
        working.error(Message("The order asks for a conformity statement, which needs the maximum permissible error."))
    procedure.judge(working, results)
    return Evaluation(outputs=working.outputs, findings=tuple(working.findings), results=tuple(results))


def place_of(measurand: Measurand) -> Message:
    point = ", ".join(
        [f"{numbers.typeset(measurand.nominal)} {measurand.nominal_unit}", *measurand.conditions.values()]
    )
    return Message("%(series)s at %(point)s", series=measurand.series, point=point)


def budget_document(measurement: Measurement, sheet: Sheet, bench: Bench) -> dict[str, Any]:
    """The template filled in, with the record's own components added as corrections of zero."""
    template = dict(measurement.document or bench.templates[measurement.template].document)
    ids = {component.get("id") for entry in template.get("inputs", []) for component in entry.get("components", [])}
    if lacking := sorted(measurement.replacing.keys() - ids):
        raise refusal(Message("The template has no component “%(id)s” to be replaced.", id=lacking[0]), "inputs")
    template["inputs"] = [
        {**entry, "components": [_replaced(component, measurement) for component in entry.get("components", [])]}
        for entry in template.get("inputs", [])
    ]
    document = engine.fill_template(template, measurement.values)
    for number, extra in enumerate(sheet.components, start=1):
        half_width = numbers.parse(extra.half_width)
        if half_width is None or half_width <= 0 or extra.distribution not in DISTRIBUTIONS:
            continue  # already an error at its cell
        if extra.applies_to(measurement.measurand.quantity):
            name, amount = f"added{number}", f"{half_width:f} {extra.unit}".strip()
            if extra.unit.strip() and not units_match(extra.unit.strip(), document.get("unit", "")):
                continue  # `_check_added` says so
            component = {"id": name, "kind": "bounds", "half_width": amount, "source": extra.source}
            component["distribution"] = extra.distribution
            added = {"name": name, "value": "0", "unit": document.get("unit", ""), "components": [component]}
            document["inputs"] = [*document["inputs"], added]
            document["model"] = f"{document['model']} + {name}"
    return document


def _pass_on_warnings(working: Working, measurement: Measurement, answer: engine.Result) -> None:
    for warning in answer.warnings:
        why, code = warning, ""
        if warning == few_degrees(answer):  # Its advice is for whoever writes the template.
            code = ABOUT_TEMPLATE
            why = Message(
                "With only %(dof)s effective degrees of freedom, k = 2 covers less than 95 %%. The method sets k.",
                dof=answer.reported.nu_eff,
            )
        message = Message("%(cell)s: %(why)s", cell=place_of(measurement.measurand), why=why)
        working.find(Level.WARNING, message, code=code)


def _check_added(working: Working, sheet: Sheet, results: Sequence[Result]) -> None:
    """One figure must not count as mV on one range and as V on the next."""
    for extra in sheet.components:
        path, unit = f"components.{extra.id}.unit", extra.unit.strip()
        units = sorted({result.unit for result in results if extra.applies_to(result.quantity)})
        if any(not units_match(unit, each) for each in units) if unit else len(units) > 1:
            working.reject(path, Message("Give a unit that fits the results: %(units)s.", units=", ".join(units)))


def _replaced(component: dict[str, Any], measurement: Measurement) -> dict[str, Any]:
    replacement = measurement.replacing.get(component.get("id", ""))
    return component if replacement is None else {**replacement, "id": component["id"]}


def _report(working: Working, measurement: Measurement, error: engine.BudgetError) -> None:
    for fault in error.errors:
        working.error(
            Message(
                "The budget of %(where)s cannot be evaluated (%(path)s): %(why)s",
                where=place_of(measurement.measurand),
                path=fault.path,
                why=fault.message,
            )
        )


def _report_scope(working: Working, results: Sequence[Result]) -> None:
    if results and all(result.outside_scope for result in results):
        working.warn(Message("No point is inside the accredited scope. The certificate has no accreditation mark."))
        return
    for result in results:
        if result.outside_scope:
            working.warn(Message("%(where)s is outside the accredited scope.", where=place_of(result)))
        elif result.capability and (evaluated := result.capability.evaluated):
            before, after = (
                f"{each.U} {difference_unit(result.unit)}".strip() for each in (evaluated, result.reported)
            )
            if before == after:
                before, after = (f"{Decimal(each.U_rel or 0).scaleb(2):f} %" for each in (evaluated, result.reported))
            message = Message(
                "%(where)s: the evaluated U of %(evaluated)s is below the CMC, so %(reported)s is reported.",
                where=place_of(result),
                evaluated=before,
                reported=after,
            )
            working.warn(message)


def _result(measurement: Measurement, document: dict[str, Any], answer: engine.Result) -> Result:
    budget = answer.to_json()
    reported = budget["reported"]
    return Result(
        **dict(measurement.measurand),
        y=answer.y,
        u_c=answer.u_c,
        U=answer.U,
        k=answer.k,
        p=budget["p"],
        nu_eff=answer.nu_eff if answer.nu_eff is not None and math.isfinite(answer.nu_eff) else None,
        unit=budget["unit"],
        reported=Reported(
            y=reported["y"],
            U=reported["U"],
            k=reported["k"],
            U_rel=reported["U_rel"],
            nu_eff=reported["nu_eff"] if budget["p"] else None,
        ),
        template=measurement.template,
        document=document,
        budget=budget,
    )
