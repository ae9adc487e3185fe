import csv
from contextlib import suppress
from datetime import timedelta

import pytest
from hypothesis import given, settings

from certificates.traces import ChannelMapping, Mapping, find_plateaus, match_readings, read_trace
from lims.core.tables import Ambiguous, TableError
from tests.certificates.traces.samples import EXPORT, log, readings
from tests.fixtures.saving import WAYS, damaged, xlsx

ROWS = [[cell for cell in row if cell] for row in csv.reader(EXPORT.read_text("gbk").splitlines()[:11])]
TIMES = [f"2026-03-09 08:3{minute}:23" for minute in range(1, 7)]
A, B = "2026-03-19 08:00:00", "2026-03-19 08:01:00"

#: Each holds 21.5 at A and −4.0 at B, in one channel of this name, and nothing to warn of.
LAYOUTS = {
    "newest first": ("温度", f"时间,温度℃\n{B},-4.0\n{A},21.5\n"),
    "date and time apart": ("Temp", "No.,Date,Time,Temp(C)\n1,3/19/26,8:00 AM,21.5\n2,3/19/26,8:01 AM,-4.0\n"),
    "date only where it changes": ("温度", "时间,日期,温度/℃\n08:00:00,2026年3月19日,+21.5\n08:01:00,,−04.0\n"),
    "serials apart": ("Temp", "Date,Time,Temp °C\n46100,0.333333,21.5\n46100,0.334028,-4.0\n"),
    "unit column": (
        "Value",
        f"Sample Rate:  1 minute\nHigh Alarm:  85 °C\n\nDate/Time,Unit,Value\n{A},C,21.5\n{B},C,-4.0\n",
    ),
    "unit columns": ("Value", f"Time,Value,Unit,Value,Unit\n{A},55,%RH,21.5,DEGREE C\n{B},56,%RH,-4.0,DEGREE C\n"),
    "a dash for no unit": ("Temp", f"Time,Temp (°C),RH\n-,-,%\n{A},２１．５,50\n{B},－４．０,50\n"),
    "the time twice": ("T", f"Time,Time,T (°C),Td (°C)\n{A},46100.33333,21.5,9\n{B},46100.33403,-4.0,9\n"),
    "elapsed time": ("T", "Date,Time,Elapsed time,T/°C\n19.3.2026,8:00,0:00,21.5\n19.3.2026,8:01,0:01,-4.0\n"),
    "units row": ("CH2", f"Time,CH1,CH2,CH3\n,V,°C,%\n{A},3.3,21.5,50\n{B},3.3,-4.0,50\n"),
    "unit in the preamble": ("冰箱", f"单位：℃\n时间,冰箱\n{A},21.5\n{B},-4.0\n"),
    "stuck units, no header": ("CH1", f"Logger,x\n1,{A},21.5℃,50%RH\n2,{B},-4.0 ℃,51%RH\n"),
    "two tiers": ("探头 温度", f"时间,探头,\n,温度(℃),湿度(%RH)\n{A},21.5,50\n{B},-4.0,51\n"),
    "spaces": ("Temp", f"No  Date Time   Temp (°C)  RH (%)\n1   {A}   21.5  50\n2   {B}  -4.0  51\n"),
    "other quantities and events": (
        "Temp",
        '"Title: bath"\n#,"Date Time, GMT+08:00","Temp, °C (LGR S/N: 7)","RH, %","Batt, V","DewPt, °C",'
        "High Alarm (°C),End Of File\n1,03/19/26 07:59:10 AM,,,,,,Logged\n2,03/19/26 08:00:00 AM,21.5,50,3.4,10.1,30,\n"
        "3,03/19/26 08:00:20 AM, , , , , ,Logged\n4,03/19/26 08:01:00 AM,-4.0,50,3.4,-9.2,30,\n",
    ),
    "a long preamble with a decoy": (
        "101",
        f"Acquired,{A}\nChannel,Name,Temp units,Delay time\n"
        + "".join(f"{n},probe,C,0.5\n" for n in range(101, 196))
        + f"Start time,{A},Interval,60\nScan,Time,101 (C),Alarm 101,102 (VDC)\n"
        "1,3/19/2026 08:00:00:000,+2.15E+01,0,1.2\n2,3/19/2026 08:01:00:000,-4.0E+00,0,1.2\n",
    ),
    "repeated header and summary": (
        "温度",
        f"序号,时间,温度(℃)\n1,{A},21.5\n第1页\n序号,时间,温度(℃)\n2,{B},-4.0\n最大值,{A},21.5\n平均值,,8.75\n",
    ),
    "a resolution in the heading": ("CH1", f"时间,CH1 温度(0.1℃)\n{A},21.5\n{B},-4.0\n"),
    "a closing comma": ("Temp", f"Time,Temp (°C),RH\n{A},21.5,50,\n{B},-4.0,51,\n"),
    "a constant time beside the real one": ("Temp", f"Start time,Time,Temp (°C)\n{A},{A},21.5\n{A},{B},-4.0\n"),
}


