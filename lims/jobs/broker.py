"""Telling the workers that a queue has work. A failure here only delays a job until the next sweep."""

import contextlib
import logging
import sqlite3
import threading
from queue import SimpleQueue
from typing import Any

from django.conf import settings

from lims.datadir import make_private
from lims.jobs.queues import Queue

logger = logging.getLogger(__name__)

# Without these, publishing to a Redis that hangs takes most of a minute.
IMPATIENT = {"socket_timeout": 1, "socket_connect_timeout": 1, "max_retries": 0}

_outbox: SimpleQueue[str] = SimpleQueue()
_sender: threading.Thread | None = None
_starting = threading.Lock()


def wake(queue: str) -> bool:
    """Send one message, and say whether the broker took it. Gives up after about a second."""
    if not settings.BROKER_URL:
        return False
    from lims.jobs.celery_app import WORK, app

    try:
        with _link() as link:
            app.send_task(WORK, [queue], queue=queue, connection=link, ignore_result=True)
    except Exception as error:
        logger.warning("The broker cannot be reached; jobs wait in the database until it is back. %s", error)
        return False
    return True


def answers() -> bool:
    """Whether the broker would take a message. Gives up after about a second."""
    if not settings.BROKER_URL:
        return False
    try:
        with _link() as link:
            link.default_channel.queue_declare(Queue.DEFAULT.value)
    except Exception as error:
        logger.warning("The broker cannot be reached: %s", error)
        return False
    return True


def _link() -> Any:
    from lims.jobs.celery_app import app

    return app.connection_for_write(transport_options=IMPATIENT if settings.REDIS_URL else {"max_retries": 0})


def wake_soon(queue: str) -> None:
    """Send one message from a background thread, so that no request ever waits for the broker."""
    global _sender
    if not settings.BROKER_URL:
        return
    _outbox.put(queue)
    with _starting:
        if _sender is None or not _sender.is_alive():  # A forked process has lost its parent's threads.
            _sender = threading.Thread(target=_send_outbox, name="broker", daemon=True)
            _sender.start()


def _send_outbox() -> None:
    while True:
        if not wake(_outbox.get()):
            while not _outbox.empty():
                _outbox.get()


def prepare_embedded() -> None:
    """Make the embedded broker with its queues, so that workers do not race to create them."""
    from lims.jobs.celery_app import app

    file = settings.EMBEDDED_BROKER_FILE
    make_private(file.parent)
    with contextlib.closing(sqlite3.connect(file)) as database:
        database.execute("PRAGMA journal_mode=WAL")
    with app.connection_for_write() as link:
        for queue in Queue:
            app.amqp.queues[queue.value].bind(link.default_channel).declare()


def purge_embedded() -> None:
    """Delete the messages that have been delivered, which the embedded broker would keep for ever."""
    with contextlib.closing(sqlite3.connect(settings.EMBEDDED_BROKER_FILE)) as database, database:
        database.execute("DELETE FROM kombu_message WHERE NOT visible")
