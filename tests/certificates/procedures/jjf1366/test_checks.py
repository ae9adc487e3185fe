from datetime import timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certificates.procedures.jjf1366 import procedure
from certificates.procedures.jjf1366.clock import clock_ahead
from certificates.procedures.jjf1366.points import suggested_points
from tests.certificates.procedures.jjf1366.benches import (
    BATH,
    BRIDGE,
    THERMOMETER,
    bench_of,
    evaluated,
    found,
    mercury,
    platinum,
    standard,
    started,
)

P3 = "runs.r1.points.p3"


def departure(code):
    return {("departure", code), ("missing", f"departures.{code}")}


@pytest.mark.parametrize(
    ("path", "allowed", "beyond", "code"),
    [
        ("temperature", "25", "25.1", "ambient"),
        ("temperature", "15", "14.9", "ambient"),
        ("humidity", "85", "86", "ambient"),
        ("settling_minutes", "20", "19", "settling"),
        ("record_interval", "60", "61", "interval"),
        (f"{P3}.standard.0", "20.20", "20.21", "offset"),
        (f"{P3}.standard.0", "19.80", "19.79", "offset"),
    ],
)
def test_a_condition_holds_at_its_limit_and_needs_a_reason_beyond(path, allowed, beyond, code):
    assert found(mercury({path: allowed})) == set()
    assert found(mercury({path: beyond})) == departure(code)
    assert found(mercury({path: beyond, f"departures.{code}": "客户同意"})) == {("departure", code)}


@pytest.mark.parametrize("changes", [{"current": "1.1"}, {"depth": "249"}])
def test_an_sprt_is_used_at_low_current_and_deep(changes):
    assert found(platinum(changes)) == departure("sprt")


def test_the_bridge_is_good_to_three_parts_in_100_000():
    assert found(platinum(bridge=BRIDGE.model_copy(update={"relative_mpe": "3e-5"}))) == set()
    assert found(platinum(bridge=BRIDGE.model_copy(update={"relative_mpe": "4e-5"}))) == departure("sprt")


def test_a_fine_logger_needs_the_triple_point_measured():
    assert found(platinum(mpe="±0.1 ℃")) == departure("triple_point")
    assert found(platinum({"R_tp": "25.48215"}, mpe="±0.1 ℃")) == set()
    assert found(platinum({"R_tp": "25.48313"})) == {("warning", "R_tp")}


@pytest.mark.parametrize(
    ("kind", "uniformity", "expected"), [("bath", "0.02", 1), ("chamber", "0.05", 0), ("chamber", "0.06", 1)]
)
def test_a_chamber_may_be_less_uniform_than_a_bath(kind, uniformity, expected):
    bath = standard(2, kind, "-50", "150", {"uniformity": uniformity, "fluctuation": "0.02"})
    case = mercury({"settling_minutes": "40"}, bench_of(THERMOMETER, bath))
    assert found(case) == (departure("bath") if expected else set())


def test_a_chamber_settles_for_forty_minutes_and_stays_under_150_degrees():
    chamber = standard(2, "chamber", "-50", "200", {"uniformity": "0.05", "fluctuation": "0.02"})
    assert found(mercury({"settling_minutes": "39"}, bench_of(THERMOMETER, chamber))) == departure("settling")
    assert ("departure", "scope") in found(mercury({f"{P3}.nominal": "151"}, bench_of(THERMOMETER, chamber)))


def test_five_points_with_zero_and_both_limits_unless_the_customer_chose():
    sheet, bench = mercury()
    procedure.act(sheet, bench, "remove_point", "r1.p2")
    messages = [finding.message for finding in procedure.work(sheet, bench).findings if finding.code]
    assert messages == ["There are fewer than five whole-degree points.", "The points do not include 0 ℃."]
    assert found((sheet, bench_of(points="-20, 20, 40, 60"))) == set()
    assert found((sheet, bench_of(points="0, 20"))) == departure("points")


def test_a_standard_whose_range_does_not_cover_a_point_blocks():
    short = BATH.model_copy(update={"range_low": "0"})
    evaluation = evaluated(mercury(bench=bench_of(THERMOMETER, short)))
    assert [each.message for each in evaluation.obstacles] == ["−20 ℃ needs a bath whose range covers it."]
    assert len(evaluation.results) == 8


