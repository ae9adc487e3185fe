"""The case file, and how a point's budget is put together."""

from datetime import date
from decimal import Decimal

import pytest

from budgets import engine
from certificates.procedures import bench as plain
from certificates.procedures import ranges
from certificates.procedures.jjfji31 import arithmetic, procedure
from certificates.procedures.jjfji31.sheet import TRANSITIONS
from lims.quantities import functions, series
from lims.thermometry import RTDS, THERMOCOUPLES
from tests.certificates.procedures.jjfji31.benches import (
    CASE,
    DEGREE,
    bench_of,
    evaluated,
    junction_of,
    one_point,
    sensor_range,
    standard,
)
from tests.fixtures.specifications import BOX_RANGES, DIALS, FIVE_VOLTS, SOURCE_RANGES

DIGITS = pytest.mark.parametrize(("published", "key"), [(False, "expect"), (True, "expect_with_published_digits")])
VOLTS = "measure|dc_voltage||0|30|V|0.00001|±(0.01%RD + 0.005%FS)"
BOX = standard(3, "resistance_box", BOX_RANGES, DIALS)


def used(result):
    return {each["id"]: each["u"] for each in result.budget["components"] if each["used"]}


@pytest.mark.parametrize("case", CASE["electrical"])
def test_an_electrical_error_is_the_shown_value_less_the_standard(case):
    bench = bench_of(
        "source|frequency||0|50000|Hz|0.1|±5"
        if case["shown"] == "50000"
        else "source|dc_voltage||-10|10|V|0.00001|±0.01"
    )
    [result] = evaluated(one_point(bench, case["shown"], {"standard": case["standard"]})).results
    percent = arithmetic.relative_error(Decimal(case["shown"]), Decimal(case["standard"]))
    assert result.y == pytest.approx(case["expect"]["error"], rel=1e-6)
    expected = case["expect"]["percent"]
    assert percent is None if expected is None else float(percent) == pytest.approx(expected, rel=1e-5)


def check_temperature(evaluation, expect):
    outputs, [result] = evaluation.outputs, evaluation.results
    assert result.y == pytest.approx(expect["error"], abs=1e-4)
    assert float(outputs[f"{DEGREE}.table"]) == expect["table"]
    assert float(outputs.get("temperatures.t1.e", 0)) == expect["e"]


@DIGITS
@pytest.mark.parametrize("case", CASE["source_temperature"])
def test_a_simulated_temperature_has_the_error_of_its_worse_stroke(case, published, key):
    bench = bench_of(sensor_range("source", case["type"]), published_digits=published)
    readings = {"readings.up": case["up"], "readings.down": case["down"]}
    check_temperature(evaluated(one_point(bench, case["t"], readings, **junction_of(case))), case[key])


@DIGITS
@pytest.mark.parametrize("case", CASE["measure_transition_point"])
def test_the_transition_point_method_takes_the_furthest_of_four_inputs(case, published, key):
    bench = bench_of(sensor_range("measure", case["type"]), published_digits=published)
    found = {f"readings.{name}": text for name, text in zip(TRANSITIONS, case["found"], strict=True)}
    check_temperature(
        evaluated(one_point(bench, case["t"], found, method="transition", **junction_of(case))), case[key]
    )


@DIGITS
@pytest.mark.parametrize("case", CASE["measure_nominal_input"])
def test_the_nominal_input_method_says_what_to_set_and_does_not_subtract_e_twice(case, published, key):
    bench = bench_of(sensor_range("measure", case["type"]), published_digits=published)
    readings = {"readings.up": case["up"], "readings.down": case["down"]}
    evaluation = evaluated(one_point(bench, case["t"], readings, **junction_of(case)))
    assert float(evaluation.outputs[f"{DEGREE}.input"]) == case[key]["set_source_to"]
    assert evaluation.results[0].y == pytest.approx(case[key]["error"], abs=1e-9)


def test_load_regulation_stability_and_repeatability_match_the_case():
    load, steady, repeated = CASE["load_regulation"], CASE["stability"], CASE["repeatability"]
    regulation = arithmetic.load_regulation(Decimal(load["no_load"]), Decimal(load["full_load"]))
    stability = arithmetic.stability(*(Decimal(steady[key]) for key in ("max", "min", "set")))
    s = series.deviation([Decimal(text) for text in repeated["readings"]])
    expected = [load["expect_percent"], steady["expect_percent"], repeated["expect"]["s"]]
    assert [float(regulation), float(stability), float(s)] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("case", CASE["mpe"])
