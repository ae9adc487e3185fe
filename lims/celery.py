"""The Celery application, for `celery -A lims.celery worker` and `celery -A lims.celery beat`.

A message only says that a queue has work. The work itself is in the job table, so a message that is lost or
delivered twice does no harm, and no result is stored.
"""

import os
from typing import Any

from celery import Celery, signals
from django.conf import settings
from kombu import Queue as BrokerQueue

from lims.jobs.queues import TICK_SECONDS, Queue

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
    beat_schedule={"tick": {"task": "lims.tick", "schedule": TICK_SECONDS, "options": {"expires": 60}}},
)
if settings.REDIS_URL:
    app.conf.broker_transport_options = {"global_keyprefix": settings.REDIS_KEY_PREFIX, "socket_keepalive": True}
else:
    from kombu.transport.sqlalchemy import Transport

    # As a transport option this would be handed on to SQLAlchemy, which refuses it.
    Transport.polling_interval = 0.1


@signals.setup_logging.connect
def keep_djangos_logging(**_: Any) -> None:
    """Celery leaves logging alone when this signal has a receiver."""


@signals.worker_ready.connect
def import_jobs(**_: Any) -> None:
    """Now, so that the first job does not wait for it."""
    from lims.jobs.registry import kinds

    kinds()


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
