"""Signs of life. They go to the database, so that workers can be seen while the broker is down."""

import logging
import os
import threading
from collections.abc import Iterable
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import Error, connection
from django.db.models import QuerySet
from django.utils import timezone

from lims.jobs.models import Presence

logger = logging.getLogger(__name__)

SWEEPER = "sweeper"
EVERY_SECONDS = 10
# Under beat, a sweep waits for a worker to finish its job, so this has to outlast a long certificate.
GONE_AFTER = timedelta(seconds=60)

_leaving = threading.Event()
_writing = threading.Lock()


def announce(name: str, queues: Iterable[str] = ()) -> None:
    row = Presence(name=name, queues=sorted(queues), seen_at=timezone.now())
    changing = ["queues", "seen_at"]
    Presence.objects.bulk_create([row], update_conflicts=True, unique_fields=["name"], update_fields=changing)


def forget(name: str) -> None:
    Presence.objects.filter(name=name).delete()


def present() -> QuerySet[Presence]:
    return Presence.objects.filter(seen_at__gte=timezone.now() - GONE_AFTER).order_by("name")


def forget_the_dead() -> None:
    Presence.objects.filter(seen_at__lt=timezone.now() - GONE_AFTER).delete()


def pulse() -> None:
    """For a container's health check, which has to be cheaper than starting Django."""
    if settings.PULSE_FILE:
        Path(settings.PULSE_FILE).touch()


def keep_announcing(name: str, queues: list[str]) -> None:
    """From a thread, until `leave`."""

    def loop() -> None:
        while not _leaving.is_set():
            with _writing:
                _report(name, queues)
            _leaving.wait(EVERY_SECONDS)

    if hasattr(os, "register_at_fork"):
        # Celery replaces a dead child by forking, which must not copy a half-used connection or a held lock.
        os.register_at_fork(before=_writing.acquire, after_in_parent=_writing.release, after_in_child=_writing.release)
    threading.Thread(target=loop, name="presence", daemon=True).start()


def leave(name: str) -> None:
    _leaving.set()
    with _writing:
        _report(name, [])


def _report(name: str, queues: list[str]) -> None:
    try:
        if _leaving.is_set():
            forget(name)
        else:
            announce(name, queues)
            pulse()
    except (Error, OSError) as error:
        logger.warning("The worker %s cannot report in: %s", name, error)
    finally:
        connection.close()
