import json

import pytest

from budgets.engine import BudgetError, evaluate, evaluate_many
from budgets.engine.examples import compare, example_names, load_example, load_examples
from tests.budgets.engine.documents import budget, quantity


@pytest.mark.parametrize("name", example_names())
def test_a_worked_example_gives_its_figures(name):
    example = load_example(name)
    checks = compare(evaluate(example.budget), example.expect)
    assert {"y", "u_c", "k", "U", "reported.y", "reported.U"} <= {check.figure for check in checks}
    assert [check for check in checks if not check.passed] == []


def test_the_library_has_57_examples_and_nothing_else_can_be_loaded():
    assert len(example_names()) == 57
    with pytest.raises(KeyError):
        load_example("../examples/cnas-d-scale")


@pytest.mark.parametrize(
    ("change", "figure"),
    [
        ({"y": 0.1360001}, "y"),
        ({"U": 0.075056}, "U"),
        ({"nu_eff": 1000}, "nu_eff"),
        ({"reported": {"U": "0.080"}}, "reported.U"),
        ({"unused": ["res"]}, "unused"),
    ],
)
def test_a_comparison_finds_a_wrong_figure(change, figure):
    example = load_example("jjf1366-c-mercury")
    checks = compare(evaluate(example.budget), example.expect | change)
    assert [check.figure for check in checks if not check.passed] == [figure]


def test_many_documents_give_exactly_what_each_gives_alone():
    documents = [example.budget for example in load_examples()] * 2
    assert evaluate_many(documents) == [evaluate(document) for document in documents]


def test_a_bad_document_does_not_stop_those_that_share_its_model():
    values = [1, 0, 4, "x", 5, 0]
    outcomes = evaluate_many(budget("1/x", quantity("x", value, 0.01)) for value in values)
    seen = [each.errors[0].path if isinstance(each, BudgetError) else each.y for each in outcomes]
    assert seen == [1, "model", 0.25, "inputs[0].value", 0.2, "model"]


def test_the_json_is_strict_and_holds_the_whole_table():
    answer = json.loads(json.dumps(evaluate(load_example("jjf1366-c-mercury").budget).to_json(), allow_nan=False))
    assert (answer["measurand"], answer["unit"], answer["nu_eff"], answer["p"]) == ("dt", "℃", "inf", None)
    assert answer["reported"]["statement"] == "dt = 0.14 ℃, U = 0.08 ℃, k = 2"
    assert answer["inputs"][1] == {"name": "td", "value": 0.02, "unit": "℃", "description": "", "u": 0.02}
    assert answer["components"][-1] == {
        **{"id": "cert", "input": "td", "kind": "expanded", "type": "B", "source": "", "distribution": "normal"},
        **{"amount": 0.04, "divisor": 2, "u": 0.02, "unit": "℃", "c": -1, "contribution": 0.02, "dof": "inf"},
        **{"used": True, "share": pytest.approx(0.02**2 / 0.0375277675**2), "negligible": False},
    }
    assert sum(component["share"] for component in answer["components"]) == pytest.approx(1)