def test_the_mpe_is_a_share_of_the_reading_and_of_the_range(case):
    (reading, unit), top = case["reading"].split(), case["range"].split()[0]
    function = next(key for key, each in functions.FUNCTIONS.items() if unit in each.units)
    bench = bench_of(f"measure|{function}||0|{top}|{unit}|0.001|{case['spec']}")
    [result] = evaluated(one_point(bench, reading, {"shown": reading})).results
    assert f"{result.mpe:g} {unit}" == case["expect"]
    assert result.quantity == f"measure.{function}"


def test_a_box_that_cannot_be_set_to_the_table_value_is_set_as_near_as_it_goes():
    bench = bench_of(sensor_range("measure", "Pt100"), BOX)
    evaluation = evaluated(one_point(bench, 100, {"readings.up": "100.04", "readings.down": "100.05"}))
    assert evaluation.outputs[f"{DEGREE}.input"] == "138.51"
    assert evaluation.results[0].y == pytest.approx(0.05 - 0.0045 / 0.37928, abs=1e-6)


def test_a_typed_input_and_a_typed_e_replace_the_proposed_ones():
    cells = {"input": "32.500", "readings.up": "800.57", "readings.down": "800.67"}
    [result] = evaluated(one_point(bench_of(sensor_range("measure", "K")), 800, cells, e="0.790")).results
    assert result.y == pytest.approx(0.67 - (32.5 + 0.79 - 33.2754) / 0.04100, abs=1e-4)
    assert used(result)["junction"] == pytest.approx(0.33 / 3**0.5)


@pytest.mark.parametrize(("reading", "step"), [("138.5030", 0.01), ("138.5", 0.1 / 0.37928)])
def test_a_source_s_resolution_is_its_own_unless_the_multimeter_was_read_more_coarsely(reading, step):
    readings = {"readings.up": reading, "readings.down": reading}
    [result] = evaluated(one_point(bench_of(sensor_range("source", "Pt100")), 100, readings)).results
    assert used(result)["res_alone"] / 0.37928 == pytest.approx(step / 12**0.5)


def test_a_bipolar_row_gives_a_result_for_each_polarity():
    bench = bench_of(VOLTS.replace("|0|", "|-30|"))
    results = evaluated(one_point(bench, 5, {"shown": "5.00036", "negative": "-5.00041"})).results
    assert [(each.nominal, round(each.y, 8)) for each in results] == [("5", 0.00036), ("-5", -0.00041)]


@pytest.mark.parametrize(
    ("value", "unit", "top", "limit"),
    [("0.1", "V", "100", "0.0000014"), ("-5000", "mV", "10", "0.043"), ("10.1", "V", "100", "0.0001006")],
)
def test_the_smallest_range_that_covers_a_value_is_used_whatever_its_unit(value, unit, top, limit):
    need = ranges.Need("source", "dc_voltage", Decimal(value), unit)
    found = ranges.range_in_use(standard(1, "source", SOURCE_RANGES), need)
    assert (found.range.range_high, found.limit(need.value)) == (top, Decimal(limit))


@pytest.mark.parametrize(("confidence", "divisor"), [("", 3**0.5), ("99%", 2.5758), ("k=3", 3)])
def test_a_specification_is_divided_by_its_own_confidence(confidence, divisor):
    source = standard(1, "source", f"source|dc_voltage|0|10|V|10 ppm RD|{confidence}|1 ppm RD|2")
    [result] = evaluated(one_point(bench_of(VOLTS, source), 5, {"shown": "5.00036"})).results
    assert max(used(result).values()) == pytest.approx(50e-6 / divisor, rel=1e-4)


