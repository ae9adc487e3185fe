import pickle

import pytest

from budgets.engine import BudgetError, evaluate, limits
from tests.budgets.engine.documents import budget, quantity, refused, single

X, VOLTS = quantity("x", 2, 0.1), quantity("v", 2, 0.1, unit="V")
THREE = [quantity(name, 1, 1) for name in "abc"]
LINE = {"intercept": "a", "slope": "b", "x": [1, 2, 3], "y": [1, 2, 4]}


def with_correlations(*entries):
    return budget("a + b + c", *THREE, correlations=[{"between": list(ids), "r": r} for ids, r in entries])


@pytest.mark.parametrize(
    ("model", "words"),
    [
        ("x + z", "“z” is not defined"),
        ("v + x", "1 and V do not match"),
        ("exp(v)", "V and 1 do not match"),
        ("v^x", "fixed number"),
        ("1/(x - 2)", "Division by zero"),
        ("atan(1/(x - 2))", "Division by zero"),
        ("x + 0/0", "Division by zero"),
        ("sqrt(-x)", "“sqrt” is not defined"),
        ("ln(x - 2)", "“ln” is not defined"),
        ("sqrt(x - 2)", "no finite derivative by x"),
        ("9^9^9^9", "power is too large"),
        ("exp(1000*x)", "too large"),
        ("1e999*x", "not a number"),
        ("log(x)", "not a function"),
        ("sin(x, x)", "takes 1"),
        ("2 x", "“x” is not expected at character 3"),
        ("(x", "ends too early"),
        ("x.real", "“.” is not expected"),
        ("__import__('os')", "not expected"),
        pytest.param("(" * 51 + "x" + ")" * 51, "at most 50 deep", id="deep"),
        pytest.param("-" * 3000 + "x", "at most 50 deep", id="signs"),
        pytest.param("x+" * 2000 + "x", "At most 4000 characters", id="long"),
        ("", "required"),
    ],
)
def test_a_bad_model_is_refused_with_its_cause(model, words):
    assert words in refused(budget(model, X, VOLTS))["model"]


@pytest.mark.parametrize(
    ("component", "key", "words"),
    [
        ({"kind": "guess"}, "kind", "not one of"),
        ({"kind": "readings", "readings": [1]}, "readings", "At least 2"),
        ({"kind": "readings", "readings": "1 2"}, "readings", "list"),
        ({"kind": "readings", "readings": [1, "2,5"]}, "readings[1]", "“2,5” is not a number"),
        ({"kind": "readings", "readings": [1, float("nan")]}, "readings[1]", "not a number"),
        ({"kind": "readings", "readings": [1, True]}, "readings[1]", "not a number"),
        ({"kind": "readings", "readings": list(range(11)), "method": "range"}, "method", "2 to 10"),
        ({"kind": "readings", "readings": [1, 2], "mean_of": 1.5}, "mean_of", "whole number"),
        ({"kind": "readings", "readings": [1] * (limits.READINGS + 1)}, "readings", "At most"),
        ({"kind": "pooled", "groups": [[1], [2]]}, "groups", "two readings"),
        ({"kind": "standard"}, "u", "required"),
        ({"kind": "standard", "u": "1+" * 500 + "1"}, "u", "At most 1000 characters"),
        ({"kind": "standard", "u": 1, "source": "a\0"}, "source", "Text is expected"),
        ({"kind": "standard", "u": -1}, "u", "negative"),
        ({"kind": "standard", "u": "1[V] - x"}, "u", "negative"),
        ({"kind": "standard", "u": float("inf")}, "u", "not a number"),
        ({"kind": "standard", "u": "1 mA"}, "u", "mA and V"),
        ({"kind": "standard", "u": "1[%]/2"}, "u", "% and V"),
        ({"kind": "standard", "u": "0,5"}, "u", "not expected"),
        ({"kind": "standard", "u": "1 000"}, "u", "not expected"),
        ({"kind": "standard", "u": 1, "dofs": 3}, "dofs", "not known"),
        ({"kind": "standard", "u": 1, "dof": 0}, "dof", "at least"),
        ({"kind": "standard", "u": 1, "dof": 3, "reliability": 0.1}, "reliability", "not both"),
        ({"kind": "standard", "u": 1, "reliability": 10}, "reliability", "from 0 to 1"),
        ({"kind": "expanded", "U": 1, "k": 0}, "k", "greater than zero"),
        ({"kind": "expanded", "U": 1, "p": 95}, "p", "0.95"),
        ({"kind": "expanded", "U": 1, "k": 2, "p": 0.95}, "p", "not both"),
        ({"kind": "bounds", "half_width": 1, "k": 2}, "k", "only to the distribution “normal”"),
        ({"kind": "bounds", "half_width": 1, "distribution": "normal"}, "k", "need k or p"),
        ({"kind": "bounds", "half_width": 1, "distribution": "trapezoidal", "beta": 2}, "beta", "from 0 to 1"),
        ({"kind": "mpe", "of_range": "1%"}, "range", "required"),
        ({"kind": "mpe", "of_reading": "1 mV"}, "of_reading", "do not match"),
    ],
)
def test_a_bad_component_is_refused_at_its_key(component, key, words):
    assert words in refused(single(component, unit="V"))[f"inputs[0].components[0].{key}"]


