"""Seeded random budgets, checked against GTC and against themselves."""

import copy
import json
import math
import operator
import random
from contextlib import suppress

import GTC
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from budgets.engine import BudgetError, evaluate, fill_template, format_table, mathml, statements
from budgets.engine.examples import load_examples
from budgets.engine.units import conversion_factor
from tests.budgets.engine.documents import budget, quantity, single

OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul}
# Each is defined for any argument.
FUNCTIONS = {
    "sin({})": GTC.sin,
    "cos({})": GTC.cos,
    "atan({})": GTC.atan,
    "tanh({})": GTC.tanh,
    "exp(sin({}))": lambda x: GTC.exp(GTC.sin(x)),
    "sqrt(1 + ({})^2)": lambda x: GTC.sqrt(1 + x * x),
    "ln(2 + cos({}))": lambda x: GTC.log(2 + GTC.cos(x)),
    "(1/(3 + atan({})))": lambda x: 1 / (3 + GTC.atan(x)),
    "((2 + sin({}))^1.5)": lambda x: (2 + GTC.sin(x)) ** 1.5,
}


def random_model(rng, leaves, depth):
    if not depth:
        return rng.choice(list(leaves.items()))
    text, value = random_model(rng, leaves, depth - 1)
    if rng.random() < 0.35:
        form = rng.choice(list(FUNCTIONS))
        return form.format(text), FUNCTIONS[form](value)
    sign, (other_text, other) = rng.choice(list(OPERATORS)), random_model(rng, leaves, depth - 1)
    return f"({text} {sign} {other_text})", OPERATORS[sign](value, other)


def random_budget(seed):
    """A document with three correlated inputs and three with finite ν, and GTC's result for it."""
    rng, inputs, leaves = random.Random(seed), [], {}
    for name in "abcdef":
        value, u, dof = rng.uniform(-2, 2), rng.uniform(0.001, 0.05), math.inf if name < "d" else rng.randint(2, 30)
        inputs.append(quantity(name, value, {"kind": "standard", "u": u, "dof": dof}))
        leaves[name] = GTC.ureal(value, u, dof, independent=name >= "d")
    matrix, correlations = np.corrcoef(np.random.default_rng(seed).normal(size=(3, 5))), []
    for i, j in ((0, 1), (0, 2), (1, 2)):
        correlations.append({"between": ["abc"[i], "abc"[j]], "r": (r := float(matrix[i, j]))})
        GTC.set_correlation(r, leaves["abc"[i]], leaves["abc"[j]])
    shared, leaves["g"] = random_model(rng, leaves, 2)
    model, expected = random_model(rng, leaves, 4)
    definitions = [{"name": "g", "model": shared}]
    return budget(model, *inputs, definitions=definitions, correlations=correlations), expected, leaves


def test_random_models_with_correlations_agree_with_gtc():
    for seed in range(200):
        document, expected, leaves = random_budget(seed)
        result = evaluate(document)
        assert (result.y, result.u_c) == pytest.approx((expected.x, expected.u), rel=1e-9, abs=1e-13), seed
        slopes = [GTC.reporting.sensitivity(expected, leaves[row.id]) for row in result.components]
        assert [row.c for row in result.components] == pytest.approx(slopes, rel=1e-9, abs=1e-12), seed
        if expected.u > 1e-12:
            assert 1 / result.nu_eff == pytest.approx(1 / expected.df, rel=1e-8, abs=1e-12), seed


def figures(result, scale=1):
    return result.y / result.u_c, result.u_c * scale, result.nu_eff, result.k, result.U_rel or 0


def test_the_order_of_inputs_and_components_changes_no_result():
    rng = random.Random(1)
    for example in load_examples():
        document = example.budget | {"monte_carlo": {"trials": 1000}}
        shuffled = copy.deepcopy(document)
        rng.shuffle(shuffled["inputs"])
        for each in shuffled["inputs"]:
            if "value" in each:  # without one, the first readings give it
                rng.shuffle(each.get("components", []))
        before, after = evaluate(document), evaluate(shuffled)
        assert figures(after) == pytest.approx(figures(before), rel=1e-9), example.name
        assert after.reported == before.reported
        assert after.monte_carlo.interval == pytest.approx(before.monte_carlo.interval, abs=1e-6 * before.u_c)


UNITS = {
    "V": {"V": 1, "mV": 1e-3, "μV": 1e-6, "kV": 1e3},
    "R": {"Ω": 1, "kΩ": 1e3, "mV/A": 1e-3},
    "alpha": {"1/K": 1, "ppm/℃": 1e-6, "%/K": 1e-2},
    "t": {"℃": 1, "mK": 1e-3},
    "phi": {"rad": 1, "°": math.pi / 180, "′": math.pi / 10800},
    "P": {"W": 1, "mW": 1e-3, "kJ/h": 1 / 3.6},
}


