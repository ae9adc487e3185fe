"""`lims serve` and its workers, as real processes."""

import json
import os
import signal
import socket
import subprocess
import sys
from urllib.request import urlopen

import pytest

from tests.services.installation import Installation, eventually


class Probed(Installation):
    def __init__(self, folder, **env):
        super().__init__(folder, DJANGO_SETTINGS_MODULE="tests.services.probe.settings", **env)

    def enqueue(self, kind, *subjects):
        self.shell(f"from lims.jobs.api import enqueue\nfor s in {subjects}: enqueue({kind!r}, subject=s)")

    def hold(self, subject):
        path = self.folder / f"{subject}.hold"
        path.touch()
        return path

    def starts(self, subject):
        """The process id of each worker that has started on a subject."""
        started = self.folder / "started"
        lines = started.read_text().splitlines() if started.exists() else []
        return [int(pid) for name, pid in map(str.split, lines) if name == subject]

    def wait_for_start(self, subject, times=1):
        return eventually(lambda: self.starts(subject)[times - 1 :], lambda: self.output)[0]


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return bool(state) and not state.startswith("Z")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Probed(tmp_path_factory.mktemp("served")) as installation:
        yield installation.serve("--workers", "2")


def test_a_new_laboratory_is_healthy_and_prints_a_link_that_sets_it_up(server):
    with urlopen(f"{server.url}/healthz") as answer:
        assert json.load(answer)["status"] == "ok"
    assert server.first_start_link.startswith(server.url)
    with urlopen(server.first_start_link) as answer:
        assert answer.url == server.first_start_link


def test_static_files_are_served_without_being_collected(server):
    with urlopen(f"{server.url}/static/django_htmx/django-htmx.js") as answer:
        assert "javascript" in answer.headers["Content-Type"]


def test_the_data_and_the_key_belong_to_their_owner_alone(server):
    urlopen(server.first_start_link).close()
    assert server.data.stat().st_mode & 0o777 == 0o700
    assert (server.data / "keys" / "secret-key").stat().st_mode & 0o777 == 0o600


def test_two_workers_run_each_of_many_jobs_once_while_monte_carlo_is_busy(server):
    hold, subjects = server.hold("trials"), [f"record:{number}" for number in range(40)]
    server.enqueue("probe.slow", "trials")
    slow_worker = server.wait_for_start("trials")
    server.enqueue("probe.quick", *subjects)
    workers = {server.wait_for_start(subject) for subject in subjects}
    hold.unlink()
    assert slow_worker not in workers
    assert [len(server.starts(subject)) for subject in subjects] == [1] * 40


def test_the_job_of_a_killed_worker_is_run_again(server):
    hold = server.hold("killed")
    server.enqueue("probe.slow", "killed")
    first = server.wait_for_start("killed")
    os.kill(first, signal.SIGKILL)
    assert server.wait_for_start("killed", times=2) != first
    hold.unlink()


def test_scheduled_work_runs_once_in_its_period(server):
    server.wait_for_start("schedule")
    assert len(server.starts("schedule")) == 1


def test_workers_die_with_a_killed_server_and_the_next_one_finishes_their_job_before_it_stops(tmp_path):
    with Probed(tmp_path, LIMS_JOB_LEASE_SECONDS="4") as server:
        server.prepare("migrate").serve()
        hold = server.hold("certificate")
        server.enqueue("probe.quick", "certificate")
        worker = server.wait_for_start("certificate")
        server.process.kill()
        eventually(lambda: not is_running(worker))

        server.serve()
        worker = server.wait_for_start("certificate", times=2)
        server.process.send_signal(signal.SIGINT)
        server.wait_for_output("Warm shutdown")
        hold.unlink()
        assert server.process.wait(60) == 0
        state = "from lims.jobs.api import Job; print(Job.objects.latest_for('certificate').state)"
        assert server.shell(state) == "done"
        assert not is_running(worker)
        assert "Traceback" not in server.output


def test_celerys_own_worker_and_beat_do_the_same_work(tmp_path):
    with Probed(tmp_path) as laboratory:
        laboratory.prepare("migrate")
        laboratory.enqueue("probe.quick", "waiting")
        command = [sys.executable, "-m", "celery", "-A", "lims.celery", "worker", "--beat", "--concurrency=1"]
        with laboratory.log.open("wb") as log:
            laboratory.process = subprocess.Popen(command, env=laboratory.env, cwd=tmp_path, stdout=log, stderr=log)
        laboratory.wait_for_start("waiting")
        laboratory.wait_for_start("schedule")
        assert len(laboratory.starts("waiting")) == len(laboratory.starts("schedule")) == 1


def test_a_busy_port_is_named_before_anything_is_written(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other, Installation(tmp_path, DATABASE_URL="") as laboratory:
        port = other.getsockname()[1]
        refused = laboratory.lims("serve", "--port", port, check=False)
    assert refused.returncode == 1
    assert f"Port {port} is in use" in refused.stderr
    assert not laboratory.data.exists()


def test_a_command_that_needs_no_database_writes_nothing(tmp_path):
    with Installation(tmp_path, DATABASE_URL="") as laboratory:
        laboratory.lims("check")
    assert list(tmp_path.iterdir()) == []
