"""A task delivered twice, a full disk, and a job that always fails."""

import os
import signal

import pytest

on_both_databases = pytest.mark.parametrize("lab", ["composed", "served"], indirect=True)


def test_a_task_delivered_again_and_run_by_two_workers_at_once(lab):
    before = lab.ask("stray_files")
    record = lab.approve_one(hold_at="files stored")
    first = lab.process_held_at("files stored")
    assert lab.ask("deliver", 5)
    # Frozen, it loses its lease, and the other worker is given the same job.
    os.kill(first, signal.SIGSTOP)
    try:
        lab.wait_for(lambda: lab.ask("last_job", record["id"])["state"] == "done")
        assert len(lab.ask("stray_files")) >= len(before) + 3
    finally:
        os.kill(first, signal.SIGCONT)
    lab.switches.reset()
    lab.wait_for(lambda: lab.ask("stray_files") == before)
    lab.assert_sound(record)


@on_both_databases
def test_a_full_disk_leaves_no_file_and_costs_no_number(lab):
    before = lab.ask("stray_files")
    lab.switches.turn_on("full disk")
    record = lab.approve_one()
    lab.settle()
    assert "No space left on device" in lab.read(record)["failure"]
    assert (lab.read(record)["certificate"], lab.ask("stray_files")) == (None, before)

    lab.switches.reset()
    overtaking = lab.approve_one()
    lab.settle()
    lab.step(record, "retry", "manager")
    lab.assert_sound(record, overtaking)


@on_both_databases
def test_a_job_that_always_fails_stops_retrying_and_shows_why(lab):
    lab.switches.turn_on("broken printer")
    record = lab.approve_one()
    lab.settle()
    assert lab.ask("deliver", 2)
    assert lab.read(record)["failure"] == "The job met an unexpected error (RuntimeError: the printer is on fire)."
    assert lab.ask("last_job", record["id"]) == {"state": "failed", "attempts": 4}

    lab.switches.reset()
    lab.step(record, "retry", "signatory")
    lab.assert_sound(record)
