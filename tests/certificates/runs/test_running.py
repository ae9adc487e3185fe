import pytest

from certificates.records import batches, drafting, queues, reviewing
from certificates.runs import exports, running
from lims.core.errors import Refused
from lims.jobs.api import run_pending
from tests.fixtures.records import type_into
from tests.fixtures.runs import READINGS, export_rows, file_of, readings_of, records_of, submit_all, upload
from tests.fixtures.saving import text, zipped

STANDARD = "runs.r1.points.p3.standard.0"


def test_a_bad_file_in_a_zip_holds_up_only_its_own_logger(bath_run, technician):
    files = {"x.csv": file_of("A1"), "A2.csv": b"nothing", "y.csv": file_of("A3"), "z.csv": file_of("B7")}
    upload(technician, zipped(files), "all.zip", run=bath_run)
    assert submit_all(bath_run, technician) == ["submitted", "draft", "submitted"]
    assert [readings_of(record) for record in records_of(bath_run)] == [READINGS, {}, READINGS]
    stray = bath_run.exports.get(record=None)
    exports.assign_export(by=technician, export=stray, record=records_of(bath_run)[1])
    run_pending()
    assert "B7" in records_of(bath_run)[1].in_run.problem
    assert readings_of(records_of(bath_run)[1]) == {}


def test_a_correction_reaches_every_draft_with_its_earlier_value_and_its_author(bath_run, colleague):
    type_into(records_of(bath_run)[1], colleague, {STANDARD: "20.09"})
    run_pending()
    for record in records_of(bath_run):
        assert record.sheet.texts()[STANDARD] == "20.09"
        assert (record.corrections.get().path, record.corrections.get().by) == (STANDARD, colleague)


def test_changes_in_two_records_are_merged_unless_they_clash(bath_run, technician):
    first, second, third = records_of(bath_run)
    type_into(first, technician, {"humidity": "50"})
    type_into(second, technician, {"temperature": "22"})
    with pytest.raises(Refused):
        type_into(third, technician, {"humidity": "51"})
    run_pending()
    assert {(record.sheet.humidity, record.sheet.temperature) for record in records_of(bath_run)} == {("50", "22")}


def test_a_removed_point_goes_from_every_record(loaded_run, technician):
    drafting.change_shape(by=technician, record=records_of(loaded_run)[0], action="remove_point", argument="r1.p2")
    run_pending()
    assert readings_of(records_of(loaded_run)[1]) == {
        path: text for path, text in READINGS.items() if ".p2." not in path
    }


def test_a_late_clock_offset_takes_the_rows_again(bath_run, technician):
    record = records_of(bath_run)[0]
    upload(technician, text(export_rows("A1", ahead=1800)).encode(), run=bath_run)
    assert readings_of(record) not in ({}, READINGS)
    times = {"timer_time": drafting.Typed("8:00"), "logger_time": drafting.Typed("8:30")}
    running.note_own_cells(by=technician, record=record, changes=times)
    run_pending()
    assert readings_of(record) == READINGS


def test_a_file_never_replaces_a_typed_reading_by_itself(bath_run, technician):
    typed = {"runs.r1.points.p3.readings.c1.1": "25.0"}
    record = type_into(records_of(bath_run)[0], technician, typed)
    upload(technician, file_of("A1"), run=bath_run)
    assert readings_of(record) == typed


def test_a_correction_after_submission_makes_the_others_doubtful(loaded_run, technician, reviewer):
    submit_all(loaded_run, technician)
    first = records_of(loaded_run)[0]
    reviewing.return_record(by=reviewer, record=first, snapshot=first.submission.sha256, reason="核对")
    type_into(first, technician, {STANDARD: "20.09"}, "誊写错误")
    run_pending()
    rows = batches.review_rows(reviewer, queues.waiting_for(reviewer))
    assert ["changed after" in row.doubts[0].message for row in rows] == [True, True]
