"""A running laboratory as the fault tests see it: its API, the injector's switches, and the clerk."""

import json
import os
import re
import subprocess
import sys

import requests

from tests.fixtures.records import PASSWORD
from tests.services.faults.injector.switches import Switches
from tests.services.installation import PATIENCE_SECONDS, ROOT, eventually


def environment(folder):
    """This process's, less whatever names a server, and with the injector."""
    (folder / "switches").mkdir()
    foreign = re.compile(r"LIMS_|PG|REDIS|DATABASE_URL|CELERY_|GUNICORN_")
    return {name: value for name, value in os.environ.items() if not foreign.match(name)} | {
        "PYTHONPATH": str(ROOT),
        "DJANGO_SETTINGS_MODULE": "tests.services.faults.injector.settings",
        "FAULT_SWITCHES": str(folder / "switches"),
    }


class Laboratory:
    """A context manager. `servers` is a `Compose` or an `Installation`: anything with a `url` and an `output`."""

    def __init__(self, servers, env):
        self.servers, self.env, self.switches = servers, env, Switches(env["FAULT_SWITCHES"])

    def __enter__(self):
        command = [sys.executable, "-m", "tests.services.faults.clerk"]
        self.clerk = subprocess.Popen(command, env=self.env, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.tokens = self.ask("found")
        return self

    def __exit__(self, *_):
        self.clerk.kill()
        self.clerk.communicate()

    def ask(self, *call):
        """Call a function of `clerk`."""
        print(json.dumps(call), file=self.clerk.stdin, flush=True)
        answer = json.loads(self.clerk.stdout.readline())
        assert "value" in answer, answer["error"]
        return answer["value"]

    def request(self, path, body=None, by=None):
        with requests.Session() as session:
            session.trust_env = False
            headers = {"Authorization": f"Token {self.tokens[by]}"} if by else {}
            method = "GET" if body is None else "POST"
            return session.request(
                method, self.servers.url + path, json=body, headers=headers, timeout=PATIENCE_SECONDS
            )

    def step(self, record, step, by, **body):
        answer = self.request(f"/api/v1/records/{record['id']}/{step}/", body, by)
        assert answer.ok, f"{answer.text}\n{self.servers.output}"
        return answer

    def read(self, record):
        return self.request(f"/api/v1/records/{record['id']}/", by="technician").json()

    def approve(self, record):
        return self.step(record, "approve", "signatory", snapshot=record["snapshot"], password=PASSWORD)

    def approve_one(self, hold_at=None):
        record = self.ask("prepare", "checked")
        if hold_at:
            self.switches.hold_at(hold_at)
        self.approve(record)
        return record

    def health(self):
        return self.request("/healthz").json()

    def wait_for(self, condition):
        return eventually(condition, lambda: self.servers.output, pause=0.25)

    def process_held_at(self, step):
        return eventually(lambda: self.switches.held_at(step), lambda: self.servers.output)

    def settle(self):
        self.wait_for(lambda: not self.ask("unfinished_jobs"))

    def assert_sound(self, *records):
        """These records are approved, every approved one has one certificate, the numbers run on, and verify passes."""
        self.settle()
        found = self.ask("audit")
        assert {record["id"] for record in records} <= set(found["approved"])
        assert found["approved"] == found["issued"] == found["certified"] == sorted(set(found["approved"]))
        counts = [int(number.rpartition("-")[2]) for number in found["numbers"]]
        assert (counts, found["reserved"]) == (list(range(1, len(found["approved"]) + 1)), 0)
        assert found["verdict"].endswith(f"and {len(counts)} certificates. Nothing was altered.\n")
