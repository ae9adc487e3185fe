"""The examples in internal modules' docstrings run. `test_public_docstrings` runs those of the public ones."""

import doctest
from importlib import import_module

import pytest

MODULES = [
    "certificates.procedures.limits",
    "certificates.procedures.sheet",
    "certificates.records.trail",
    "lims.core.messages",
    "lims.quantities.unit_symbols",
]


@pytest.mark.parametrize("name", MODULES)
def test_the_examples_give_what_they_show(name):
    outcome = doctest.testmod(import_module(name))
    assert (outcome.failed, outcome.attempted > 0) == (0, True)
