"""Every function of the public modules says what it takes and gives, and has an example that runs as printed."""

import doctest
import inspect
import re
from importlib import import_module

import pytest

from lims.core.messages import Message

# Those of docs/python-api.md.
MODULES = [
    "budgets.engine",
    "budgets.engine.examples",
    "budgets.engine.rounding",
    "budgets.engine.units",
    "certificates.thermometry",
    "certificates.thermometry.sprt",
    "certificates.traces",
]


def exported(module):
    """What it lists in `__all__`, or else all that it defines without an underscore."""
    if hasattr(module, "__all__"):
        return {name: getattr(module, name) for name in module.__all__}
    own = {name: thing for name, thing in vars(module).items() if getattr(thing, "__module__", "") == module.__name__}
    return {name: thing for name, thing in own.items() if not name.startswith("_")}


def is_function(thing):
    return inspect.isfunction(inspect.unwrap(thing))  # `lru_cache` wraps some.


def public_functions():
    found = {"Message.translated": Message.translated}
    for module in map(import_module, MODULES):
        for name, thing in exported(module).items():
            if is_function(thing):
                found[f"{module.__name__}.{name}"] = thing
            elif inspect.isclass(thing):
                for method_name, method in vars(thing).items():
                    if is_function(method) and not method_name.startswith("_"):
                        found[f"{module.__name__}.{name}.{method_name}"] = method
    return found


FUNCTIONS = public_functions()


def section(function, heading):
    """The indented lines under a heading of the function's own docstring."""
    match = re.search(rf"^{heading}:\n((?: .*\n?|\n)+)", inspect.cleandoc(function.__doc__ or ""), re.MULTILINE)
    return match[1] if match else ""


def test_functions_methods_and_cached_functions_are_all_found():
    assert {
        "budgets.engine.evaluate",
        "budgets.engine.t_quantile",
        "budgets.engine.rounding.plain",
        "certificates.thermometry.Sensor.inverse",
        "certificates.traces.read_trace",
    } <= FUNCTIONS.keys()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_docstring_names_each_argument_and_the_result(name):
    function = FUNCTIONS[name]
    arguments = [argument for argument in inspect.signature(function).parameters if argument != "self"]
    assert re.findall(r"^    (\w+): \S", section(function, "Args"), re.MULTILINE) == arguments
    assert section(function, "Returns").strip()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_example_calls_the_function_and_runs_by_itself(name):
    function = FUNCTIONS[name]
    example = doctest.DocTestParser().get_doctest(section(function, "Example"), {}, name, None, 0)
    assert any(f"{function.__name__}(" in line.source for line in example.examples)
    assert any(line.want for line in example.examples)
    assert doctest.DocTestRunner().run(example).failed == 0
