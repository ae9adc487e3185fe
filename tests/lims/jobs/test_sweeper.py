"""The clock's work, and the health check that shows when it is not being done."""

from datetime import datetime, timedelta

import pytest
from django.db import OperationalError, connection
from django.utils import timezone

from lims.jobs import broker, sweeper
from lims.jobs.api import Job, run_pending, scheduled

pytestmark = pytest.mark.django_db


def beijing(time):
    return datetime.fromisoformat(f"{time}+08:00")


def test_daily_work_starts_once_in_each_of_the_laboratorys_days():
    scheduled("test.daily", every=timedelta(days=1))(lambda job: None)
    runs = []
    for time in ["2026-03-06 07:00", "2026-03-06 23:59", "2026-03-07 00:00", "2026-03-07 09:00", "2026-04-01 09:00"]:
        sweeper.start_scheduled(beijing(time))
        sweeper.start_scheduled(beijing(time))
        runs.append(run_pending())
    assert runs == [1, 0, 1, 0, 1]


def test_a_clock_that_lags_repeats_nothing_and_one_that_was_wrong_stops_nothing():
    scheduled("test.daily", every=timedelta(days=1))(lambda job: None)
    runs = []
    for time in ["2026-03-07 00:00", "2026-03-06 23:59", "2026-03-07 00:01", "2062-03-07 09:00", "2026-03-08 09:00"]:
        sweeper.start_scheduled(beijing(time))
        runs.append(run_pending())
    assert runs == [1, 0, 0, 1, 1]


def test_scheduled_work_does_not_pile_up_while_no_worker_runs():
    scheduled(every=timedelta(hours=1))(lambda job: None)
    for time in ["2026-03-06 07:00", "2026-03-06 08:00"]:
        sweeper.start_scheduled(beijing(time))
    assert Job.objects.get().queue == "upkeep"


def test_each_queue_with_work_due_is_woken_once(monkeypatch):
    woken = []
    monkeypatch.setattr(broker, "wake", lambda queue: woken.append(queue) or True)
    Job.objects.bulk_create([Job(queue="default"), Job(queue="default"), Job(queue="upkeep", state="done")])
    Job.objects.create(queue="montecarlo", due_at=timezone.now() + timedelta(hours=1))
    sweeper.tick()
    assert woken == ["default"]


def test_health_tells_how_long_each_queue_has_waited(client, monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: beijing("2026-03-06 07:02"))
    Job.objects.bulk_create([Job(due_at=beijing("2026-03-06 07:00")), Job(due_at=beijing("2026-03-06 07:01"))])
    assert client.get("/healthz").json()["queue_age_seconds"] == {"default": 120, "montecarlo": 0, "upkeep": 0}


def test_health_fails_without_the_database(client):
    def down(*_):
        raise OperationalError("connection refused")

    with connection.execute_wrapper(down):
        answer = client.get("/healthz")
    assert (answer.status_code, answer.json()["database"]) == (503, "down")
