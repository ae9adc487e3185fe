"""The Celery application, for `celery -A lims.celery worker` and `celery -A lims.celery beat`.

A message only says that a queue has work. The work itself is in the job table, so a message that is lost or
delivered twice does no harm, and no result is stored.
"""

import gc
import os
from contextlib import suppress
from importlib import import_module
from typing import Any

from celery import Celery, signals
from django.conf import settings
from kombu import Queue as BrokerQueue

from lims.jobs.queues import Queue

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "lims.settings")

app = Celery("lims")
app.conf.update(
    broker_url=settings.BROKER_URL,
    broker_connection_max_retries=None,
    broker_connection_retry_on_startup=True,
    task_queues=[BrokerQueue(name, routing_key=name) for name in Queue],
    task_default_queue=Queue.DEFAULT.value,
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    # So that a busy worker holds no message that an idle one could take.
    task_acks_late=True,
    # The successor of a killed child takes no work for this long, in case a result still arrives. None ever does.
    worker_lost_wait=0.5,
    # When scheduled work last ran is in the database, so beat needs no file of its own.
    beat_scheduler="celery.beat:Scheduler",
    beat_schedule={"tick": {"task": "lims.tick", "schedule": settings.JOB_TICK_SECONDS, "options": {"expires": 60}}},
)
if settings.REDIS_URL:
    app.conf.broker_transport_options = {
        "global_keyprefix": settings.REDIS_KEY_PREFIX,
        "socket_keepalive": True,
        # Without these, a Redis whose machine has vanished is waited for long after another has taken its place.
        "socket_timeout": 10,
        "socket_connect_timeout": 5,
    }
else:
    from kombu.transport.sqlalchemy import Transport

    # As a transport option this would be handed on to SQLAlchemy, which refuses it.
    Transport.polling_interval = 0.1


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


@app.task(name="lims.work")
def work(queue: str) -> None:
    """Run the queue's oldest job, and call for another turn if more are waiting."""
    from lims.jobs import broker, runner
    from lims.jobs.models import Job

    if runner.run_next(queue) and Job.objects.due().filter(queue=queue).exists():
        broker.wake(queue)


@app.task(name="lims.tick")
def tick() -> None:
    from lims.jobs import sweeper

    sweeper.tick()