def test_an_ac_point_uses_the_band_of_its_frequency():
    bands = "source|ac_voltage|0|10|V|{}||1 ppm RD|2||||{}"
    source = standard(1, "source", bands.format("0.01%RD", "40|1000") + "\n" + bands.format("0.05%RD", "1000|20000"))
    bench = bench_of("measure|ac_voltage||0|10|V|0.001|±0.1", source)
    for hertz, limit in (("50", 0.0005), ("1000", 0.0025)):
        [result] = evaluated(one_point(bench, 5, {"shown": "5.002"}, frequency=hertz)).results
        assert (used(result)["limit"], result.conditions["frequency"]) == (pytest.approx(limit / 3**0.5), f"{hertz} Hz")


def test_a_box_s_limit_is_the_sum_over_its_dials():
    assert ranges.dial_limit(BOX.dials, Decimal("138.51")) == Decimal("0.0150")
    assert ranges.dial_limit(BOX.dials, Decimal("1100")) == Decimal("0.05") + Decimal("0.01")


def test_without_a_series_the_nearest_study_serves_in_the_point_s_unit():
    def study(number, nominal, readings):
        common = {"quantity": "measure.dc_voltage", "unit": "mV", "made_on": date(2026, 1, 1)}
        return plain.Study(id=number, nominal=nominal, groups=[readings], **common)

    millivolts = [str(Decimal(text) * 1000) for text in FIVE_VOLTS.split()]
    bench = bench_of(VOLTS, studies=[study(1, "100", ["100.0", "100.9"] * 5), study(2, "5000", millivolts)])
    [result] = evaluated(one_point(bench, 4, {"shown": "4.00030"})).results
    assert used(result)["rep"] == pytest.approx(15.8e-6, rel=1e-3)


def test_with_neither_the_budget_says_that_resolution_stands_alone():
    [result] = evaluated(one_point(bench_of(VOLTS), 5, {"shown": "5.00036"})).results
    [component] = result.document["inputs"][0]["components"]
    assert "no repeatability was evaluated" in component["source"]
    assert used(result)["res_alone"] == pytest.approx(1e-5 / 12**0.5)


@pytest.mark.parametrize(("published", "warned"), [(False, False), (True, True)])
def test_the_published_digits_are_warned_of_where_they_cost_a_third_of_u(published, warned):
    bench = bench_of(sensor_range("measure", "Pt10"), published_digits=published)
    findings = evaluated(one_point(bench, 200, {"readings.up": "200.04", "readings.down": "200.05"})).findings
    assert any("rounding is worth 0.120 ℃" in each.message for each in findings) == warned


@pytest.mark.parametrize("slug", procedure.templates)
def test_each_template_evaluates_its_sample_and_explains_its_placeholders(slug):
    shipped = procedure.templates[slug]
    assert engine.evaluate(engine.fill_template(shipped.document, shipped.sample)).U > 0
    assert engine.placeholders(shipped.document) <= shipped.placeholders.keys()


def test_the_register_offers_exactly_the_sensors_that_have_reference_functions():
    assert (functions.FUNCTIONS["thermocouple"].sensors, functions.FUNCTIONS["rtd"].sensors) == (THERMOCOUPLES, RTDS)


@pytest.mark.parametrize(("t", "gain"), [(800, 1), (500, 1), (-200, 2.64)])
def test_the_cold_junction_weighs_more_where_the_slope_is_smaller_than_at_the_junction(t, gain):
    """Appendix D, type K, in μV/℃: 40.33 at 20 ℃ and 15.26 at −200 ℃."""
    readings = {"readings.up": f"{t}.10", "readings.down": f"{t}.10"}
    [result] = evaluated(one_point(bench_of(sensor_range("measure", "K")), t, readings, junction="20")).results
    assert used(result)["junction"] == pytest.approx(gain * 0.33 / 3**0.5)


def test_a_box_that_cannot_be_set_near_the_point_gives_no_result():
    """Pt10 at 100 ℃ is 13.85 Ω, and 14 Ω is 3.9 ℃ away."""
    box = standard(3, "resistance_box", "source|resistance|0|1000|Ω|0.01%RD|k=2|1e-5 RD|2|||1")
    readings = {"readings.up": "103.90", "readings.down": "103.90"}
    evaluation = evaluated(one_point(bench_of(sensor_range("measure", "Pt10"), box), 100, readings))
    assert not evaluation.results
    assert any("more than 2 ℃ from 13.85" in each.message for each in evaluation.obstacles)