def question(source):
    with pytest.raises(Ambiguous) as asked:
        read_trace(source)
    return asked.value.key, [option.value for option in asked.value.options]


@pytest.mark.parametrize("way", WAYS)
def test_an_export_reads_the_same_however_it_was_saved(way):
    trace = read_trace(WAYS[way](ROWS))
    assert readings(trace) == {
        "CH1": list(zip(TIMES, ["21.2", "9.6", "1.3", "-4.7", "-9.0", "-12.1"], strict=True)),
        "CH2": list(zip(TIMES, ["20.8", "9.2", "0.9", "-5.1", "-9.4", "-12.5"], strict=True)),
    }
    assert (trace.serials, trace.interval, trace.warnings) == (["TL-260309"], timedelta(minutes=1), [])


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_temperature_is_found_in_any_layout(layout):
    name, text = LAYOUTS[layout]
    trace = read_trace(text)
    assert (readings(trace), trace.warnings) == ({name: [(A, "21.5"), (B, "-4.0")]}, [])


def test_a_row_for_each_channel_is_sorted_into_channels():
    trace = read_trace(
        f"时间,通道,数值,单位\n{A},T1,1.0,℃\n{A},T2,2.0,℃\n{A},H,50,%RH\n{B},T1,1.1,℃\n{B},T2,2.1,℃\n{B},H,51,%RH"
    )
    assert readings(trace) == {"T1": [(A, "1.0"), (B, "1.1")], "T2": [(A, "2.0"), (B, "2.1")]}


@pytest.mark.parametrize(
    "source",
    [
        log(["54.5"], heading='"Temp, (*F)"'),
        log(["54.5"], heading="温度℉"),
        log(["54.5"], heading="Temp_F"),
        log(["54.5"], heading="Temp °F").encode("latin-1"),
        log(["54.5 F"], heading="Temp"),
        log(["F,54.5"], heading="Unit,Value"),
        log(["54.5"], heading="Temp", preamble="Temperature unit,Fahrenheit\n"),
    ],
)
def test_fahrenheit_is_kept_as_written_and_converted_for_the_record(source):
    (channel,) = read_trace(source).channels
    assert (channel.unit, channel.values, channel.celsius_text(0), channel.celsius[0]) == (
        "°F",
        ["54.5"],
        "12.50",
        12.5,
    )


@pytest.mark.parametrize(
    "overload", ["-9.9E+37", "+9.90000E+37", "−9.9E+37", "9999", "-999.9", "-327.68", "3276.7", "OL"]
)
def test_an_overload_is_left_out_with_a_warning(overload):
    trace = read_trace(log(["1.0", overload, "2.0"]))
    assert (trace.channels[0].values, trace.channels[0].rows.tolist()) == (["1.0", "2.0"], [2, 4])
    assert len(trace.warnings) == 1
    assert "overload" in trace.warnings[0]
    assert "rows 3" in trace.warnings[0]


