"""kill -9 of a worker, of the web server, and of `lims serve` as a whole."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

ISSUING = [
    "before the number",
    "taking the number",
    "rendering",
    "signing",
    "writing a PDF",
    "files stored",
    "committing issued",
    "committed issued",
]


def test_a_worker_killed_during_an_evaluation(lab):
    record = lab.ask("prepare", "draft")
    lab.switches.hold_at("evaluating")
    lab.step(record, "evaluate", "technician")
    pid = lab.process_held_at("evaluating")
    # All of it, as when its container is killed. The other worker takes over.
    (worker,) = (each for each in lab.servers.processes["worker"] if each.owns(pid))
    worker.kill()
    lab.settle()
    worker.start()
    evaluated = lab.read(record)
    assert (evaluated["state"], len(evaluated["results"])) == (
        "evaluated",
        2 * len(evaluated["sheet"]["runs"][0]["points"]),
    )
    lab.assert_sound()


@pytest.mark.parametrize(
    ("lab", "step"), [*(("composed", step) for step in ISSUING), ("served", "taking the number")], indirect=["lab"]
)
def test_a_worker_killed_while_issuing(lab, step):
    record = lab.approve_one(hold_at=step)
    os.kill(lab.process_held_at(step), signal.SIGKILL)
    lab.assert_sound(record)
    assert lab.ask("last_job", record["id"])["attempts"] > 1


def approve_and_die(lab, step, kill):
    record = lab.ask("prepare", "checked")
    lab.switches.hold_at(step)
    with ThreadPoolExecutor() as background:
        answer = background.submit(lab.approve, record)
        kill(lab.process_held_at(step))
        with pytest.raises(requests.ConnectionError):
            answer.result()
    return record


def test_a_web_process_killed_before_it_commits_an_approval_has_approved_nothing(lab):
    record = approve_and_die(lab, "committing approved", lambda pid: os.kill(pid, signal.SIGKILL))
    assert lab.read(record)["state"] == "checked"
    lab.approve(record)
    lab.assert_sound(record)


def test_an_approval_is_issued_although_the_web_server_died_before_telling_the_workers(lab):
    record = approve_and_die(lab, "committed approved", lambda pid: lab.servers["web"].kill())
    try:
        assert not lab.servers.healthy("web")
        lab.assert_sound(record)
    finally:
        lab.servers.restart("web")
    assert lab.read(record)["state"] == "issued"


@pytest.mark.parametrize("lab", ["served"], indirect=True)
def test_serve_killed_as_a_whole_with_one_certificate_half_committed_and_one_waiting(lab):
    second = lab.ask("prepare", "checked")
    first = lab.approve_one(hold_at="rendering")
    worker = lab.process_held_at("rendering")
    lab.approve(second)
    lab.switches.hold_at("committing issued")
    lab.switches.release("rendering")
    assert lab.process_held_at("committing issued") == worker

    lab.servers.process.send_signal(signal.SIGSTOP)
    os.kill(worker, signal.SIGKILL)
    lab.servers.process.kill()
    lab.servers.process.wait()
    assert {first["id"], second["id"]}.isdisjoint(lab.ask("audit")["certified"])
    lab.servers.serve()
    lab.assert_sound(first, second)
