"""The budget document of one measurement: its template filled in, with what the record adds."""

from collections.abc import Sequence
from typing import Any

from budgets import engine
from budgets.engine.errors import refusal
from budgets.engine.units import units_match
from certificates.procedures.bench import Bench
from certificates.procedures.calculation import Working
from certificates.procedures.header import DISTRIBUTIONS
from certificates.procedures.measurands import Measurement
from certificates.procedures.outcomes import Result
from certificates.procedures.sheet import ExtraComponent, Sheet
from lims.core import numbers
from lims.core.messages import Message

Document = dict[str, Any]


def budget_document(measurement: Measurement, sheet: Sheet, bench: Bench) -> Document:
    """What the engine is given for a measurement. Raises BudgetError if the template does not fit it."""
    template = dict(measurement.document or bench.templates[measurement.template].document)
    template["inputs"] = _with_replacements(template.get("inputs", []), measurement)
    document = engine.fill_template(template, measurement.values)
    for number, extra in enumerate(sheet.components, start=1):
        if extra.applies_to(measurement.measurand.quantity):
            _add_component(document, extra, name=f"added{number}")
    return document


def check_added_units(working: Working, sheet: Sheet, results: Sequence[Result]) -> None:
    """An added component needs a unit that fits. One figure must not count as mV on one range and as V on the next."""
    for extra in sheet.components:
        units = sorted({result.unit for result in results if extra.applies_to(result.quantity)})
        own_unit = extra.unit.strip()
        if own_unit:
            fits = all(units_match(own_unit, unit) for unit in units)
        else:
            fits = len(units) <= 1
        if not fits:
            why = Message("Give a unit that fits the results: %(units)s.", units=", ".join(units))
            working.reject(f"components.{extra.id}.unit", why)


def _with_replacements(inputs: list[Document], measurement: Measurement) -> list[Document]:
    """A copy of the template's inputs, with the measurement's components in place of those that have their ids."""
    unused = set(measurement.replacing)
    copies = []
    for entry in inputs:
        components = []
        for component in entry.get("components", []):
            component_id = component.get("id", "")
            if component_id in measurement.replacing:
                component = {**measurement.replacing[component_id], "id": component_id}
                unused.discard(component_id)
            components.append(component)
        copies.append({**entry, "components": components})
    if unused:
        raise refusal(Message("The template has no component “%(id)s” to be replaced.", id=min(unused)), "inputs")
    return copies


def _add_component(document: Document, extra: ExtraComponent, *, name: str) -> None:
    """Add it to the model as a correction of zero. One that is not sound is left out, and is an error at its cell."""
    half_width = numbers.parse(extra.half_width)
    if half_width is None or half_width <= 0 or extra.distribution not in DISTRIBUTIONS:
        return
    result_unit = document.get("unit", "")
    if extra.unit.strip() and not units_match(extra.unit.strip(), result_unit):
        return
    component = {
        "id": name,
        "kind": "bounds",
        "half_width": f"{half_width:f} {extra.unit}".strip(),
        "source": extra.source,
        "distribution": extra.distribution,
    }
    correction = {"name": name, "value": "0", "unit": result_unit, "components": [component]}
    document["inputs"] = [*document["inputs"], correction]
    document["model"] = f"{document['model']} + {name}"
