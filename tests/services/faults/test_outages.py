"""Redis down, hung or emptied, and the database restarted."""

import signal
from contextlib import contextmanager

import pytest
import redis

PROMPT_SECONDS = 2


@contextmanager
def down(compose, name="redis"):
    compose[name].kill()
    try:
        yield
    finally:
        compose.restart(name)


@contextmanager
def hung(compose, name="redis"):
    for process in compose.processes[name]:
        process.signal(signal.SIGSTOP)
    try:
        yield
    finally:
        for process in compose.processes[name]:
            process.signal(signal.SIGCONT)


def is_prompt(request):
    """A request that waited for Redis would be slow each time. One that a busy machine held up is tried again."""
    return any(request().elapsed.total_seconds() < PROMPT_SECONDS for _ in range(5))


@pytest.mark.parametrize("outage", [down, hung])
def test_without_redis_people_save_and_approve_promptly_and_the_work_is_done_once_it_is_back(lab, outage):
    draft, approved = lab.ask("prepare", "draft"), []

    def save():
        return lab.step(draft, "cells", "technician", version=lab.read(draft)["version"], cells={"humidity": "51"})

    def approve():
        approved.append(lab.ask("prepare", "checked"))
        return lab.approve(approved[-1])

    lab.settle()
    with outage(lab.servers):
        assert is_prompt(save)
        assert is_prompt(approve)
        lab.step(draft, "evaluate", "technician")
        health = lab.request("/healthz")
        assert (health.status_code, health.json()["status"], health.json()["broker"]) == (200, "degraded", "down")
    lab.assert_sound(*approved)
    assert (lab.read(draft)["state"], lab.read(draft)["sheet"]["humidity"]) == ("evaluated", "51")
    assert lab.health()["broker"] == "ok"


def test_a_job_whose_message_redis_lost_is_still_done(lab):
    with hung(lab.servers, "worker"), redis.Redis.from_url(lab.env["REDIS_URL"]) as broker:
        record = lab.approve_one()
        lab.wait_for(lambda: broker.llen("zhunsheng:default"))
        lab.servers.restart("redis")
        assert not any(b"lims.work" in message for message in broker.lrange("zhunsheng:default", 0, -1))
        assert lab.read(record)["state"] == "issuing"
    lab.assert_sound(record)


def test_the_database_restarted_while_a_certificate_is_being_committed(lab):
    record = lab.approve_one(hold_at="committing issued")
    lab.process_held_at("committing issued")
    with down(lab.servers, "db"):
        health = lab.request("/healthz")
        assert (health.status_code, health.json()["database"]) == (503, "down")
        assert not lab.servers.healthy("web")
        lab.switches.reset()
        lab.wait_for(lambda: any(f"record:{record['id']}) failed" in w.output for w in lab.servers.processes["worker"]))
    # Every web thread has a dead connection by now, and none of them may cost a request.
    assert {lab.request("/healthz").status_code for _ in range(16)} == {200}
    lab.assert_sound(record, lab.approve_one())
