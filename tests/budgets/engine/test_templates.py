import copy
from decimal import Decimal

import pytest

from budgets.engine import BudgetError, evaluate, fill_template, placeholders
from tests.budgets.engine.documents import budget, quantity, single

TEMPLATE = budget(
    "x + z",
    quantity("x", "{mean}", {"id": "rep", "kind": "readings", "readings": "{readings}", "source": "{kept}"}),
    quantity("z", 0, {"id": "res", "kind": "resolution", "step": "{step}"}, "{u}/2"),
    title="{kept}",
    larger_of=[["rep", "res"]],
    correlations=[{"between": ["res", "z"], "r": 0.5}],
)
VALUES = {"mean": Decimal("1.50"), "readings": (Decimal("1.40"), "1.60"), "step": "0.1", "u": 0.2}


def test_placeholders_are_found_outside_free_text():
    assert placeholders(TEMPLATE) == {"mean", "readings", "step", "u"}


def test_a_whole_placeholder_takes_the_value_itself_and_the_template_is_untouched():
    before = copy.deepcopy(TEMPLATE)
    document = fill_template(TEMPLATE, VALUES)
    x = document["inputs"][0]
    assert (x["value"], x["components"][0]["readings"]) == ("1.50", ["1.40", "1.60"])
    assert (document["title"], x["components"][0]["source"]) == ("{kept}", "{kept}")
    assert before == TEMPLATE


@pytest.mark.parametrize(
    ("amount", "values", "u"),
    [
        ("{a}^2", {"a": "-3"}, 9),
        ("1 -{a}", {"a": "−3"}, 4),
        ("abs({a}[mV])", {"a": -3}, 0.003),
        ("{a} mV", {"a": "+40"}, 0.04),
        ("{a}%", {"a": Decimal("2")}, 0.2),
        ("{a}/2", {"a": "1 + 3"}, 2),
        ("{a}/2", {"a": "40 mV"}, 0.02),
        ("{a} {unit}", {"a": 1e-7, "unit": "kV"}, 1e-4),
        ("{a}[{unit}]/2", {"a": 4, "unit": "mV"}, 0.002),
        ("1[mW/{unit}]", {"unit": "V/Ω"}, 0.001),
    ],
)
def test_a_value_inside_a_longer_text_keeps_the_meaning(amount, values, u):
    assert evaluate(fill_template(single(amount, unit="V"), values)).u_c == pytest.approx(u)


@pytest.mark.parametrize("value", ["1) + (2", ["1"], "", "1,5"])
def test_a_value_that_is_not_whole_by_itself_is_refused(value):
    with pytest.raises(BudgetError, match=r"^inputs\[1\].components\[1\].u: "):
        fill_template(TEMPLATE, VALUES | {"u": value})


def test_a_value_is_not_searched_for_placeholders():
    assert fill_template({"unit": "{a}"}, {"a": "{b}"}) == {"unit": "{b}"}


@pytest.mark.parametrize(
    ("name", "ids", "larger_of", "correlations"),
    [("readings", ["res", "z"], 0, 1), ("step", ["rep", "z"], 0, 0), ("u", ["rep", "res"], 1, 0)],
)
def test_none_drops_the_component_and_what_refers_to_it(name, ids, larger_of, correlations):
    document = fill_template(TEMPLATE, VALUES | {name: None})
    assert [row.id for row in evaluate(document).components] == ids
    assert (len(document["larger_of"]), len(document["correlations"])) == (larger_of, correlations)


def test_missing_values_and_none_outside_a_component_are_errors_at_their_paths():
    with pytest.raises(BudgetError) as caught:
        fill_template(TEMPLATE, {"mean": None, "readings": [1, 2], "u": 1})
    assert [error.path for error in caught.value.errors] == ["inputs[0].value", "inputs[1].components[0].step"]
