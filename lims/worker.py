"""A Celery worker that lives only as long as the `lims serve` that started it: `python -m lims.worker QUEUES`."""

import os
import sys
import threading
import time
import warnings

from celery import signals
from celery.worker import state

from lims.jobs.queues import Queue


def exit_with_parent() -> None:
    """The parent holds the other end of standard input, which closes however the parent ends."""
    while os.read(sys.stdin.fileno(), 1):
        pass
    os._exit(1)


def exit_once_idle(**_: object) -> None:
    """Celery's own shutdown polls the broker for four more seconds, to save messages that nothing here needs."""

    def watch() -> None:
        while state.active_requests:
            time.sleep(0.05)
        os._exit(0)

    threading.Thread(target=watch, name="shutdown", daemon=True).start()


def main(queues: str) -> None:
    threading.Thread(target=exit_with_parent, name="parent", daemon=True).start()
    if Queue.DEFAULT not in queues.split(",") and hasattr(os, "nice"):
        os.nice(5)
    # The parent has run the checks, and has warned once if it runs as root.
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    warnings.filterwarnings("ignore", message="You're running the worker with superuser privileges")
    from lims.celery import app

    signals.worker_shutting_down.connect(exit_once_idle)
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    app.start(["--quiet", "worker", "--pool=solo", f"--queues={queues}", *alone])


if __name__ == "__main__":
    main(sys.argv[1])