@pytest.mark.parametrize("order", [1, 2])
def test_a_change_of_unit_changes_no_result(order):
    rng = random.Random(2)

    def in_units(point, units):
        inputs = []
        for name, (value, u) in point.items():
            scale, other = UNITS[name][units[name]], rng.choice(list(UNITS[name]))
            stated = {"id": name, "kind": "expanded", "U": f"{u / UNITS[name][other]!r}[{other}]", "k": 1}
            bare = {"id": f"{name}2", "kind": "deviation", "s": u / scale, "dof": 5}
            inputs.append(quantity(name, value / scale, stated, bare, unit=units[name]))
        model = "V^2*cos(phi)/(R*(1 + alpha*(t - 20[℃])))"
        more = {"correlations": [{"between": ["V", "R"], "r": 0.6}], "relative_to": "1[W]", "coverage": {"p": 0.95}}
        return figures(evaluate(budget(model, *inputs, unit=units["P"], order=order, **more)), UNITS["P"][units["P"]])

    for _ in range(30):
        sizes = {"V": 5, "R": 100, "alpha": 0.004, "t": 30, "phi": 0.5}
        point = {name: (size * rng.uniform(0.5, 2), size * rng.uniform(0.001, 0.02)) for name, size in sizes.items()}
        base = in_units(point, {name: next(iter(units)) for name, units in UNITS.items()})
        assert in_units(point, {name: rng.choice(list(units)) for name, units in UNITS.items()}) == pytest.approx(base)


def ends_cleanly(document):
    """The answer is strict JSON, of a result that can be printed or of errors. Any other exception fails the test."""
    try:
        result = evaluate(document)
    except BudgetError as error:
        return bool(json.dumps(error.to_json(), ensure_ascii=False).encode() and error.errors)
    return bool(json.dumps(result.to_json(), allow_nan=False) and format_table(result) and statements(result))


PIECES = "x v z 0 1 2 .5 1e99 1e-99 999 pi + - * / ^ ** ( ) , [V] [mK] [%] [ ] % ² sqrt( ln( exp( atan2( abs( 温 ℃"
TEXTS = st.text(max_size=20) | st.lists(st.sampled_from(PIECES.split()), max_size=10).map("".join)
EXPRESSIONS = st.recursive(
    st.sampled_from(["x", "z", "0", "-1", ".5", "1e99", "1e-99", "999", "(v/1[mV])"]),
    lambda inner: (
        st.builds("({}{}{})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("{}({})".format, st.sampled_from(["sqrt", "ln", "exp", "tan", "asin", "cosh", "abs"]), inner)
    ),
    max_leaves=6,
)


@pytest.mark.filterwarnings("error")
@settings(max_examples=400)
@given(TEXTS | EXPRESSIONS)
def test_any_text_as_an_expression_ends_in_a_result_or_a_clean_error(text):
    inputs = quantity("x", 2, 0.1), quantity("z", 0, 1), quantity("v", 1, 0.1, unit="V")
    assert ends_cleanly(budget(text, *inputs))
    assert ends_cleanly(budget(text, *inputs, order=2, monte_carlo={"trials": 1000}))
    assert ends_cleanly(budget("x", *inputs, relative_to=text))
    assert ends_cleanly(single(text))
    with suppress(BudgetError):
        assert mathml(text).startswith("<math")
    with suppress(BudgetError):
        assert conversion_factor(text, "V") > 0


JUNK = [None, True, 0, -1, 0.1, 1e99, 1e-99, 1e308, math.nan, 10**400, "", "x", "{a}", "\ud800", "0.9" + "9" * 15]
JUNK += [[], [[]], [0, 0], ["rep", "rep"], {}, {"k": {}}, {1: 2}]


def places(node):
    for key in list(node) if isinstance(node, dict) else range(min(len(node), 3)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


@pytest.mark.filterwarnings("error")
def test_junk_anywhere_in_a_document_ends_in_a_result_or_a_clean_error():
    rng, examples = random.Random(3), load_examples()
    for _ in range(1500):
        extra = rng.choice([{}, {}, {"order": 2}, {"monte_carlo": {"trials": 1000, "p": 0.9, "seed": 1}}])
        document = copy.deepcopy(rng.choice(examples).budget | extra)
        node, key = rng.choice(list(places(document)))
        node[key] = rng.choice(JUNK)
        if document.get("monte_carlo") is not None and (node is document or key == "trials"):
            document.pop("monte_carlo")  # left to its default, it would run a million trials
        assert ends_cleanly(document)
        with suppress(BudgetError):
            assert isinstance(fill_template(document, {"a": None}), dict)
