"""What /healthz and the manager's status page say about the broker, the workers and the queues."""

from datetime import timedelta

import pytest
from django.utils import timezone

from lims.core.messages import verbatim
from lims.jobs import broker, presence, sweeper
from lims.jobs.api import Job
from lims.jobs.models import Presence


@pytest.fixture
def running(db, monkeypatch):
    monkeypatch.setattr(broker, "answers", lambda: True)
    presence.announce("alpha:1", ["default"])
    presence.announce("beta:1", ["montecarlo", "upkeep"])
    sweeper.tick()


def silence(name):
    Presence.objects.filter(name=name).update(seen_at=timezone.now() - timedelta(seconds=61))


def wait(queue, seconds):
    Job.objects.create(queue=queue, due_at=timezone.now() - timedelta(seconds=seconds))


def test_all_is_well_although_slow_work_waits(running, client, manager):
    wait("montecarlo", 3600)
    health = client.get("/healthz").json()
    assert (health["status"], health["workers"]) == ("ok", {"default": 1, "montecarlo": 1, "upkeep": 1})
    client.force_login(manager)
    page = client.get("/status/").text
    assert all(words in page for words in ("alpha:1", "beta:1", "No job has failed."))
    assert "Not answering" not in page


@pytest.mark.parametrize(
    ("fault", "shown"),
    [
        (lambda patch: silence("alpha:1"), "No worker"),
        (lambda patch: silence(presence.SWEEPER), "Not answering"),
        (lambda patch: patch.setattr(broker, "answers", lambda: False), "Not answering"),
        (lambda patch: wait("default", 601), '<tr class="danger">'),
    ],
)
def test_a_fault_degrades_the_health_and_is_marked_on_the_page(running, client, manager, monkeypatch, fault, shown):
    fault(monkeypatch)
    answer = client.get("/healthz")
    assert (answer.status_code, answer.json()["status"]) == (200, "degraded")
    client.force_login(manager)
    page = client.get("/status/").text
    assert shown in page
    assert "Something needs attention" in page


def test_a_failed_job_is_listed_with_its_reason_and_its_record(running, client, manager, draft):
    failed = {"state": "failed", "finished_at": timezone.now(), "failure": verbatim("<b>disk</b> full").to_json()}
    Job.objects.create(subject=draft.subject, arguments={"record": draft.pk}, **failed)
    client.force_login(manager)
    page = client.get("/status/").text
    assert "&lt;b&gt;disk&lt;/b&gt; full" in page
    assert f'href="{draft.get_absolute_url()}"' in page


def test_the_sweeper_forgets_workers_that_are_gone(running):
    silence("alpha:1")
    sweeper.tick()
    assert sorted(map(str, Presence.objects.all())) == ["beta:1", "sweeper"]
