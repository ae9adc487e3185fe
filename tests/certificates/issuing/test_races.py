"""Approvals at the same moment, each in a thread with its own connection; and the same again without the locks."""

import io
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.management import call_command
from django.db import connection, transaction
from django.db.models import QuerySet

from certificates.issuing import numbers
from certificates.issuing.models import Certificate, Reservation
from certificates.records import reviewing, starting, states
from certificates.records.models import Step, TrailEntry
from lims.core.errors import Refused
from lims.jobs import runner
from lims.jobs.api import Job, Queue
from tests.fixtures.records import approve, check, mercury_cells, submit, type_into

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("quick_pdfs")]

PATIENCE_SECONDS = 240


class Race:
    def __init__(self, monkeypatch):
        # With the locks, nobody can join the first thread, and it soon goes on alone.
        self.monkeypatch, self.wait_seconds = monkeypatch, 0.5
        if connection.vendor == "sqlite":
            monkeypatch.setitem(connection.settings_dict["OPTIONS"], "timeout", PATIENCE_SECONDS)

    def remove_the_locks(self):
        """PostgreSQL's are on rows. SQLite's is on the whole database, and taken when a transaction begins."""
        self.wait_seconds = PATIENCE_SECONDS
        self.monkeypatch.setattr(QuerySet, "select_for_update", lambda rows, **_: rows)
        if connection.vendor == "sqlite":
            self.monkeypatch.setitem(connection.settings_dict["OPTIONS"], "transaction_mode", "DEFERRED")

    def meet_before(self, owner, name):
        """Between a read and the write that rests on it, the first thread waits for a second to have read too."""
        real, arrived, met = getattr(owner, name), [], threading.Event()

        def meeting(*args, **kwargs):
            arrived.append(threading.get_ident())
            if len(arrived) == 1:
                met.wait(self.wait_seconds)
            met.set()
            return real(*args, **kwargs)

        self.monkeypatch.setattr(owner, name, meeting)

    def run(self, function, arguments):
        """What each call raised, or None."""
        start = threading.Barrier(len(arguments))

        def call(argument):
            try:
                start.wait(PATIENCE_SECONDS)
                function(argument)
            finally:
                connection.close()

        with ThreadPoolExecutor(len(arguments)) as threads:
            return [call.exception() for call in [threads.submit(call, argument) for argument in arguments]]


@pytest.fixture
def race(monkeypatch):
    return Race(monkeypatch)


@pytest.fixture
def twenty(checked, technician, reviewer, instrument):
    drafts = [starting.start_record(by=technician, instrument=instrument) for _ in range(19)]
    others = [check(submit(type_into(draft, technician, mercury_cells()), technician), reviewer) for draft in drafts]
    # The first number has been given back, so every worker will find it free.
    with transaction.atomic():
        numbers.reserve_number(checked)
    Reservation.objects.update(record=None)
    return [checked, *others]


def approve_twenty_at_once(race, records, signatory):
    race.meet_before(states, "move")
    assert race.run(lambda record: approve(record, signatory), records) == [None] * 20, "lost a race"
    race.meet_before(Reservation, "save")
    race.run(runner.run_next, [Queue.DEFAULT] * 20)
    outcomes = [(job.state, job.error) for job in Job.objects.filter(kind=reviewing.ISSUE_JOB)]
    assert outcomes == [("done", "")] * 20, "lost a race"
    assert_sound(records)


def approve_one_twice(race, record, signatory):
    race.meet_before(states, "move")
    outcomes = race.run(lambda record: approve(record, signatory), [record, record])
    assert {type(outcome) for outcome in outcomes} == {type(None), Refused}, "lost a race"
    runner.run_pending()
    assert_sound([record])


def assert_sound(records):
    ids = sorted(record.pk for record in records)
    assert sorted(TrailEntry.objects.filter(step=Step.APPROVED).values_list("record", flat=True)) == ids
    assert sorted(Certificate.objects.values_list("record", flat=True)) == ids
    assert sorted(int(each.number[-5:]) for each in Certificate.objects.all()) == list(range(1, len(ids) + 1))
    assert not Reservation.objects.exists()
    call_command("verify", stdout=io.StringIO())


def test_twenty_approvals_at_once(race, twenty, signatory):
    approve_twenty_at_once(race, twenty, signatory)


def test_twenty_approvals_at_once_fail_without_the_locks(race, twenty, signatory):
    race.remove_the_locks()
    with pytest.raises(AssertionError, match="lost a race"):
        approve_twenty_at_once(race, twenty, signatory)


def test_two_approvals_of_one_record(race, checked, signatory):
    approve_one_twice(race, checked, signatory)


def test_two_approvals_of_one_record_fail_without_the_locks(race, checked, signatory):
    race.remove_the_locks()
    with pytest.raises(AssertionError, match="lost a race"):
        approve_one_twice(race, checked, signatory)
