"""docker-compose.yml without Docker: its commands, environments and health checks, as processes on loopback.

Only addresses and folders are swapped, and the settings module is the injector's.
"""

import os
import re
import secrets
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import yaml

from tests.services.faults.servers import POSTGRESQL_BIN, PostgreSQL, Process, free_ports
from tests.services.installation import PATIENCE_SECONDS, ROOT, eventually

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
VARIABLE = re.compile(r"\$\$|\$\{(\w+):([-?])([^}]*)\}")


class Compose:
    """A context manager. `self[name]` is a service's first process, and `self.processes[name]` all of them."""

    def __init__(self, folder, env, **scale):
        web, self.redis_port, self.db_port = free_ports(3)
        self.folder, self.scale, self.url, self.processes = folder, scale, f"http://127.0.0.1:{web}", {}
        self.variables = {name: secrets.token_hex(32) for name in ("LIMS_SECRET_KEY", "REDIS_PASSWORD")}
        self.variables |= {"POSTGRES_PASSWORD": "made up/@:#", "LIMS_BASE_URL": self.url}
        self.places = {
            "0.0.0.0:8000": f"127.0.0.1:{web}",
            "127.0.0.1:8000": f"127.0.0.1:{web}",
            "db:5432": f"127.0.0.1:{self.db_port}",
            "redis:6379": f"127.0.0.1:{self.redis_port}",
            "0.0.0.0": "127.0.0.1",
            "5432": str(self.db_port),
            "6379": str(self.redis_port),
            "/data": str(folder / "data"),
            "/backups": str(folder / "backups"),
            "/tmp/pulse": "pulse",
        }
        # This checkout's `lims`, whether or not it is installed.
        (folder / "lims").write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m lims "$@"\n')
        (folder / "lims").chmod(0o755)
        path = [str(folder), str(Path(sys.executable).parent), *POSTGRESQL_BIN, os.environ["PATH"]]
        self.env = env | {"PATH": os.pathsep.join(path)}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for processes in reversed(self.processes.values()):
            for process in processes:
                process.kill()
        if "db" in self.processes:
            shutil.rmtree(self["db"].folder)

    def __getitem__(self, name):
        return self.processes[name][0]

    def up(self):
        for name in SERVICES:
            self._start(name)
        for name, service in SERVICES.items():
            if "healthcheck" in service:
                self.wait_until_healthy(name)

    def restart(self, name):
        self[name].kill()
        self[name].start()
        self.wait_until_healthy(name)

    def healthy(self, name):
        kind, *words = map(self._resolve, SERVICES[name]["healthcheck"]["test"])
        command = words if kind == "CMD" else ["sh", "-c", *words]
        checks = (
            subprocess.run(command, env=each.env, cwd=each.log.parent, capture_output=True, timeout=PATIENCE_SECONDS)
            for each in self.processes[name]
        )
        return all(check.returncode == 0 for check in checks)

    def wait_until_healthy(self, name):
        def ready():
            assert all(process.popen.poll() is None for process in self.processes[name]), self.output
            return self.healthy(name)

        eventually(ready, lambda: self.output, pause=0.5)

    def environment(self, name):
        given = {key: self._resolve(value) for key, value in SERVICES[name]["environment"].items() if value is not None}
        return self.env | given

    @property
    def output(self):
        everyone = [process for processes in self.processes.values() for process in processes]
        return "\n".join(f"=== {process.log.parent.name}\n{process.output[-3000:]}" for process in everyone)

    def _start(self, name):
        if name in self.processes:
            return
        for other, wanted in SERVICES[name].get("depends_on", {}).items():
            self._start(other)
            if wanted["condition"] == "service_healthy":
                self.wait_until_healthy(other)
            else:
                assert self[other].popen.wait(PATIENCE_SECONDS) == 0, self.output
        self.processes[name] = [self._process(name, number) for number in range(self.scale.get(name, 1))]
        if name == "db":
            self[name].create()
        for process in self.processes[name]:
            process.start()

    def _process(self, name, number):
        log = self.folder / f"{name}-{number + 1}" / "log"
        log.parent.mkdir()
        if name == "db":
            return PostgreSQL(self.environment(name), log, self.db_port)
        command = SERVICES[name]["command"]
        words = shlex.split(self._resolve(command)) if isinstance(command, str) else map(self._resolve, command)
        return Process(list(words), self.environment(name), log)

    def _resolve(self, text):
        def value(found):
            name, kind, default = found.groups()
            return "$" if name is None else self.variables[name] if kind == "?" else self.variables.get(name, default)

        local = re.sub("|".join(map(re.escape, self.places)), lambda found: self.places[found[0]], text)
        return VARIABLE.sub(value, local)
