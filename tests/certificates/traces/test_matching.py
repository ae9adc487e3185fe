import json
from datetime import UTC, datetime, timedelta

import pytest

from certificates.traces import check_serial, find_owner, find_plateaus, match_readings, read_trace
from tests.certificates.traces.samples import EXPORT, log

CASE = json.loads(EXPORT.with_name("jjf1366-mercury.json").read_bytes())
START = datetime(2026, 3, 9, 8)


def match(source, *seconds, **options):
    return match_readings(read_trace(source).channels[0], [START + timedelta(seconds=s) for s in seconds], **options)


def test_the_export_gives_exactly_the_readings_of_its_record():
    channels = {channel.name: channel for channel in read_trace(EXPORT.read_bytes()).channels}
    ahead = timedelta(seconds=CASE["logger"]["clock_ahead_of_timer_s"])
    assert list(channels) == ["CH1", "CH2"]
    for point in CASE["points"]:
        for name, expected in point["channels"].items():
            matches = match_readings(channels[name], map(datetime.fromisoformat, point["times"]), clock_ahead=ahead)
            assert [(m.value, m.warning) for m in matches] == [(value, None) for value in expected["readings"]]


def test_a_match_says_which_row_was_taken():
    (taken,) = match(log([1, 2, 3]), 0, clock_ahead=timedelta(seconds=83))
    assert (taken.value, taken.row, taken.logged_at) == ("2", 3, datetime(2026, 3, 9, 8, 1))


def test_nothing_is_taken_from_beyond_half_a_record_interval():
    matches = match(log([1, 2, None, "OL", 5, 6]), -31, -30, 30, 91, 180, 330, 331)
    assert [m.value for m in matches] == [None, "1", "1", None, None, "6", None]
    assert "no reading within 30 s of 2026-03-09 08:03:00" in matches[4].warning


def test_a_thinned_out_export_is_held_to_the_noted_interval():
    assert match(log([1, 2], step=600), 100, interval=timedelta(minutes=1))[0].value is None


def test_a_lone_row_matches_only_its_own_time():
    assert [m.value for m in match(log([1]), 0, 1)] == ["1", None]


def test_one_row_for_two_readings_is_pointed_out():
    first, second = match(log([1, 2], step=600), 0, 60)
    assert (first.warning, second.value, "more than one reading" in second.warning) == (None, "1", True)


def test_rows_that_disagree_about_one_time_fill_nothing():
    (found,) = match(log([1, 2]) + "2026-03-09 08:01:00,3\n", 65)
    assert (found.value, "rows 3, 4" in found.warning) == (None, True)


def test_a_time_with_a_zone_is_never_converted():
    with pytest.raises(ValueError, match="wall-clock"):
        match_readings(read_trace(log([1])).channels[0], [START.replace(tzinfo=UTC)])


@pytest.mark.parametrize("index", [0, 1])
def test_each_calibration_point_lies_on_a_plateau_of_its_own(index):
    plateaus = find_plateaus(read_trace(EXPORT.read_bytes()).channels[index])
    for plateau, point in zip(plateaus, CASE["points"], strict=True):
        assert plateau.celsius == pytest.approx(point["nominal"], abs=0.31)
        assert str(plateau.start) < point["times"][0] < point["times"][-1] < str(plateau.end)


@pytest.mark.parametrize(
    ("values", "count"),
    [([n / 10 for n in range(60)], 0), ([5] * 15 + [None] * 30 + [5] * 15, 2), ([22, 22.5] * 15, 1), ([5], 0)],
    ids=["a ramp", "a pause", "a coarse logger", "one row"],
)
def test_what_counts_as_a_plateau(values, count):
    assert len(find_plateaus(read_trace(log(values)).channels[0])) == count


@pytest.mark.parametrize(
    "source",
    [
        log([1], preamble="Serial Number:0071 --\n"),
        log([1], preamble="型号,T1,设备编号：,0071\n"),
        log([1], preamble="1-Wire Part Number: DS1\n1-Wire Registration Number: 0071\n"),
        log([1], preamble="Model,S/N,Firmware\nT1,0071,2.0\n"),
        log([1], heading='"Temp, °C (LGR S/N: 0071, SEN S/N: 0071)"'),
        log(["0071,1", "0071,2"], heading="序列号,温度"),
    ],
)
def test_the_serial_number_is_found_wherever_it_is_stated(source):
    assert read_trace(source).serials == ["0071"]


def test_another_loggers_serial_number_is_pointed_out():
    trace = read_trace(EXPORT.read_bytes())
    assert check_serial(trace, "tl 260309") is None
    assert check_serial(read_trace(log([1])), "TL-1") is None
    assert check_serial(trace, "TL-26030") == "The file is from the logger TL-260309, but this instrument is TL-26030."


@pytest.mark.parametrize(
    ("preamble", "name", "owner"),
    [
        ("SN: TL-12\n", "TL-1.csv", "TL-12"),
        ("SN: TL-99\n", "TL-1.csv", None),
        ("", "冷库tl12_20260309.csv", "TL-12"),
        ("", "TL-1-2.csv", "TL-1-2"),
        ("", "TL-1 (2).csv", "TL-1"),
        ("", "TL-123.csv", None),
        ("", "TL-1 and TL-12.csv", None),
    ],
)
def test_a_file_belongs_to_the_logger_that_it_states_or_else_is_named_for(preamble, name, owner):
    assert find_owner(read_trace(log([1], preamble=preamble)), name, ["TL-1", "TL-12", "TL-1-2"]) == owner
