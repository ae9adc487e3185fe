"""A laboratory of a test's own, run as real processes on loopback.

It follows DATABASE_URL and REDIS_URL, with a database and a key prefix that nothing else uses.
"""

import atexit
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import suppress
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import redis

ROOT = Path(__file__).resolve().parents[2]
DEMO_PASSWORD = "made-up-" + uuid.uuid4().hex
# Generous, since it is only ever used up when something is broken.
PATIENCE_SECONDS = 240


def eventually(condition, explain=lambda: "", pause=0.1):
    """Wait until `condition()` is true, and return its value."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting.\n{explain()}"
        time.sleep(pause)
    return value


@cache
def prepared_folders():
    if shared := os.environ.get("CI_PREPARED"):
        return Path(shared)
    folder = tempfile.mkdtemp(prefix="lims-prepared-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


class Installation:
    """A context manager. `env` overrides the environment; DATABASE_URL="" means SQLite whatever the suite runs on."""

    def __init__(self, folder, command=(sys.executable, "-m", "lims"), **env):
        self.command = command
        self.folder, self.data, self.log = Path(folder), Path(folder) / "data", Path(folder) / "serve.log"
        self.name = f"lims_test_{uuid.uuid4().hex}"
        self.password = DEMO_PASSWORD
        self.process = self.url = None
        self.env = {
            **os.environ,
            "PYTHONPATH": str(ROOT),
            "LIMS_DATA_DIR": str(self.data),
            "LIMS_DEMO_PASSWORD": self.password,
            "LIMS_REDIS_PREFIX": f"{self.name}:",
            **env,
        }
        self.postgresql = self.env.get("DATABASE_URL")

    def __enter__(self):
        self.folder.mkdir(parents=True, exist_ok=True)
        if self.postgresql:
            self._administer(f"CREATE DATABASE {self.name}")
            self.env["DATABASE_URL"] = urlsplit(self.postgresql)._replace(path=f"/{self.name}").geturl()
        return self

    def __exit__(self, *_):
        try:
            self.stop()
        finally:
            if self.postgresql:
                self._administer(f"DROP DATABASE {self.name} WITH (FORCE)")
            if os.environ.get("REDIS_URL"):
                with redis.Redis.from_url(os.environ["REDIS_URL"]) as client:
                    for key in client.scan_iter(f"{self.name}:*"):
                        client.delete(key)

    def lims(self, *arguments, check=True):
        """Run a command to its end."""
        command = [*self.command, *map(str, arguments)]
        done = subprocess.run(
            command, env=self.env, cwd=self.folder, capture_output=True, text=True, timeout=PATIENCE_SECONDS
        )
        assert not (check and done.returncode), done.stdout + done.stderr
        return done

    def prepare(self, *arguments):
        """Run a first command, such as `migrate`. On SQLite, later laboratories get a copy of what it left."""
        settings = self.env.get("DJANGO_SETTINGS_MODULE", "lims.settings")
        kept = prepared_folders() / " ".join([settings, *arguments])
        if self.postgresql or not kept.exists():
            self.lims(*arguments)
        else:
            shutil.copytree(kept, self.data)
        if not self.postgresql and not kept.exists():
            with suppress(OSError):  # Another run was quicker.
                shutil.copytree(self.data, kept.with_name(self.name)).rename(kept)
        return self

    def shell(self, code):
        """Run Python against this laboratory's data, and return what it prints."""
        return self.lims("shell", "--no-imports", "--command", code).stdout.strip()

    def serve(self, *options):
        """Start `lims serve` on a free port, and wait until it answers at `self.url`."""
        command = [*self.command, "serve", "--port", "0", *options]
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(
                command, env=self.env, cwd=self.folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )
        self.url = self.wait_for_output(r"serving at (http://[^/\s]+)")[1]
        return self

    def wait_for_output(self, pattern):
        def printed():
            assert self.process.poll() is None, self.output
            return re.search(pattern, self.output)

        return eventually(printed, lambda: self.output)

    def stop(self):
        if self.process and self.process.poll() is None:
            self.process.terminate()
            try:
                self.process.wait(60)
            finally:
                self.process.kill()

    def files(self):
        """The contents of every stored file and key."""
        paths = [path for folder in ("files", "keys") for path in (self.data / folder).rglob("*")]
        return {str(path.relative_to(self.data)): path.read_bytes() for path in paths if path.is_file()}

    @property
    def output(self):
        return self.log.read_text(errors="replace")

    @property
    def first_start_link(self):
        return self.wait_for_output(r"first manager at (\S+)")[1]

    def _administer(self, statement):
        with psycopg.connect(self.postgresql, autocommit=True) as server:
            server.execute(statement)
