"""Warnings: what a person should know about a result that could be calculated."""

import math
from collections.abc import Iterator, Sequence

from budgets.engine.amounts import is_doubtful, split_amount
from budgets.engine.components import AMOUNTS
from budgets.engine.document import Budget, Quantity
from budgets.engine.errors import BudgetError
from budgets.engine.fields import Fields
from budgets.engine.propagation import NEGLIGIBLE, higher_terms
from budgets.engine.result import Result
from budgets.engine.series import grubbs
from budgets.engine.units import SHARES, parse_unit, spelling
from lims.core.messages import Message, excerpt

_CELSIUS_ZERO = (273.15, "K")
_FAHRENHEIT_ZEROS = {(32, "°F"), (459.67, "°F")}
_SCALES = {
    **dict.fromkeys(["°C", "degC", "celsius", "摄氏度"], "℃"),
    **dict.fromkeys(["°F", "degF", "fahrenheit"], "°F"),
    **dict.fromkeys(["K", "kelvin"], "K"),
}


def cautions(budget: Budget, result: Result) -> Iterator[Message]:
    if result.p is None and result.k == 2 and result.nu_eff is not None and result.nu_eff < 10 - 1e-8:
        yield few_degrees(result)
    if _hides_uncertainty(budget, result):
        if budget.order == 1:
            yield Message("The model is not linear here, and first order misstates u_c. Use order 2 or Monte Carlo.")
        else:
            yield Message("Even second order misses uncertainty in this model. Use Monte Carlo.")
    elif not result.u_c:
        yield Message("The combined standard uncertainty is zero.")
    if result.u_c and _largest_term(budget, result) > 1e14 * result.u_c:  # a float's last digit is then 1 % of u_c
        yield Message("The values need more than 15 digits at this uncertainty. Enter them as offsets from nominal.")
    yield from _mixed_temperature_scales(budget)
    for index in dict.fromkeys(source.input for source in budget.sources):
        if index not in budget.model.measurand.reads and not _is_fitted(budget, index):
            yield Message("%(name)s has an uncertainty but is not in the model.", name=budget.inputs[index].name)
    yield from _doubtful_amounts(budget)
    yield from _shares_of_nothing(budget)
    yield from _outliers(budget)


def few_degrees(result: Result) -> Message:
    return Message(
        "With only %(dof)s effective degrees of freedom, k = 2 covers well under 95 %%. Consider stating p.",
        dof=result.reported.nu_eff,
    )


def _largest_term(budget: Budget, result: Result) -> float:
    pairs = zip(budget.sources, result.components, strict=True)
    return max(abs(result.y), *(abs(row.c * budget.inputs[source.input].value) for source, row in pairs))


def _is_fitted(budget: Budget, index: int) -> bool:
    return index >= len(budget.inputs) - 2 * len(budget.lines)


def _hides_uncertainty(budget: Budget, result: Result) -> bool:
    program = budget.model.measurand
    uncertain = [index for index, quantity in enumerate(result.inputs) if quantity.u and index in program.reads]
    if program.is_linear(uncertain):
        return False
    u = [component.u * component.used for component in result.components]
    if budget.order == 1 and max(u) < 1e150:
        second = math.sqrt(max(result.u_c * result.u_c + higher_terms(budget, budget.values, u), 0))
        if not abs(second - result.u_c) <= NEGLIGIBLE * result.u_c:
            return True
    # Second order misses x³ at zero too, so inputs that seem to have no effect are moved to see whether they do.
    flat = {source.input for source, row in zip(budget.sources, result.components, strict=True) if not row.c}
    shift = _largest_shift(budget, result, [index for index in uncertain if index in flat])
    return shift > (1.5 if budget.order == 2 else 0.5) * result.u_c + 1e-14 * abs(result.y)


def _largest_shift(budget: Budget, result: Result, inputs: Sequence[int]) -> float:
    """How far y moves when these inputs all move by their standard uncertainty, one way or the other."""
    shifts = [0.0]
    for sign in (1, -1) if inputs else ():
        values = budget.values
        for index in inputs:
            values[index] += sign * result.inputs[index].u
        try:
            shifts.append(abs(float(budget.model.measurand(values)) - result.y))
        except BudgetError:
            return math.inf
    return max(shifts)


def _mixed_temperature_scales(budget: Budget) -> Iterator[Message]:
    reads = budget.model.measurand.reads
    quantities = [(each.value, each.unit) for index, each in enumerate(budget.inputs) if index in reads]
    quantities += budget.model.constants
    stated = {(value, scale) for value, unit in quantities if value and (scale := _SCALES.get(spelling(unit)))}
    scales = {scale for _, scale in stated}
    if len(stated) == 1 and (wanted := _SCALES.get(spelling(budget.unit))):  # Of two, it may be their difference.
        scales.add(wanted)
    if scales >= {"℃", "K"} and _CELSIUS_ZERO not in stated:
        yield Message("Values in ℃ and in K meet in this model, and no offset is applied. Write t + 273.15[K] for one.")
    if "°F" in scales and len(scales) > 1 and not stated & _FAHRENHEIT_ZEROS:
        yield Message("Values in °F meet others in this model, and no offset is applied. Write t - 32[°F] to get ℃.")


def _amounts_of(quantity: Quantity) -> Iterator[str]:
    for fields in map(Fields, quantity.fields.given.get("components", ())):
        yield from (fields.text(key) for key in AMOUNTS if key in fields)


def _doubtful_amounts(budget: Budget) -> Iterator[Message]:
    for quantity in budget.inputs:
        if not quantity.unit or (parse_unit(quantity.unit).dimension and spelling(quantity.unit)[0] != "%"):
            continue
        scope = tuple((each.name, each.unit) for each in budget.inputs)
        for text in _amounts_of(quantity):
            if is_doubtful(text, scope, quantity.unit):
                words = {"amount": excerpt(text), "name": quantity.name, "unit": quantity.unit}
                yield (
                    Message("“%(amount)s” is taken as a share of %(name)s. If it is not, write %(unit)s.", **words)
                    if split_amount(text)
                    else Message(
                        "“%(amount)s” has no unit, so it is taken in %(unit)s. "
                        "If it is a plain ratio or an angle in radians, multiply it by 100[%%] or 1[rad].",
                        **words,
                    )
                )


def _shares_of_nothing(budget: Budget) -> Iterator[Message]:
    """A correction is usually estimated as zero, and the share was then meant of the measured value."""
    for quantity in budget.inputs:
        if quantity.value or spelling(quantity.unit) in SHARES:
            continue
        for text in _amounts_of(quantity):
            if (parts := split_amount(text)) and parts[1] in SHARES:
                yield Message(
                    "“%(amount)s” is a share of %(name)s, which is zero, so it adds no uncertainty.",
                    amount=excerpt(text),
                    name=quantity.name,
                )


def _outliers(budget: Budget) -> Iterator[Message]:
    """Grubbs' test assumes a normal law, so readings that only flicker between two values are not put to it."""
    for source in budget.sources:
        series = source.series
        if series and series.n >= 6 and len(set(series.residuals)) > 2 and (test := grubbs(series)).is_outlier:
            yield Message(
                "Reading %(position)s of %(id)s is an outlier by Grubbs' test (%(statistic)s > %(critical)s). "
                "It has been kept.",
                position=test.position + 1,
                id=source.id,
                statistic=f"{test.statistic:.2f}",
                critical=f"{test.critical:.2f}",
            )