@pytest.mark.parametrize(
    ("source", "values", "words"),
    [
        (log(["1.0", "n/a"]), ["1.0"], "non-numbers such as “n/a”"),
        (log(["1.0"]) + "2026-03-09 8:7x,2.0\n", ["1.0"], "without a readable time"),
        (log(["1.0"], heading="温度"), ["1.0"], "no unit"),
        (log(["1.0,", "2.0,"], heading="CH1(℃),CH2(℃)"), ["1.0", "2.0"], "CH2 has no readings"),
        (log(["60.3"] * 7)[:-4], ["60.3"] * 6, "Row 8 seems cut short"),
        (log([1, 2, 3]) + "2026-03-09 08:00:30,4\n", ["1", "4", "2", "3"], "out of order"),
        (log([1, 2, 3]) + "Alarm time,Peak\n2026-03-09 09:00:00,9\n", ["1", "2", "3"], "Another table, near row 5"),
    ],
)
def test_whatever_is_left_out_or_assumed_is_said(source, values, words):
    trace = read_trace(source)
    assert trace.channels[0].values == values
    assert [words in warning for warning in trace.warnings] == [True]


@pytest.mark.parametrize(
    ("source", "key", "options", "answer", "expected"),
    [
        ("Time,Temp\n03/04/2026 08:00,1\n", "date_order", ["dmy", "mdy"], "dmy", ("2026-04-03 08:00:00", "1")),
        (f"时间,甲,乙\n{A},5.5,6.5\n", "channel", ["2", "3", "all"], "3", (A, "6.5")),
        (f"Time,Max °C,Min °C\n{A},6.5,5.5\n", "channel", ["2", "3", "all"], "3", (A, "5.5")),
        (f"上传时间,采集时间,温度\n{B},{A},5.5\n", "time", ["1", "2"], "2", (A, "5.5")),
        (f"Date/Time,Unit,Value\n{A},C,22,5\n{B},C,22\n", "decimal", ["comma", "point"], "comma", (A, "22.5")),
        (f"Time,Temp,Alarm\n{A},-20,5,\n{B},-20,\n", "decimal", ["comma", "point"], "comma", (A, "-20.5")),
        (f"Time,Temp,RH\n{A},20,55,\n{B},20,56,\n", "decimal", ["comma", "point"], "point", (A, "20")),
    ],
)
def test_an_ambiguous_export_gets_a_question_whose_answer_settles_it(source, key, options, answer, expected):
    assert question(source) == (key, options)
    assert next(iter(readings(read_trace(source, answers={key: answer})).values()))[0] == expected


def test_decimal_commas_among_separating_ones_are_not_shared_out_between_channels():
    with pytest.raises(TableError, match="Row 2 has more cells"):
        read_trace(log(["20,5,21,"], heading="CH1,CH2,Alarm"), answers={"decimal": "comma"})


def test_a_log_over_several_sheets_is_asked_about_and_the_answer_remembered():
    data = xlsx(One=[["Time", "Temp"], [A, 21.200000762939453]], Two=[["Time", "Temp"], [B, "22"]])
    assert question(data) == ("sheet", ["One", "Two", "*"])
    mapping = read_trace(data, answers={"sheet": "*"}).mapping
    assert readings(read_trace(data, mapping=mapping)) == {"Temp": [(A, "21.2"), (B, "22.0")]}


def test_a_summary_sheet_gives_its_serial_number_and_no_readings():
    trace = read_trace(
        xlsx(Summary=[["序列号", "EF007"], ["最高", "25.5", A]], Data=[["时间", "温度"], [A, "1"], [B, "2"]])
    )
    assert (trace.serials, readings(trace)) == (["EF007"], {"温度": [(A, "1"), (B, "2")]})


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("Time,Temp\n", "No rows with a date"),
        ("Time,Temp\n08:00:00,1\n08:01:00,2\n", "both a date and a time"),
        (log([50], heading="RH (%)"), "no column of temperatures"),
        (log(["-9.9E+37"]), "no usable readings"),
        (log(["20 C", "68 F"], heading="Temp"), "both ℃ and °F"),
        (log(["21,5,20,8"], heading="CH1,CH2"), "Row 2 has more cells"),
        (log([205, 206], heading="温度(×0.1℃)"), "a scale"),
        (log([205, 206], heading="Temp (°C*10)"), "a scale"),
        (log([2051, 2062], heading="Temp (0.01 °C)"), "a scale"),
        (log([205, 206], heading="Temp x10"), "a scale"),
        (f"Time  CH1(℃)  CH2(℃)\n{A}          20.5\n{B}          20.6\n", "spaces do not show which"),
    ],
)
def test_an_export_without_temperatures_in_time_is_refused_with_the_cause(source, words):
    with pytest.raises(TableError, match=words):
        read_trace(source)


