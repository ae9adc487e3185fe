import hashlib

import pytest
from django.urls import reverse

from certificates.runs import filling
from lims.core.errors import Refused
from lims.jobs.api import run_pending
from tests.fixtures.records import submit, type_into
from tests.fixtures.runs import EXPORT, READINGS, export_rows, readings_of, upload
from tests.fixtures.saving import WAYS, text

CELL = "runs.r1.points.p3.readings.c1.1"


def plan(export):
    export.refresh_from_db()
    return filling.plan_filling(export, export.record)


def fill(export, user, **options):
    return filling.fill_record(by=user, export=export, seen=plan(export).digest, **options)


def test_the_case_export_fills_exactly_the_cases_readings_and_is_kept(logger_export, technician):
    assert readings_of(logger_export.record) == {}
    assert fill(logger_export, technician).doubts == []
    assert readings_of(logger_export.record) == READINGS
    assert logger_export.record.attachments.get().sha256 == hashlib.sha256(EXPORT).hexdigest()


def test_the_export_saved_in_any_other_way_gives_the_same_readings(awaiting_file, technician):
    for name, way in WAYS.items():
        data = way(export_rows())
        export = upload(technician, data.encode() if isinstance(data, str) else data, record=awaiting_file)
        assert {take.path: take.match.value for take in plan(export).takes} == READINGS, name


def test_a_typed_reading_is_replaced_only_on_request_and_stays_as_a_correction(logger_export, technician):
    record = type_into(logger_export.record, technician, {CELL: "25.0"})
    fill(logger_export, technician)
    assert readings_of(record) == READINGS | {CELL: "25.0"}
    fill(logger_export, technician, overwrite=True)
    assert readings_of(record) == READINGS
    assert record.corrections.get().old == "25.0"


def test_a_reading_typed_after_the_preview_stops_the_filling(logger_export, technician):
    seen = plan(logger_export).digest
    type_into(logger_export.record, technician, {CELL: "25.0"})
    with pytest.raises(Refused):
        filling.fill_record(by=technician, export=logger_export, seen=seen, overwrite=True)


def test_nothing_is_filled_where_the_file_has_no_row(awaiting_file, technician):
    fill(upload(technician, text(export_rows()[:65]).encode(), record=awaiting_file), technician)
    assert readings_of(awaiting_file) == {path: value for path, value in READINGS.items() if ".p1." in path}


def test_another_loggers_file_has_to_be_confirmed(awaiting_file, technician):
    export = upload(technician, text(export_rows("TL-9")).encode(), record=awaiting_file)
    with pytest.raises(Refused, match="TL-9"):
        fill(export, technician)
    assert "TL-9" in fill(export, technician, despite_serial=True).doubts[0]


def test_readings_taken_by_an_earlier_clock_offset_cannot_be_submitted(logger_export, technician):
    fill(logger_export, technician)
    record = type_into(logger_export.record, technician, {"logger_time": "09:01:23"})
    with pytest.raises(Refused, match=r"导出\.csv"):
        submit(record, technician)


def test_a_corrected_mapping_is_remembered_for_the_model(logger_export, technician, client):
    client.force_login(technician)
    change = reverse("runs:export-change", args=[logger_export.pk])
    client.post(change, {"action": "columns", "time_column": 1, "name2": "inner", "name3": "outer"})
    run_pending()
    client.post(change, {"action": "match", "r1.c1": "outer", "r1.c2": "inner"})
    fill(logger_export, technician)
    following = upload(technician, text(export_rows()).encode(), record=logger_export.record)
    assert filling.feeds_of(following, following.record) == {"r1.c1": "outer", "r1.c2": "inner"}
    assert readings_of(following.record)[CELL] == READINGS[CELL.replace("c1", "c2")]


def test_day_and_month_are_asked_for(awaiting_file, technician, client):
    export = upload(technician, EXPORT.replace(b"2026/3/9", b"09/03/2026"), record=awaiting_file)
    client.force_login(technician)
    assert 'value="dmy"' in client.get(export.get_absolute_url()).text
    client.post(reverse("runs:export-change", args=[export.pk]), {"action": "answer", "answer": "dmy"})
    run_pending()
    fill(export, technician)
    assert readings_of(awaiting_file) == READINGS
