"""A run's objections come from the action itself, before it has written anything."""

from contextlib import contextmanager

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from certificates.records import submitting
from certificates.runs import filling
from lims.core.errors import Refused
from tests.fixtures.records import evaluate, type_into
from tests.fixtures.runs import READINGS, records_of

ON_ITS_WAY = "A change to the run's shared readings is still on its way. Try again in a moment."


@contextmanager
def refused_before_any_write(words):
    with CaptureQueriesContext(connection) as queries, pytest.raises(Refused) as refusal:
        yield
    assert refusal.value.text == words
    statements = [query["sql"] for query in queries]
    assert any(sql.startswith("SELECT") for sql in statements)
    assert [sql for sql in statements if sql.startswith(("INSERT", "UPDATE", "DELETE"))] == []


def test_a_record_that_is_behind_its_run_is_not_submitted(bath_run, technician):
    first, second, _ = records_of(bath_run)
    evaluate(type_into(second, technician, READINGS), technician)
    type_into(first, technician, {"humidity": "50"})
    with refused_before_any_write(ON_ITS_WAY):
        submitting.submit_record(by=technician, record=second, version=second.version)


def test_rows_of_an_earlier_clock_offset_are_not_submitted(logger_export, technician):
    record = logger_export.record
    filling.fill_record(by=technician, export=logger_export, seen=filling.plan_filling(logger_export, record).digest)
    evaluate(type_into(record, technician, {"logger_time": "09:01:23"}), technician)
    words = "The reading times, the clock or the mapping have changed. Fill from 导出.csv again."
    with refused_before_any_write(words):
        submitting.submit_record(by=technician, record=record, version=record.version)


def test_an_edit_that_clashes_with_a_change_on_its_way_is_not_stored(bath_run, technician):
    first, second, _ = records_of(bath_run)
    type_into(first, technician, {"humidity": "50"})
    with refused_before_any_write(ON_ITS_WAY):
        type_into(second, technician, {"humidity": "51"})


def test_a_record_that_is_behind_still_takes_its_own_readings(bath_run, technician):
    first, second, _ = records_of(bath_run)
    type_into(first, technician, {"humidity": "50"})
    assert type_into(second, technician, {"anomalies": "外壳有划痕"}).sheet.anomalies == "外壳有划痕"