@pytest.mark.parametrize(
    ("document", "path", "words"),
    [
        ([], "", "object"),
        (budget("v", VOLTS, unit="A"), "unit", "V and A"),
        (budget("x", X, X), "inputs[1].name", "twice"),
        (budget("x", quantity("pi", 1)), "inputs[0].name", "cannot be a name"),
        (budget("x", quantity("x", None, 1)), "inputs[0].value", "Give a value"),
        (budget("x", quantity("x", 10**5000)), "inputs[0].value", "not a number"),
        (budget("x", *[X] * (limits.INPUTS + 1)), "inputs", "At most 200"),
        (budget("a", quantity("a", 1, *[1] * 300), quantity("b", 1, *[1] * 300)), "inputs[1].components", "500"),
        (budget("d", X, definitions=[{"name": "d", "model": "d + x"}]), "definitions[0].model", "“d” is not defined"),
        (budget("d", X, definitions=[{"name": "d", "model": "1/(x - 2)"}]), "definitions[0].model", "by zero"),
        (budget("a", fits=[LINE | {"x": [1, 1, 1]}]), "fits[0].x", "different values"),
        (budget("a", fits=[LINE | {"y": [1, 2, 3, 4]}]), "fits[0].y", "3 values of x but 4"),
        (with_correlations(("ab", 0.9), ("bc", 0.9), ("ac", -0.9)), "correlations", "positive semi-definite"),
        (with_correlations(("abc", -0.51)), "correlations", "positive semi-definite"),
        (with_correlations(("ab", 1.01)), "correlations[0].r", "from -1 to 1"),
        (with_correlations(("az", 0.5)), "correlations[0].between[1]", "id “z”"),
        (with_correlations(("aa", 0.5)), "correlations[0].between[1]", "twice"),
        (with_correlations(("ab", 0.5), ("ba", 0.4)), "correlations[1]", "another correlation"),
        (with_correlations(("ab", "readings")), "correlations[0].between", "only between readings"),
        (budget("x", X, larger_of=[["x"]]), "larger_of[0]", "at least two"),
        (budget("x", X, relative_to="x - 2"), "relative_to", "zero"),
        (budget("x", X, VOLTS, relative_to="v"), "relative_to", "V and 1"),
        (budget("x", X, coverage={"p": 1}), "coverage.p", "between 0 and 1"),
        (budget("x", X, rounding={"digits": 3}), "rounding.digits", "not one of"),
        (budget("sin(x)", quantity("x", 0, 2), order=2), "order", "Use Monte Carlo"),
        (budget("x", X, monte_carlo={"trials": 10**12}), "monte_carlo.trials", "20000000"),
        (budget("x", X, monte_carlo={"trials": 1000, "p": 0.9999}), "monte_carlo.trials", "too few"),
        (budget("x+" * 999 + "x", X, monte_carlo={"trials": 10**7}), "monte_carlo.trials", "of this size"),
    ],
)
def test_a_bad_document_is_refused_at_its_place(document, path, words):
    assert words in refused(document)[path]


def test_independent_faults_are_reported_together_and_can_be_translated():
    with pytest.raises(BudgetError) as caught:
        evaluate(budget("z", quantity("x", "?", -1), coverage={"k": 0}))
    errors = pickle.loads(pickle.dumps(caught.value)).to_json(lambda text: text.replace("This", "It"))["errors"]
    assert [error["path"] for error in errors] == [
        "model",
        "inputs[0].value",
        "inputs[0].components[0].u",
        "coverage.k",
    ]
    assert errors[-1]["message"] == "It must be greater than zero."


def test_blank_keys_count_as_left_out_and_meta_is_the_callers():
    component = {"kind": "expanded", "U": 4, "k": "", "p": None, "meta": {"standard": 7}}
    assert evaluate(single(component, relative_to=" ", monte_carlo=None)).u_c == 2
