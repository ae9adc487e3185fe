"""Jobs that note each start in `started`, in the working folder, and then wait while `<subject>.hold` exists."""

import os
import time
from datetime import timedelta
from pathlib import Path

from lims.jobs.api import Queue, job, scheduled


@scheduled("probe.scheduled", every=timedelta(days=36500))
@job("probe.slow", queue=Queue.MONTE_CARLO)
@job("probe.quick")
def note(job):
    with Path("started").open("a") as started:
        started.write(f"{job.subject} {os.getpid()}\n")
    while Path(f"{job.subject}.hold").exists():
        time.sleep(0.05)
