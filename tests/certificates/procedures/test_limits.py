"""Limits on one side or both, and the one mark of a figure that is beyond them."""

from decimal import Decimal

import pytest

from certificates.procedures.conformity import decide, judged
from certificates.procedures.findings import BEYOND_LIMITS
from certificates.procedures.jjf1366 import procedure
from certificates.procedures.limits import Limits
from tests.certificates.issuing.reading import ordering
from tests.certificates.procedures.jjf1366.benches import evaluated, mercury
from tests.certificates.procedures.test_conformity import result

POINT = "runs.r1.points.p1.readings.c1"
CELLS = tuple(f"{POINT}.{index}" for index in range(4))


@pytest.mark.parametrize(
    ("limits", "text", "within", "beyond"),
    [
        (Limits.within(0.1 + 0.2), "±0.3", ["-0.30", "0.3"], ["-0.31", "0.300001"]),
        (Limits.within(Decimal("0.000010")), "±0.00001", ["0.00001"], ["0.000011"]),
        (Limits(upper="2"), "≤ 2", ["-50", "2.0"], ["2.1"]),
        (Limits(lower="100"), "≥ 100", ["100", "900"], ["99.9"]),
        (Limits(lower="-0.2", upper="0.5"), "−0.2～0.5", ["-0.2", "0.5"], ["-0.21", "0.51"]),
    ],
)
def test_a_figure_on_a_limit_is_within_it(limits, text, within, beyond):
    assert limits.text == text
    assert [figure for figure in within + beyond if limits.exceeded_by(Decimal(figure))] == beyond


@pytest.mark.parametrize("sides", [{}, {"lower": "1", "upper": "0"}])
def test_limits_that_nothing_could_meet_are_refused(sides):
    with pytest.raises(ValueError, match="lower"):
        Limits(**sides)


@pytest.mark.parametrize(
    ("rule", "limits", "verdicts"),
    [
        ("guard_band", {"lower": "-0.2", "upper": "0.5"}, {"-0.11": "fail", "-0.1": "pass", "0.4": "pass"}),
        ("guard_band", {"lower": "-0.2", "upper": "0.5"}, {"0.41": "fail"}),
        ("guard_band_conditional", {"lower": "1"}, {"1.1": "pass", "1": "conditional_pass", "0.9": "conditional_fail"}),
        # Half the width, 0.35, is more than 3·U₉₅. In the next, 0.25, it is not.
        ("jjf1094", {"lower": "-0.2", "upper": "0.5"}, {"-0.2": "pass", "0.5": "pass", "0.51": "fail"}),
        ("jjf1094", {"lower": "0", "upper": "0.5"}, {"0.1": "pass", "0.09": "undetermined", "-0.1": "fail"}),
        ("jjf1094", {"upper": "9"}, {"8.9": "pass", "9": "undetermined", "9.1": "fail"}),
    ],
)
def test_each_limit_is_guarded_by_itself(rule, limits, verdicts):
    given = {"limits": Limits(**limits), "U": Decimal("0.1"), "U95": Decimal("0.1")}
    assert {figure: decide(rule, figure=Decimal(figure), **given) for figure in verdicts} == verdicts


def test_a_single_limit_has_a_probability_but_no_ratio():
    conformity = judged(result(y="0.20", U="0.10", limits=Limits(lower="0.15")), "").conformity
    assert (conformity.ratio, conformity.probability) == (None, pytest.approx(0.84134, abs=1e-5))  # Φ(1)


def logger_with(readings, mpe="0.5"):
    """The bath stood at −20.01 ℃, and the error is printed to 0.01 ℃."""
    changes = {"mpe": mpe, "runs.r1.resolution": "0.001"} | dict.fromkeys(CELLS, readings)
    return ordering(mercury(changes), conformity_rule="simple")


def marks(findings):
    return [each.provisional for each in findings if each.code == BEYOND_LIMITS and set(CELLS) <= set(each.paths)]


@pytest.mark.parametrize(
    ("readings", "mpe", "printed", "before", "after", "verdict"),
    [
        ("-19.506", "0.5", "0.50", [True], [], "pass"),  # 0.504
        ("-19.504", "0.5", "0.51", [True], [False], "fail"),  # 0.506
        ("-19.514", "0.498", "0.50", [], [False], "fail"),  # 0.496
        ("-19.510", "0.5", "0.50", [], [], "pass"),
    ],
)
def test_the_mark_is_provisional_until_the_printed_figure_replaces_it(readings, mpe, printed, before, after, verdict):
    case = logger_with(readings, mpe)
    evaluation = evaluated(case)
    [outcome] = [each for each in evaluation.outcomes if each.key == POINT]
    assert marks(procedure.work(*case).findings) == before
    assert (outcome.reported.y, marks(evaluation.findings)) == (printed, after)
    assert (outcome.conformity.verdict, outcome.beyond_limits) == (verdict, verdict == "fail")


def test_a_point_that_cannot_be_evaluated_keeps_its_provisional_mark():
    sheet, bench = logger_with("-19.000")
    broken = {slug: each.model_copy(update={"document": {"model": "1/"}}) for slug, each in bench.templates.items()}
    evaluation = evaluated((sheet, bench.model_copy(update={"templates": broken})))
    assert (evaluation.outcomes, marks(evaluation.findings), evaluation.verdict) == ((), [True], None)


@pytest.mark.parametrize(
    ("changes", "rule", "verdict"),
    [
        ({}, "", "pass"),
        ({"mpe": ""}, "", None),
        ({"mpe": "0.2"}, "", "fail"),  # The case's largest error is (0.26 ± 0.08) ℃.
        ({"mpe": "0.3"}, "guard_band_conditional", "conditional_pass"),
        ({"checks.alarm.verdict": "abnormal"}, "simple", "fail"),
        ({"mpe": "", "checks.alarm.verdict": "abnormal"}, "", "fail"),
    ],
)
def test_the_verdict_on_a_record_is_the_worst_of_its_limits_and_checks(changes, rule, verdict):
    assert evaluated(ordering(mercury(changes), conformity_rule=rule)).verdict == verdict


def test_the_verdict_on_an_adjusted_instrument_is_on_how_it_was_left():
    sheet, bench = mercury(dict.fromkeys(CELLS, "-19.0"))
    as_left = mercury()[0].runs[0].model_copy(update={"id": "r2", "phase": "after"})
    sheet.runs.append(as_left)
    evaluation = evaluated((sheet, bench))
    assert [(each.phase, each.key) for each in evaluation.outcomes if each.verdict == "fail"] == [("before", POINT)]
    assert evaluation.verdict == "pass"


@pytest.mark.parametrize("read_again", [{"display": "local"}, {"points": mercury()[0].runs[0].points[1:]}])
def test_a_failing_point_that_was_not_read_again_after_the_adjustment_still_fails(read_again):
    sheet, bench = mercury(dict.fromkeys(CELLS, "-19.0"))
    sheet.runs.append(mercury()[0].runs[0].model_copy(update={"id": "r2", "phase": "after", **read_again}))
    assert evaluated((sheet, bench)).verdict == "fail"
