"""Keeps the workers of `lims serve` running, and does the clock's work in place of Celery beat."""

import logging
import os
import subprocess
import sys
import time
from typing import Self

from django.conf import settings
from django.db import close_old_connections

from lims.jobs import broker, presence, sweeper
from lims.jobs.models import Job
from lims.jobs.queues import Queue
from lims.jobs.runner import worker_name

logger = logging.getLogger(__name__)

# How long a running job may go on once the server has been told to stop. It is started again next time.
GRACE_SECONDS = 5


class Supervisor:
    def __init__(self, workers: int) -> None:
        self.queues = [Queue.DEFAULT.value] * workers + [f"{Queue.MONTE_CARLO},{Queue.UPKEEP}"]
        self.processes: list[subprocess.Popen[bytes]] = []

    def __enter__(self) -> Self:
        if not settings.REDIS_URL:
            broker.prepare_embedded()
        self.processes = [_start(queues) for queues in self.queues]
        # They take some seconds to report in by themselves, and a monitor should see no alarm at every start.
        for process, queues in zip(self.processes, self.queues, strict=True):
            presence.announce(worker_name(process.pid), queues.split(","))
        presence.announce(presence.SWEEPER)
        return self

    def __exit__(self, *_: object) -> None:
        for process in self.processes:
            process.terminate()
        deadline = time.monotonic() + GRACE_SECONDS
        for process in self.processes:
            try:
                process.wait(max(deadline - time.monotonic(), 0))
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()
        for process in self.processes:
            _rescue_jobs_of(process)

    def look_after(self) -> None:
        """One round. Whatever goes wrong in it, such as a database that is restarting, may be over by the next."""
        try:
            close_old_connections()
            for index, process in enumerate(self.processes):
                if process.poll() is not None:
                    logger.error("Worker %d ended with status %d; starting another.", process.pid, process.returncode)
                    self.processes[index] = _start(self.queues[index])
                    _rescue_jobs_of(process)
            sweeper.tick()
            if not settings.REDIS_URL:
                broker.purge_embedded()
        except Exception:
            logger.exception("The jobs could not be looked after this time.")


def _start(queues: str) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "lims.worker", queues],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        stdin=subprocess.PIPE,
        # Ctrl-C goes to the parent alone, which stops things in order.
        start_new_session=True,
    )


def _rescue_jobs_of(process: subprocess.Popen[bytes]) -> None:
    """No need to wait for a lease to run out when the worker is known to be dead."""
    presence.forget(worker_name(process.pid))
    sweeper.rescue(Job.objects.filter(worker=worker_name(process.pid)))
