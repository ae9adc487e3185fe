"""Celery's application and its settings: all that sending a message needs. `lims.celery` adds the workers' side."""

import os

from celery import Celery
from django.conf import settings
from kombu import Queue as BrokerQueue

from lims.jobs.queues import Queue

WORK = "lims.work"
TICK = "lims.tick"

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
    beat_schedule={"tick": {"task": TICK, "schedule": settings.JOB_TICK_SECONDS, "options": {"expires": 60}}},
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
