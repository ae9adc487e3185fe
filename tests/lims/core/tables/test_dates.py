from datetime import datetime, time, timedelta

import pytest

from lims.core.tables import Ambiguous, TableError
from lims.core.tables.dates import settle_dates, split_stamp


def moment(cell, **answers):
    day, milliseconds = split_stamp(cell)
    return datetime.combine(settle_dates([day], answers)[0][day], time()) + timedelta(milliseconds=milliseconds)


@pytest.mark.parametrize(
    "cell",
    [
        "2026-03-19 20:31:23",
        "2026/3/19 下午 8:31:23",
        "2026/3/19 星期四 下午8:31:23",
        "2026年03月19日20时31分23秒",
        "26年3月19日 20：31：23",
        "2026-03-19T20:31:23+08:00",
        "2026-03-19T20:31:23.000Z",
        "2026-03-19 20:31:23 GMT-0500",
        "2026.03.19_20:31:23",
        "3/19/26 8:31:23 PM",
        "03/19/2026, 08:31:23 p.m.",
        "19.03.2026 20.31.23",
        "19-Mar-26 20:31:23",
        "19-3月-26 20:31:23",
        "March 19th, 2026 8:31:23pm",
        "Thu Mar 19 20:31:23 CST 2026",
        "20:31:23 19/03/2026",
        "20260319203123",
        "20260319 20:31:23",
        "46100.855127",
        "46100,855127",
    ],
)
def test_every_spelling_means_the_time_on_the_clock(cell):
    assert moment(cell) == datetime(2026, 3, 19, 20, 31, 23)


@pytest.mark.parametrize(
    ("clock", "expected"),
    [
        ("12:05 AM", "2026-03-19 00:05"),
        ("12:05 PM", "2026-03-19 12:05"),
        ("上午 12:05:00", "2026-03-19 00:05"),
        ("24:00:00", "2026-03-20 00:00"),
        ("08:31:23:045", "2026-03-19 08:31:23.045"),
        ("08:31:23,5", "2026-03-19 08:31:23.500"),
    ],
)
def test_midnight_noon_and_fractions_of_a_second(clock, expected):
    assert moment(f"2026-03-19 {clock}") == datetime.fromisoformat(expected)


@pytest.mark.parametrize("cell", ["2026-03-19 25:00:00", "2026-03-19 08:61", "2026-02-30 08:00", "21.5", "1.2.3"])
def test_an_impossible_time_gives_no_date(cell):
    assert settle_dates([split_stamp(cell).day], {})[0] == {}


@pytest.mark.parametrize(
    ("days", "orders"),
    [(["26/03/09"], ["ymd", "dmy"]), (["01/02/03"], ["ymd", "dmy", "mdy"]), (["11/10/12", "12/10/12"], ["dmy", "mdy"])],
)
def test_the_question_offers_the_orders_that_a_log_allows(days, orders):
    with pytest.raises(Ambiguous) as asked:
        settle_dates(days, {}, in_sequence=True)
    assert [option.value for option in asked.value.options] == orders


def test_in_a_log_the_figure_that_changes_overnight_is_not_the_year():
    assert settle_dates(["26/03/09", "26/03/10"], {}, in_sequence=True)[1] == "ymd"


def test_an_answer_that_the_dates_contradict_is_refused():
    with pytest.raises(TableError, match="not a date in the order month, day, year"):
        moment("19/03/2026 08:00", date_order="mdy")