def test_a_corrected_mapping_is_stored_and_fits_the_next_loggers_file():
    first = read_trace("Time,Air (S/N: 1),Probe (S/N: 1)\n13/04/2026 08:00,70.0,68.0\n")
    corrected = first.mapping.model_copy(update={"channels": (ChannelMapping(column=1, name="CH1", unit="°F"),)})
    stored = Mapping.model_validate_json(corrected.model_dump_json())

    second = read_trace("Probe (S/N: 2),Time,Air (S/N: 2)\n1.0,03/04/2026 08:00,50.0\n", mapping=stored)

    assert readings(second) == {"CH1": [("2026-04-03 08:00:00", "50.0")]}
    assert second.channels[0].celsius_text(0) == "10.00"


def test_a_mapping_cannot_use_a_column_twice():
    with pytest.raises(ValueError, match="only once"):
        Mapping(time_column=0, channels=[ChannelMapping(column=0, name="CH1")])


def test_what_a_file_states_beats_the_remembered_mapping():
    mapping = Mapping(
        headings=("Time", "CH1 (°C)"),
        time_column=0,
        date_order="dmy",
        channels=[ChannelMapping(column=1, name="CH1", unit="℃")],
    )
    trace = read_trace("Time,CH1 (°F),CH2 (°F)\n04/13/2026 08:00,50.0,51.0\n", mapping=mapping)
    assert [(channel.name, channel.unit) for channel in trace.channels] == [("CH1", "°F"), ("CH2", "°F")]
    assert "not in the order remembered" in trace.warnings[0]


def test_a_mapping_for_another_layout_is_set_aside_with_a_warning():
    trace = read_trace(log([1]), mapping=read_trace(EXPORT.read_bytes()).mapping)
    assert (trace.channels[0].values, "recognised afresh" in trace.warnings[0]) == (["1"], True)


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(damaged([WAYS["gbk"](ROWS), *(text.encode() for _, text in LAYOUTS.values())]))
def test_a_damaged_export_is_read_or_refused(data):
    with suppress(TableError):
        for channel in read_trace(data).channels:
            times = channel.times.tolist()
            assert times == sorted(times)
            assert len(times) == len(channel.values) == len(channel.rows) > 0
            assert match_readings(channel, times[:1])[0].row in (None, channel.rows[0])
            assert all(plateau.start < plateau.end for plateau in find_plateaus(channel))


@pytest.mark.parametrize("second", ["CH2(℃)", "RH(%)"])
def test_among_spaces_a_gap_does_not_hand_a_channel_its_neighbours_value(second):
    trace = read_trace(
        f"Time                 CH1(℃)  {second}  Event\n"
        f"{A}  20.5    45.0    start\n"
        f"{B}          45.1\n"
        "2026-03-19 08:02:00  20.7    45.2\n"
    )
    assert trace.channels[0].values == ["20.5", "20.7"]
    assert "(1, in rows 3)" in str(*trace.warnings)


@pytest.mark.parametrize(
    "export",
    [
        "Time,AM/PM,Temp(℃)\n2026-03-09 01:59:00,PM,20.5\n2026-03-09 02:00:00,PM,20.6\n",
        "日期,午别,时间,温度(℃)\n2026-03-09,下午,1:59,20.5\n2026-03-09,下午,2:00,20.6\n",
    ],
)
def test_the_half_of_the_day_may_have_a_column_of_its_own(export):
    (found,) = readings(read_trace(export)).values()
    assert found == [("2026-03-09 13:59:00", "20.5"), ("2026-03-09 14:00:00", "20.6")]
