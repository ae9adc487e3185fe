"""What is pointed out on a process calibrator's sheet, and how the sheet is laid out."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certificates.procedures import bench as plain
from certificates.procedures.base import CannotDo
from certificates.procedures.jjfji31 import procedure
from tests.certificates.procedures.jjfji31.benches import (
    DEGREE,
    METER,
    POINT,
    SOURCE,
    bench_of,
    evaluated,
    marks,
    one_point,
    revalidated,
    said,
    sensor_range,
    standard,
    started,
)
from tests.fixtures.specifications import BOX_RANGES, DIALS

MPE = "±(0.01%RD + 0.005%FS)"
VOLTS = f"measure|dc_voltage||-30|30|V|0.0001|{MPE}"
OHMS = f"measure|resistance||0|400|Ω|0.0001|{MPE}"
OUTPUT = f"source|dc_voltage||0|10|V|0.0001|{MPE}"
TYPE_K = "measure|thermocouple|K|-200|1300|℃|1|±10"
BOX = standard(3, "resistance_box", BOX_RANGES, DIALS)
WHOLE = f"""
{VOLTS}
measure|dc_voltage||-100|100|mV|0.001|±0.05%RD+5d
{OHMS}
{OUTPUT}
{TYPE_K}
measure|rtd|Pt100|-200|800|℃|0.01|±1
source|rtd|Cu50|-50|150|℃|0.1|±1
"""


def acted(sheet, bench, *actions):
    for action in actions:
        procedure.act(sheet, bench, *action)
        sheet = revalidated(sheet)
    return sheet


def test_a_new_sheet_proposes_points_that_meet_the_specification():
    bench = bench_of(WHOLE, SOURCE, METER, BOX)
    sheet = started(bench)
    assert {block.name: " ".join(point.nominal for point in block.points) for block in sheet.blocks()} == {
        "(−100～100) mV": "100",
        "(0～10) V": "0 2 5 8 10",
        "(−30～30) V": "0 5 10 15 20 30",
        "(0～400) Ω": "0 100 200 400",
        "K": "-200 200 600 900 1300",
        "Pt100": "-200 0 300 600 800",
        "Cu50": "-50 0 50 100 150",
    }
    assert not any("points" in text for text in said((sheet, bench), "departure"))
    assert [pair.id for pair in sheet.influences] == ["load_voltage", "stability_voltage"]
    assert {block.name: block.standard for block in sheet.blocks()}.items() >= {"Pt100": "3", "(0～400) Ω": "1"}.items()


def test_every_incomplete_item_is_named():
    bench = bench_of(WHOLE)
    missing = "\n".join(said((started(bench), bench), "missing"))
    for name in (
        "DC voltage, source, (0～10) V",
        "Thermocouple, type K, measure",
        "4.1 Load",
        "Repeatability of DC res",
    ):
        assert f"Not complete: {name}" in missing


def test_the_last_record_lends_its_layout_and_nothing_that_was_observed():
    bench = bench_of(TYPE_K)
    cells = {"readings.A1": "3.261", "readings.A2": "3.302"}
    previous, _ = one_point(bench, 100, cells, method="transition", junction="20", e="0.79")
    previous = acted(previous, bench, ("add_adjusted", "t1"))
    [block] = procedure.start(bench, previous).temperatures
    assert (block.method, block.junction, block.e) == ("transition", "", "")
    assert [(point.nominal, any(point.readings.values())) for point in block.points] == [("100", False)]


@pytest.mark.parametrize(
    ("cell", "text", "level"),
    [
        ("shown", "5000.4", "error"),
        ("shown", "0.0050", "error"),
        ("negative", "5.0004", "error"),
        ("shown", "5,0004", "error"),
        ("shown", "5.0400", "warning"),
        ("shown", "5.001", "warning"),
        ("standard", "5.5", "error"),
        ("nominal", "50", "error"),
        ("nominal", "-5", "error"),
    ],
)
def test_a_wrong_unit_sign_or_digit_is_pointed_out_at_its_cell(cell, text, level):
    case = one_point(bench_of(VOLTS), 5, {"shown": "5.0004", "negative": "-5.0004"} | {cell: text})
    assert marks(case) == {f"{POINT}.{cell}": level}


@pytest.mark.parametrize(
    ("nominal", "cells", "setup", "path"),
    [
        (1400, {}, {}, f"{DEGREE}.nominal"),
        (1350, {}, {}, f"{DEGREE}.nominal"),
        (800, {"readings.up": "32.477"}, {}, f"{DEGREE}.readings.up"),
        (800, {"input": "33.2754"}, {}, f"{DEGREE}.input"),
        (800, {}, {"junction": "200"}, "temperatures.t1.junction"),
        (800, {}, {"e": "798"}, "temperatures.t1.e"),
    ],
)
def test_a_temperature_that_cannot_be_is_an_error_and_gives_no_result(nominal, cells, setup, path):
    readings = {"readings.up": str(nominal), "readings.down": str(nominal)}
    case = one_point(bench_of(TYPE_K), nominal, readings | cells, **{"junction": "20"} | setup)
    assert marks(case) == {path: "error"}
    assert not evaluated(case).results


def test_type_b_is_refused_where_its_slope_vanishes():
    assert (
        marks(one_point(bench_of(sensor_range("source", "B")), 21, {}, compensation="off"))[f"{DEGREE}.nominal"]
        == "error"
    )


def test_a_point_beyond_the_standard_is_an_error():
    source = standard(1, "source", "source|dc_voltage|0|10|V|1 ppm RD||1 ppm RD|2")
    case = one_point(bench_of(VOLTS, source), 20, {"shown": "20.0001", "negative": "-20.0001"})
    assert "sources 20 V" in said(case, "error")[0]
    assert not evaluated(case).results


def test_where_two_standards_cover_a_point_one_must_be_named():
    bench = bench_of(OHMS, SOURCE, BOX)
    assert marks(one_point(bench, 100, {"shown": "99.9972"}, standard="")) == {"electrical.t1.standard": "missing"}
    assert (
        evaluated(one_point(bench, 100, {"shown": "99.9972"}, standard="3")).outputs[f"{POINT}.range"].startswith("S3")
    )


def test_a_compensated_thermocouple_needs_the_junction_s_accuracy():
    case = one_point(bench_of(TYPE_K, junction=""), 800, {"readings.up": "800", "readings.down": "801"}, junction="20")
    assert "cold junction" in said(case, "error")[0]
    assert not evaluated(case).results


@pytest.mark.parametrize(
    ("nominal", "method", "needed"),
    [
        (400, "transition", {"A1", "A2", "A1_back", "A2_back"}),
        (400, "transition_short", {"A1", "A1_back"}),
        (1300, "transition", {"A2", "A1_back"}),
        (-200, "transition", {"A1", "A2_back"}),
    ],
)
def test_fewer_transitions_are_needed_at_the_limits_and_without_hysteresis(nominal, method, needed):
    found = marks(one_point(bench_of(TYPE_K), nominal, {}, method=method, compensation="off"))
    assert {path.rpartition(".")[2] for path in found} == needed


def test_hysteresis_that_shows_forbids_the_short_method():
    found = {"readings.A1": "16.389", "readings.A1_back": "16.428", "readings.A2_back": "16.340"}
    case = one_point(bench_of(TYPE_K), 400, found, method="transition_short", compensation="off")
    assert marks(case)["temperatures.t1.method"] == "error"


def with_series(readings):
    bench = bench_of(OHMS)
    cells = {f"series.resistance.readings.{index}": text for index, text in enumerate(readings.split())}
    return started(bench).with_texts(cells), bench


@pytest.mark.parametrize(
    ("readings", "words", "position"),
    [
        ("99.9978 99.9972 99.9982 99.969 99.9965 99.9962 99.9988 99.9976 99.9984 99.9965", "digit slipped", 3),
        ("99.9978 99.9972 99.9982 99.9969 99.9965 99.9962 99.9988 99.9976 99.9984 100.0020", "Grubbs", 9),
    ],
)
def test_a_stray_among_repeated_readings_is_pointed_out(readings, words, position):
    [finding] = [each for each in procedure.work(*with_series(readings)).findings if words in each.message]
    assert finding.paths == (f"series.resistance.readings.{position}",)


def test_a_series_needs_six_readings_and_then_gives_its_mean_and_s():
    readings = "99.9978 99.9972 99.9982 99.9969 99.9965 99.9962 99.9988 99.9976 99.9984 99.9965"
    assert marks(with_series(readings[:39]))["series.resistance.readings.5"] == "missing"
    outputs = procedure.work(*with_series(readings)).outputs
    assert [outputs[f"series.resistance.{key}"] for key in ("mean", "s")] == ["99.99741", "0.00089"]
    assert outputs["series.resistance.grubbs"].endswith("≤ 2.29")


@pytest.mark.parametrize(
    ("path", "edge", "beyond"),
    [
        ("temperature", "22", "22.1"),
        ("humidity", "45", "44"),
        ("supply_voltage", "198", "197"),
        ("supply_frequency", "50.5", "50.6"),
    ],
)
def test_a_condition_beyond_its_tolerance_is_a_departure(path, edge, beyond):
    bench = bench_of(VOLTS)
    assert [marks((started(bench).with_texts({path: text}), bench)).get(path) for text in (edge, beyond)] == [
        None,
        "departure",
    ]


@pytest.mark.parametrize(
    ("nominals", "words"),
    [("0 2 5 8 9", "leaves out 10 V"), ("0 1 2 9 10", "near the middle"), ("0 5 10", "fewer than 5")],
)
def test_too_few_points_depart_unless_the_customer_chose_them(nominals, words):
    bench = bench_of(OUTPUT)
    texts = {f"electrical.t1.points.p{n}.nominal": text for n, text in enumerate([*nominals.split(), "", ""][:5], 1)}
    sheet = started(bench).with_texts(texts)
    assert words in said((sheet, bench), "departure")[0]
    assert not said((sheet, bench.model_copy(update={"order": plain.Order(points="5 V")})), "departure")


@pytest.mark.parametrize(
    ("figures", "words"),
    [
        ("700 μV|k=2|1 ppm RD|2", "a third"),
        ("1 μV|k=2|1 ppm RD|2|0.0004", "Resolution"),
        ("1 μV|k=2|1 ppm RD|2||400 μV", "Stability"),
        ("1 μV|k=2|1 ppm RD|2|||0.0004", "Fineness"),
        ("600 μV|k=2|1 ppm RD|2|0.0003|300 μV|0.0003", None),
    ],
)
def test_a_standard_that_is_too_coarse_for_an_mpe_of_2_mv_is_a_departure(figures, words):
    case = one_point(bench_of(VOLTS, standard(1, "source", f"source|dc_voltage|0|10|V|{figures}")), 5, {})
    found = [each.message for each in procedure.work(*case).findings if each.code == "standards"]
    assert [words in message for message in found] == ([True] if words else [])


def test_poor_load_regulation_is_a_warning_and_swapped_extremes_an_error():
    bench = bench_of(OUTPUT)
    cells = {"load_voltage.first": "5.00012", "load_voltage.second": "4.99987"}
    cells |= {"stability_voltage.first": "100.0008", "stability_voltage.second": "100.0021"}
    case = started(bench).with_texts({f"influences.{path}": text for path, text in cells.items()}), bench
    assert procedure.work(*case).outputs["influences.load_voltage.percent"] == "0.0050"
    assert [marks(case)[f"influences.{key}.first"] for key in ("load_voltage", "stability_voltage")] == [
        "warning",
        "error",
    ]


def test_a_measured_resolution_is_held_against_the_model_s():
    bench = bench_of(VOLTS)
    case = started(bench).with_texts({"steps.t1.first": "1.00000", "steps.t1.second": "1.00020"}), bench
    assert procedure.work(*case).outputs["steps.t1.size"] == "0.00020"
    assert "coarser" in said(case, "warning")[0]


def test_only_a_table_that_was_read_again_counts_as_found():
    bench = bench_of(OUTPUT)
    sheet, _ = one_point(bench, 5, {"standard": "5.00200"})
    sheet = acted(sheet, bench, ("add_adjusted", "t1"))
    sheet = sheet.with_texts({f"{sheet.electrical[1].path}.points.p1.standard": "5.00010"})
    assert [each.as_found for each in evaluated((sheet, bench)).results] == [True, False]
    assert marks((sheet, bench))["adjustment"] == "missing"
    with pytest.raises(CannotDo):
        procedure.act(sheet, bench, "remove_table", "t1")


def test_a_removed_table_is_noted_and_can_be_added_again():
    bench = bench_of(f"{VOLTS}\n{OHMS}")
    sheet = acted(started(bench), bench, ("remove_table", "t2"))
    assert [series.id for series in sheet.series] == ["dc_voltage"]
    assert "leaves it out: DC resistance" in said((sheet, bench), "warning")[0]
    [key] = procedure.entry_context(sheet, bench)["offers"]
    assert len(acted(sheet, bench, ("add_item", key)).electrical[1].points) == 3


def test_a_range_that_has_left_the_register_is_an_error():
    assert "no longer" in said((started(bench_of(VOLTS)), bench_of(OHMS)), "error")[-1]


@settings(max_examples=40)
@given(st.data())
def test_no_text_in_any_cell_stops_the_working(data):
    bench = bench_of(WHOLE, SOURCE, METER, BOX)
    sheet = started(bench)
    texts = st.sampled_from(["", "0", "-0", "1e-99", "9e14", "-5", "100", "x", "off", "transition", "4", "20"])
    paths = [path for path in procedure.cells(sheet, bench) if not path.startswith("departures")]
    sheet = sheet.with_texts(data.draw(st.dictionaries(st.sampled_from(paths), texts, min_size=60, max_size=120)))
    assert all(result.U > 0 for result in evaluated((sheet, bench)).results)
    assert procedure.entry_context(sheet, bench)["sections"]
