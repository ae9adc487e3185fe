"""Short ways to write budget documents in tests."""

import pytest

from budgets.engine import BudgetError, evaluate


def quantity(name, value, *components, unit=""):
    """A component given as a number or a string is a standard uncertainty."""
    listed = [each if isinstance(each, dict) else {"kind": "standard", "u": each} for each in components]
    return {"name": name, "value": value, "unit": unit, "components": listed}


def budget(model, *inputs, **more):
    return {"model": model, "inputs": list(inputs), **more}


def single(component, value=10, unit="", **more):
    return budget("x", quantity("x", value, component, unit=unit), unit=unit, **more)


def refused(document):
    """The errors of a document that must be refused, by path."""
    with pytest.raises(BudgetError) as caught:
        evaluate(document)
    return dict(caught.value.errors)
