from math import hypot, sqrt

import pytest

from certificates.procedures.jjf1366 import procedure
from certificates.procedures.sheet import ExtraComponent
from tests.certificates.procedures.jjf1366 import benches
from tests.certificates.procedures.jjf1366.benches import BATH, TABLE, evaluated, mercury, platinum, sprt, standard
from tests.fixtures.records import MERCURY, SPRT

P3 = "runs.r1.points.p3"


def assert_matches(result, expect):
    assert result.y == pytest.approx(expect["y"], abs=1e-4)
    assert (result.u_c, result.U) == pytest.approx((expect["u_c"], expect["U"]), rel=1e-3)
    assert {"y": result.reported.y, "U": result.reported.U} == expect["reported"]


def test_the_mercury_case_gives_its_ten_results():
    evaluation = evaluated(mercury())
    expected = [channel["expect"] for point in MERCURY["points"] for channel in point["channels"].values()]
    # Where repeatability outweighs resolution, four readings leave few degrees of freedom.
    [caution] = evaluation.findings
    assert caution.level == "warning"
    assert caution.message.startswith("CH2, Remote display (stored data) at 20 ℃: With only 3 effective degrees")
    for result, expect in zip(evaluation.results, expected, strict=True):
        assert_matches(result, expect)
        assert result.reported.k == "2"
        assert float(evaluation.outputs[result.key.split(".readings")[0] + ".actual"]) == expect["actual"]


@pytest.mark.parametrize("thermometer", [sprt(points=TABLE), sprt(a="-1.5e-4", b="-1.2e-5")], ids=["table", "its90"])
def test_the_sprt_case_gives_its_three_results(thermometer):
    evaluation = evaluated(platinum(thermometer=thermometer))
    assert evaluation.findings == ()
    for number, (result, point) in enumerate(zip(evaluation.results, SPRT["points"], strict=True), start=1):
        assert_matches(result, point["expect"])
        assert result.nu_eff == pytest.approx(point["expect"]["nu_eff"], rel=1e-3)
        assert result.p == 0.95
        actual = evaluation.outputs[f"runs.r1.points.p{number}.actual"]
        assert float(actual) == pytest.approx(point["expect"]["t0"], abs=1e-4)


def test_a_measured_triple_point_replaces_the_certificates():
    result = evaluated(platinum({"R_tp": "25.48233"})).results[0]
    assert result.y == pytest.approx(25.0525 - (25 + (28.01539 / 25.48233 - 1.0992785) / 0.003957570), abs=1e-9)


def test_a_correction_between_two_points_is_interpolated():
    cells = {f"{P3}.nominal": "25"}
    cells |= {f"{P3}.standard.{i}": "25.00" for i in range(4)} | {f"{P3}.readings.c1.{i}": "25.1" for i in range(4)}
    evaluation = evaluated(mercury(cells))
    assert evaluation.outputs[f"{P3}.correction"] == "0.015"  # a quarter of the way from 0.02 to 0.00
    assert evaluation.results[4].y == pytest.approx(0.085)


def test_a_correction_is_never_extrapolated():
    evaluation = evaluated(mercury({f"{P3}.nominal": "70"} | {f"{P3}.standard.{i}": "70.00" for i in range(4)}))
    assert "never extrapolated" in evaluation.obstacles[0].message
    assert len(evaluation.results) == 8


def test_between_two_points_the_larger_uncertainty_counts():
    rows = [{"nominal": "-20", "correction": "0", "U": "0.10"}, {"nominal": "60", "correction": "0"}]
    thermometer = standard(1, "mercury", "-30", "100", {"U": "0.04", "points": rows}, division="0.1")
    results = evaluated(mercury(bench=benches.bench_of(thermometer, BATH))).results
    rest = sqrt((0.05**2 + 0.01**2 + 0.02**2 + 0.005**2) / 3)
    assert results[2].u_c == pytest.approx(hypot(rest, 0.05))
    assert results[8].u_c == pytest.approx(hypot(rest, 0.02))


def test_an_added_component_enters_every_budget():
    sheet, bench = mercury()
    sheet.components.append(ExtraComponent(source="环境温度", half_width="0.06", distribution="triangular"))
    result = evaluated((sheet, bench)).results[0]
    assert result.u_c == pytest.approx(hypot(0.0375277674973, 0.06 / sqrt(6)))
    assert result.y == pytest.approx(0.21)


def test_a_bad_cell_costs_only_its_own_result():
    evaluation = evaluated(mercury({f"{P3}.readings.c2.1": "2o.3"}))
    [finding] = evaluation.findings
    assert finding.message == "20 ℃, CH2, reading 2: “2o.3” is not a number."
    assert len(evaluation.results) == 9


def test_an_input_methods_digits_point_and_minus_are_understood():
    typed = {"runs.r1.points.p1.standard.0": "－２０。０４", "runs.r1.points.p1.readings.c1.0": "−19．8"}
    assert evaluated(mercury(typed)).results[0].y == pytest.approx(0.21)


def test_readings_after_an_adjustment_have_results_of_their_own():
    sheet, bench = mercury()
    procedure.act(sheet, bench, "add_run", "after.stored")
    sheet = sheet.with_texts({})
    path = f"runs.{sheet.runs[1].id}.points.{sheet.runs[1].points[2].id}"
    cells = {f"{path}.standard.{i}": "20.00" for i in range(4)} | {f"{path}.readings.c1.{i}": "20.0" for i in range(4)}
    *before, after = evaluated((sheet.with_texts(cells), bench)).results
    assert [result.as_found for result in before] == [True] * 10
    assert (after.as_found, after.reported.y) == (False, "-0.02")
    assert after.series == "CH1, Remote display (stored data), after adjustment"


def test_each_point_uses_the_thermometer_and_bath_that_cover_it():
    rows = [{"nominal": "20", "correction": "0.10"}, {"nominal": "60", "correction": "0.10"}]
    warm = standard(5, "mercury", "20", "100", {"U": "0.04", "points": rows}, division="0.1")
    cold = benches.THERMOMETER.model_copy(update={"range_high": "20"})
    sheet, bench = mercury(bench=benches.bench_of(cold, warm, BATH))
    outputs = evaluated((sheet, bench)).outputs
    assert [outputs[f"runs.r1.points.p{n}.correction"] for n in (2, 3, 4)] == ["-0.01", "0.02", "0.10"]
    assert evaluated((sheet.with_texts({f"{P3}.thermometer": "5"}), bench)).outputs[f"{P3}.correction"] == "0.10"
    assert benches.found((sheet.with_texts({f"{P3}.thermometer": ""}), bench)) == {("missing", f"{P3}.thermometer")}
