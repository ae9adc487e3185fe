"""The Celery application, for `celery -A lims.celery worker` and `celery -A lims.celery beat`.

A message only says that a queue has work. The work itself is in the job table, so a message that is lost or
delivered twice does no harm, and no result is stored.
"""

import gc
import os
from contextlib import suppress
from importlib import import_module
from typing import Any

from celery import signals

from lims.jobs.celery_app import TICK, WORK, app
from lims.jobs.queues import Queue


@signals.setup_logging.connect
def keep_djangos_logging(**_: Any) -> None:
    """Celery leaves logging alone when this signal has a receiver."""


@signals.celeryd_after_setup.connect
def import_jobs(**_: Any) -> None:
    """Before the pool forks, so that neither the first job nor a dead child's successor waits for it."""
    from lims.jobs.job_kinds import kinds

    kinds()
    if Queue.DEFAULT in app.amqp.queues.consume_from:
        with suppress(OSError):  # Without its system libraries, each certificate fails and says so.
            import_module("weasyprint")
    # Python puts off a full collection until the heap has grown by a quarter. Let that be a quarter of what jobs keep.
    gc.freeze()
    gc.collect()


@signals.worker_ready.connect
def report_in(**_: Any) -> None:
    from lims.jobs import presence, runner

    presence.keep_announcing(runner.worker_name(os.getpid()), list(app.amqp.queues.consume_from))


@signals.worker_shutdown.connect
def report_out(**_: Any) -> None:
    from lims.jobs import presence, runner

    presence.leave(runner.worker_name(os.getpid()))


@signals.beat_init.connect
def pulse_with_each_tick(**_: Any) -> None:
    from lims.jobs import presence

    signals.after_task_publish.connect(lambda **_: presence.pulse(), weak=False)


@app.task(name=WORK)
def work(queue: str) -> None:
    """Run the queue's oldest job, and call for another turn if more are waiting."""
    from lims.jobs import broker, runner
    from lims.jobs.models import Job

    if runner.run_next(queue) and Job.objects.due().filter(queue=queue).exists():
        broker.wake(queue)


@app.task(name=TICK)
def tick() -> None:
    from lims.jobs import sweeper

    sweeper.tick()
