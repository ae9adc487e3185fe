"""Processes that a test starts on loopback, kills and starts again; PostgreSQL is one of them."""

import contextlib
import ctypes
import os
import random
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.services.installation import PATIENCE_SECONDS

# Debian keeps PostgreSQL's server programs off the PATH.
POSTGRESQL_BIN = sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin")), reverse=True)
PRCTL, PR_SET_PDEATHSIG = ctypes.CDLL(None).prctl if sys.platform == "linux" else None, 1


def free_ports(count):
    """From below the range of outgoing connections, any of which could take a port while its server is down."""
    ports = []
    for port in random.SystemRandom().sample(range(20000, 32000), 200):
        with contextlib.suppress(OSError), socket.create_server(("127.0.0.1", port)):
            ports.append(port)
        if len(ports) == count:
            break
    return ports


class Process:
    """In a process group of its own, as it would be in a container."""

    hard_stop = signal.SIGKILL

    def __init__(self, command, env, log, **options):
        self.command, self.env, self.log, self.options = command, env, log, {"cwd": log.parent, **options}
        self.popen = None

    def start(self):
        with self.log.open("ab") as log:
            streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
            apart = {"start_new_session": True, "preexec_fn": self._end_with_the_tests if PRCTL else None}
            self.popen = subprocess.Popen(self.command, env=self.env, **apart, **streams, **self.options)

    def _end_with_the_tests(self):
        """Even if pytest is killed."""
        PRCTL(PR_SET_PDEATHSIG, self.hard_stop)

    def owns(self, pid):
        return os.getpgid(pid) == self.popen.pid

    def signal(self, number):
        os.killpg(self.popen.pid, number)

    def kill(self):
        if self.popen and self.popen.returncode is None:
            self.signal(self.hard_stop)
            self.popen.wait(PATIENCE_SECONDS)

    @property
    def output(self):
        return self.log.read_text(errors="replace") if self.log.exists() else ""


class PostgreSQL(Process):
    """What the postgres image makes of its environment: a cluster with one user, who has a password and a database."""

    # A crash. Its children have sessions of their own, and this is the hardest stop that takes them along.
    hard_stop = signal.SIGQUIT

    def __init__(self, env, log, port):
        assert shutil.which("initdb", path=env["PATH"]), "PostgreSQL's server is missing. ./run test installs it."
        # It refuses to run as root, and another user cannot enter pytest's folders.
        self.folder = Path(tempfile.mkdtemp(prefix="lims-postgresql-"))
        (self.folder / "password").write_text(env["POSTGRES_PASSWORD"])
        options = {"cwd": self.folder}
        if os.geteuid() == 0:
            options["user"] = "nobody"
            for path in (self.folder, self.folder / "password"):
                shutil.chown(path, "nobody")
        settings = ["listen_addresses=127.0.0.1", f"port={port}", "unix_socket_directories=", "fsync=off"]
        super().__init__(["postgres", "-D", "data", *(f"--{each}" for each in settings)], env, log, **options)

    def create(self):
        access = [f"--username={self.env['POSTGRES_USER']}", "--pwfile=password", "--auth=md5"]
        self._run(["initdb", "-D", "data", "--encoding=UTF8", "--no-locale", "--no-sync", *access])
        self._run(
            ["postgres", "--single", "-D", "data", "-F", "postgres"], f"CREATE DATABASE {self.env['POSTGRES_DB']}"
        )

    def _run(self, command, text=""):
        done = subprocess.run(command, env=self.env, input=text, capture_output=True, text=True, **self.options)
        assert done.returncode == 0, done.stdout + done.stderr