def test_a_figure_missing_from_the_register_is_named_and_never_assumed():
    evaluation = evaluated(mercury(bench=bench_of(THERMOMETER.model_copy(update={"division": ""}), BATH)))
    assert [each.message for each in evaluation.obstacles] == ["The register lacks this for mercury 1: Scale division"]
    assert evaluation.results == ()


@pytest.mark.parametrize(
    ("path", "text", "level"),
    [
        (f"{P3}.standard.1", "2.005", "error"),
        (f"{P3}.standard.1", "20,05", "error"),
        (f"{P3}.readings.c1.1", "21.2", "warning"),
        (f"{P3}.readings.c1.1", "20.25", "warning"),
        (f"{P3}.readings.c1.1", "", "missing"),
        (f"{P3}.times.1", "25:00", "error"),
        (f"{P3}.times.1", "11:14", "error"),
        ("channels.c2.name", "CH1", "error"),
        ("calibrated_on", "2026-02-30", "error"),
        ("calibrated_on", "2026-03-05", "error"),
        ("mpe", "1%", "error"),
        ("humidity", "-1", "error"),
    ],
)
def test_a_doubtful_cell_is_pointed_out(path, text, level):
    assert found(mercury({path: text})) == {(level, path)}


def test_an_abnormal_check_needs_a_remark():
    assert ("missing", "checks.alarm.remark") in found(mercury({"checks.alarm.verdict": "abnormal"}))


@pytest.mark.parametrize(
    ("first", "overlaps"),
    [
        ("11:11:59", False),
        ("11:12", True),
        ("11:15", True),
        ("11:18", True),
        ("11:18:01", False),
        ("2020-01-02 11:15", False),
    ],
)
def test_two_points_read_at_once_are_a_warning(first, overlaps):
    """The third point is read from 11:15 to 11:18, and the first for three minutes from `first`."""
    cells = [f"runs.r1.points.p1.times.{index}" for index in range(4)]
    case = mercury(dict(zip(cells, [first, "", "", ""], strict=True)))
    assert found(case) == ({("warning", cells[0])} if overlaps else set())


def test_empty_times_follow_from_the_record_interval():
    case = mercury({"record_interval": "30"} | {f"{P3}.times.{i}": "" for i in (1, 2, 3)})
    assert procedure.work(*case).outputs[f"{P3}.times.3"] == "11:16:30"


@pytest.mark.parametrize(
    ("timer", "logger", "seconds"),
    [("08:30:00", "08:31:23", 83), ("23:59:50", "00:00:10", 20), ("08:30", "2026-03-08 08:30:00", -86400)],
)
def test_the_clock_offset_comes_from_the_two_noted_times(timer, logger, seconds):
    sheet, _ = mercury({"clock": "noted", "timer_time": timer, "logger_time": logger})
    assert clock_ahead(sheet) == timedelta(seconds=seconds)


@pytest.mark.parametrize(
    ("low", "high", "points"),
    [("-20", "60", [-20, 0, 20, 40, 60]), ("0", "100", [0, 20, 50, 80, 100]), ("-40.5", "85", [-40, 0, 30, 60, 85])],
)
def test_suggested_points_have_zero_and_both_limits(low, high, points):
    assert suggested_points(Decimal(low), Decimal(high)) == points


def test_wishes_in_words_are_not_read_as_points():
    assert [each.nominal for each in started(bench_of(points="25，－20℃、0")).runs[0].points] == ["-20", "0", "25"]


ODD = [
    "",
    "0",
    "-0",
    "1e14",
    "1e-99",
    "-1e99",
    "NaN",
    "１",
    "x" * 99,
    "00:00",
    "9999-12-31",
    "0001-01-01",
    "sprt",
    "noted",
]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.data())
def test_whatever_is_typed_ends_in_findings_not_in_a_crash(data):
    sheet, bench = data.draw(st.sampled_from([mercury, platinum]))()
    paths = sorted(procedure.cells(sheet, bench))
    sheet = sheet.with_texts(data.draw(st.dictionaries(st.sampled_from(paths), st.sampled_from(ODD), max_size=8)))
    evaluation = evaluated((sheet, bench))
    assert evaluation.obstacles or len(evaluation.results) == len(sheet.channels) * len(sheet.runs[0].points)
