from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from certificates.records import drafting, starting
from certificates.records.drafting import Typed
from certificates.records.models import State
from certificates.records.reviewing import return_record
from certificates.records.sheet_changes import ReasonNeeded
from lims.core.errors import Refused, StaleEdit
from tests.fixtures.records import evaluate, type_into

READING = "runs.r1.points.p3.readings.c1.0"
OTHER = "runs.r1.points.p3.readings.c2.0"


def corrections(record):
    return list(record.corrections.values_list("old", "new", "reason", "by__username"))


def test_a_new_record_has_all_that_is_already_known(draft, order, thermometer, bath, laboratory):
    sheet = draft.sheet
    assert [point.nominal for point in sheet.runs[0].points] == ["-20", "0", "20", "40", "60"]
    assert [used.id for used in sheet.standards] == [str(thermometer.pk), str(bath.pk)]
    assert [channel.name for channel in sheet.channels] == ["CH1", "CH2"]
    assert (sheet.received_on, sheet.place, sheet.mpe) == ("2026-03-06", laboratory.address, "0.5")
    assert draft.item.order == order


def test_an_expired_standard_is_not_proposed(technician, instrument, thermometer, bath):
    thermometer.certificates.update(valid_until=date(2026, 1, 2))
    assert [used.id for used in starting.start_record(by=technician, instrument=instrument).sheet.standards] == [
        str(bath.pk)
    ]


def test_choosing_an_sprt_swaps_the_standards(draft, technician, sprt, bridge, bath):
    type_into(draft, technician, {"reference": "sprt"})
    assert {used.id for used in draft.sheet.standards} == {str(sprt.pk), str(bridge.pk), str(bath.pk)}


def test_only_a_technician_authorised_for_the_procedure_may_type(draft, colleague, reviewer, instrument):
    colleague.authorisations.update(procedure="another")
    for user in (colleague, reviewer):
        with pytest.raises(PermissionDenied):
            type_into(draft, user, {READING: "20.1"})
        with pytest.raises(PermissionDenied):
            starting.start_record(by=user, instrument=instrument)


@pytest.mark.parametrize(("typed", "kept"), [("20.10", "20.10"), ("－２０。１０", "-20.10"), ("2o.1", "2o.1")])
def test_a_value_is_kept_as_typed(draft, technician, typed, kept):
    assert type_into(draft, technician, {READING: typed}).sheet.texts()[READING] == kept


def test_two_people_typing_in_different_cells_both_keep_their_work(draft, technician, colleague):
    drafting.type_cells(by=technician, record=draft, changes={READING: Typed("20.1")})
    saved = drafting.type_cells(by=colleague, record=draft, changes={OTHER: Typed("20.2")})
    assert [saved.record.sheet.texts()[path] for path in (READING, OTHER)] == ["20.1", "20.2"]


def test_typing_over_a_value_that_one_has_not_seen_is_refused_for_that_cell_alone(draft, technician, colleague):
    drafting.type_cells(by=technician, record=draft, changes={READING: Typed("20.1")})
    saved = drafting.type_cells(by=colleague, record=draft, changes={READING: Typed("20.9"), OTHER: Typed("20.2")})
    assert saved.conflicts == {READING: "20.1"}
    assert [saved.record.sheet.texts()[path] for path in (READING, OTHER)] == ["20.1", "20.2"]


def test_a_save_that_arrives_twice_counts_once(draft, technician):
    for _ in range(2):
        saved = drafting.type_cells(by=technician, record=draft, changes={READING: Typed("20.1")})
    assert (saved.conflicts, saved.record.version) == ({}, 2)


@pytest.mark.parametrize(
    "bad", [{OTHER: "2\0"}, {OTHER: "\ud800"}, {OTHER: "1" * 2001}, {"format": "2"}, {"runs.r9.x": "1"}]
)
def test_a_cell_that_cannot_be_stored_costs_no_other(draft, technician, bad):
    changes = {path: Typed(value) for path, value in (bad | {READING: "20.1"}).items()}
    saved = drafting.type_cells(by=technician, record=draft, changes=changes)
    assert saved.refused.keys() == bad.keys()
    assert saved.record.sheet.texts()[READING] == "20.1"


def test_a_corrected_reading_keeps_its_earlier_value(filled, colleague):
    assert corrections(filled) == []
    type_into(filled, colleague, {READING: "20.3"})
    assert corrections(filled) == [("20.2", "20.3", "", "colleague")]


def test_a_removed_points_readings_are_kept(filled, technician):
    drafting.change_shape(by=technician, record=filled, action="remove_point", argument="r1.p3")
    assert len(corrections(filled)) == 16
    assert filled.corrections.get(path=READING).old == "20.2"


def test_after_a_submission_every_change_needs_a_reason(submitted, technician, reviewer):
    return_record(by=reviewer, record=submitted, snapshot=submitted.submission.sha256, reason="请核对")
    with pytest.raises(ReasonNeeded):
        type_into(submitted, technician, {"place": "二楼"})
    with pytest.raises(ReasonNeeded):
        drafting.change_shape(by=technician, record=submitted, action="add_channel")
    type_into(submitted, technician, {READING: "20.3"}, reason="誊写错误")
    assert corrections(submitted) == [("20.2", "20.3", "誊写错误", "technician")]


def test_a_submitted_record_cannot_be_changed(submitted, technician):
    with pytest.raises(Refused):
        type_into(submitted, technician, {READING: "20.3"}, reason="誊写错误")


def test_any_change_makes_an_evaluated_record_a_draft_again(filled, technician):
    assert evaluate(filled, technician).state == State.EVALUATED
    assert type_into(filled, technician, {"place": "二楼"}).state == State.DRAFT


def test_a_whole_sheet_carries_its_version_and_must_fit(filled, technician):
    data = filled.sheet.with_texts({READING: "２０。３"}).model_dump()
    with pytest.raises(StaleEdit):
        drafting.replace_sheet(by=technician, record=filled, data=data, version=filled.version - 1)
    with pytest.raises(Refused, match="colour"):
        drafting.replace_sheet(by=technician, record=filled, data=data | {"colour": "red"}, version=filled.version)
    drafting.replace_sheet(by=technician, record=filled, data=data, version=filled.version)
    assert corrections(filled) == [("20.2", "20.3", "", "technician")]


def test_an_abandoned_record_keeps_its_values_and_takes_no_more(filled, technician):
    record = starting.abandon_record(by=technician, record=filled, reason="客户撤回")
    assert record.sheet.texts()[READING] == "20.2"
    with pytest.raises(Refused):
        type_into(record, technician, {READING: "20.3"})
