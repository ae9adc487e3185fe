"""A method that cannot work is refused, and the message says where."""

import json
from datetime import date

import pytest

from budgets.engine import BudgetError
from certificates.procedures import method_samples
from certificates.procedures.method import files
from certificates.procedures.method.validation import problems_of
from tests.fixtures.methods import caliper


def changed(path, value):
    data = node = caliper()
    *parents, last = [int(step) if step.isdecimal() else step for step in path.split(".")]
    for step in parents:
        node = node[step]
    node[last] = value
    return data


BUDGET = "tables.0.budget"


def test_a_sound_method_has_no_problems():
    assert problems_of(files.read_method(caliper())) == []


@pytest.mark.parametrize(
    ("path", "value", "place", "words"),
    [
        ("tables.0.printed", ["nominal", "X", "result", "U"], "tables[0].printed", "no column “X”"),
        ("tables.0.printed", ["nominal", "result"], "tables[0].printed", "its U"),
        ("tables.0.printed", ["nominal", "result", "U_rel"], "tables[0].printed", "relative to what"),
        (f"{BUDGET}.inputs.1.value", "{nominl}", "tables[0].budget.inputs[1].value", "{nominl}"),
        (f"{BUDGET}.inputs.1.value", "{dt}", "tables[0].budget.inputs[1].value", "℃ and mm"),
        (f"{BUDGET}.inputs.1.value", "{L}", "tables[0].budget.inputs[1].value", "not a number"),
        (f"{BUDGET}.inputs.0.components.1.step", "{dt}", "tables[0].budget.inputs[0].components[1].step", "℃ and mm"),
        (f"{BUDGET}.model", "__import__('os').getcwd()", "tables[0].budget.model", "not expected"),
        (f"{BUDGET}.monte_carlo", {}, "tables[0].budget.monte_carlo", "without Monte Carlo"),
        (BUDGET, {}, "tables[0].budget", "Write"),
        ("tables.0.columns.0.unit", "g", "tables[0].budget.inputs[0].components[0].readings", "g and mm"),
        ("tables.0.columns.0.key", "dt", "tables[0].columns[0].key", "taken"),
        ("tables.0.columns.0.key", "nominal", "tables[0].columns[0].key", "taken"),
        ("tables.0.columns.0.least", 4, "tables[0].columns[0].least", "more than 3"),
        ("tables.0.units", ["mm", "V"], "tables[0].units", "V and mm"),
        ("tables.0.units", ["℃", "K"], "tables[0].units", "two temperature scales"),
        ("tables.0.units", ["degC", "mK"], "tables[0].units", "two temperature scales"),
        ("tables.0.mpe", "0.1*dt", "tables[0].mpe", "℃ and mm"),
        ("tables.0.mpe", "0.1*L", "tables[0].mpe", "_mean"),
        ("tables.0.mpe", "open(nominal)", "tables[0].mpe", "not a function"),
        ("tables.0.points", ["L_mean"], "tables[0].points[0]", "“L_mean”"),
        ("values.0.expression", "2*dt", "values[0].expression", "“dt”"),
        ("values.0.unit", "{unit}", "values[0].unit", "fixed unit"),
        ("standards.0.tables", ["length", "depth"], "standards[0].tables", "“depth”"),
        ("ambient.temperature_high", "10", "ambient.temperature_high", "less than 15"),
        ("tables", [], "tables", "at least one"),
    ],
)
def test_a_problem_names_its_place(path, value, place, words):
    found = dict(problems_of(files.read_method(changed(path, value))))
    assert words in found[place]


@pytest.mark.parametrize(
    ("path", "value", "place"),
    [
        ("format", 2, "format"),
        ("slug", "../x", "slug"),
        ("python", "print(1)", "python"),
        ("tables.0.columns.0.key", 'a"b', "tables[0].columns[0].key"),
        ("tables.0.columns.0.count", 21, "tables[0].columns[0].count"),
        ("tables.0.points", ["1"] * 101, "tables[0].points"),
        ("name.zh", "a\0b", "name.zh"),
        ("name.zh", "\ud800", "name.zh"),
        (f"{BUDGET}.title", "a\0b", "tables[0].budget"),
        (f"{BUDGET}.title", "x" * 500_001, ""),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_a_definition_of_the_wrong_shape_is_refused(path, value, place):
    with pytest.raises(BudgetError) as refusal:
        files.read_method(changed(path, value))
    assert [problem.path for problem in refusal.value.errors] == [place]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "gb18030"])
def test_a_file_reads_back_however_an_editor_saved_it(encoding):
    method = files.shipped()["base-metal-thermocouple"]
    assert files.read_file(files.write_file(method).decode().replace("\n", "\r\n").encode(encoding)) == method


def test_another_kind_of_file_is_named_as_such():
    with pytest.raises(BudgetError, match="not a method's file"):
        files.read_file(json.dumps(caliper()["tables"][0]["budget"]).encode())


def leaves(node, path=""):
    if not isinstance(node, dict | list):
        return [path[1:]]
    children = node.items() if isinstance(node, dict) else enumerate(node)
    return [leaf for key, child in children for leaf in leaves(child, f"{path}.{key}")]


@pytest.mark.parametrize("value", ["", "0", "-1e99", "{unit}/s", "{L}", "1/(dt - dt)", "[", ["x"], None])
def test_whatever_one_entry_holds_the_method_is_refused_or_can_be_tried(value):
    for path in leaves(caliper()):
        try:
            method = files.read_method(changed(path, value))
        except BudgetError:
            continue
        if not problems_of(method):
            trial = method_samples.try_method(method, date(2026, 3, 9))
            assert trial.results or trial.obstacles, path
            assert trial.procedure.record_context(trial)["readings"], path
            assert len(trial.procedure.certificate_context(trial)["tables"]) == len(trial.results), path
