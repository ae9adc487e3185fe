"""Rows that one release wrote, under a later one whose sheets and methods have gained a field with a default."""

import io
from typing import Annotated

import pytest
from django.core.management import call_command
from pydantic import Field

from certificates.demo.methods import sample_record
from certificates.demo.workshop import Demo
from certificates.methods import publishing
from certificates.methods.models import Method
from certificates.procedures import catalogue
from certificates.procedures.jjf1366.sheet import LoggerSheet
from certificates.procedures.method import building, definition, files
from certificates.procedures.sheet import Text, UsedStandard
from certificates.records import drafting, reviewing, starting
from certificates.records.models import Record, State
from certificates.runs import following, running, sharing
from certificates.runs.models import Logger
from lims.core.errors import Refused
from lims.customers.models import Instrument
from lims.jobs.api import run_pending
from tests.fixtures.issuing import issue
from tests.fixtures.methods import caliper
from tests.fixtures.records import approve, check, evaluate, submit, type_into
from tests.fixtures.runs import records_of

READING = "runs.r1.points.p3.readings.c1.0"


class LaterStandard(UsedStandard):
    warmed_up: Text = "yes"


class LaterSheet(LoggerSheet):
    pressure: Text = "101.3"
    standards: Annotated[list[LaterStandard], Field(max_length=30)] = []


class LaterMethod(definition.Method):
    accredited: bool = True


@pytest.fixture
def upgrade(monkeypatch):
    """Call it to go on with the later release."""

    def upgrade():
        monkeypatch.setattr(catalogue.built_in()["jjf-1366"], "sheet_type", LaterSheet)
        for module in (sharing, following):
            monkeypatch.setattr(module, "LoggerSheet", LaterSheet)
        monkeypatch.setattr(sharing, "FIELDS", (*sharing.FIELDS, "pressure"))
        for module in (definition, building, files):
            monkeypatch.setattr(module, "Method", LaterMethod)
        building._built.cache_clear()

    yield upgrade
    building._built.cache_clear()


def reloaded(row):
    return type(row).objects.get(pk=row.pk)


def assert_sound():
    printed = io.StringIO()
    call_command("verify", stdout=printed)
    assert printed.getvalue().endswith("Nothing was altered.\n")


def test_an_untouched_draft_stays_as_it_was_stored(filled, technician, upgrade):
    evaluate(filled, technician)
    stored, entries = filled.data, filled.trail.count()
    upgrade()
    record = reloaded(filled)
    assert record.sheet.pressure == "101.3"

    type_into(record, technician, {"humidity": record.sheet.humidity})
    drafting.replace_sheet(by=technician, record=record, data=stored, version=record.version)

    record = reloaded(record)
    assert (record.data, record.state, record.trail.count()) == (stored, State.EVALUATED, entries)
    assert_sound()


def test_a_returned_record_needs_a_reason_and_gets_a_correction_only_for_what_is_typed(
    submitted, technician, reviewer, upgrade
):
    reviewing.return_record(by=reviewer, record=submitted, reason="复核", snapshot=submitted.submission.sha256)
    upgrade()
    record = reloaded(submitted)
    old = record.sheet.texts()[READING]
    type_into(record, technician, {READING: old})

    record = type_into(record, technician, {READING: "20.9"}, reason="抄错")

    assert record.data["pressure"] == "101.3"
    assert list(record.corrections.values_list("path", "old", "new")) == [(READING, old, "20.9")]
    assert record.trail.last().details["changes"] == [[READING, old, "20.9"]]
    assert_sound()


def test_an_older_record_is_issued_and_amended(quick_pdfs, submitted, technician, reviewer, signatory, upgrade):
    upgrade()
    issue(approve(check(reloaded(submitted), reviewer), signatory))
    amendment = starting.start_amendment(by=signatory, original=submitted, reason="地点有误")
    type_into(amendment, technician, {"place": "二号楼"}, reason="地点有误")
    issue(approve(check(submit(amendment, technician), reviewer), signatory))

    assert "pressure" not in reloaded(submitted).data
    assert reloaded(amendment).certificate.particulars.changed == ("Place of calibration",)
    assert_sound()


def test_a_loggers_own_cell_is_no_change_to_an_older_run(bath_run, technician, colleague, upgrade):
    shared = reloaded(bath_run).shared
    upgrade()
    type_into(records_of(bath_run)[0], colleague, {"supply_voltage": "3.6"})

    run = reloaded(bath_run)
    assert (run.shared, list(run.contributors.all())) == (shared, [technician])
    assert not any(logger.behind for logger in run.loggers.all())


def test_an_older_run_takes_a_new_logger_and_passes_on_a_change(bath_run, technician, customer, logger_model, upgrade):
    upgrade()
    fourth = Instrument.objects.create(customer=customer, model=logger_model, serial="A4")
    running.add_loggers(by=technician, run=bath_run, instruments=[fourth])
    run_pending()
    assert len({record.sheet.humidity for record in records_of(bath_run)}) == 1

    drafting.change_shape(by=technician, record=records_of(bath_run)[3], action="add_component")
    run_pending()
    assert [len(record.sheet.components) for record in records_of(bath_run)] == [1, 1, 1, 1]
    assert not any(logger.behind for logger in Logger.objects.all())
    assert_sound()


@pytest.fixture
def calibrated_gauge(quick_pdfs, technician, reviewer, signatory, manager, customer):
    """A pressure gauge whose certificate has a point that the method would not suggest."""
    publishing.install_shipped(by=manager, slugs=["pressure-gauge"])
    demo = Demo(technician, reviewer, signatory, manager, customer, customer)
    record = sample_record(demo, files.shipped()["pressure-gauge"], 1)
    first_point = record.sheet.tables["pressure"][0]
    type_into(record, technician, {f"tables.pressure.{first_point.id}.nominal": "20.001"})
    issue(approve(check(submit(record, technician), reviewer), signatory))
    return record.instrument


def nominals(record):
    return [point.nominal for point in record.sheet.tables["pressure"]]


def test_a_follow_up_keeps_its_points(calibrated_gauge, technician, upgrade):
    upgrade()
    record = starting.start_record(by=technician, instrument=calibrated_gauge)
    assert record.definition != Record.objects.get(state=State.ISSUED).definition
    assert nominals(record) == ["20.001", "40", "60"]


def test_a_follow_up_under_the_next_version_starts_afresh(calibrated_gauge, technician, manager):
    method = Method.objects.get()
    publishing.save_draft(by=manager, method=method, data=method.draft | {"code": "新"}, version=method.version)
    publishing.publish_method(by=manager, method=method, version=method.version)

    record = starting.start_record(by=technician, instrument=calibrated_gauge)
    assert record.method_version == 2
    assert "20.001" not in nominals(record)


def test_saving_an_older_method_unchanged_leaves_nothing_to_publish(published_method, manager, upgrade):
    upgrade()
    method = publishing.save_draft(by=manager, method=published_method, data=caliper(), version=2)
    assert "accredited" in method.draft
    assert not method.has_changes
    with pytest.raises(Refused, match="Nothing has changed"):
        publishing.publish_method(by=manager, method=method, version=method.version)

    method = reloaded(method)
    publishing.save_draft(by=manager, method=method, data=caliper() | {"accredited": False}, version=method.version)
    assert method.has_changes
