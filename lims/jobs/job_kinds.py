"""The kinds of job that apps declare in their `tasks` modules."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from django.utils.module_loading import autodiscover_modules

from lims.core.messages import Message, verbatim
from lims.jobs.models import Job
from lims.jobs.queues import Queue

Handler = Callable[[Job], None]
DEFAULT_ATTEMPTS = 4


class JobFailed(Exception):
    """A failure that trying again cannot mend. The job ends at once, and people are shown the message."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message if isinstance(message, Message) else verbatim(str(message))


@dataclass(frozen=True)
class Kind:
    name: str
    run: Handler
    queue: Queue
    attempts: int
    on_failure: Handler | None = None
    every: timedelta | None = None


_kinds: dict[str, Kind] = {}


def job(
    name: str, *, queue: str = Queue.DEFAULT, on_failure: Handler | None = None, attempts: int = DEFAULT_ATTEMPTS
) -> Callable[[Handler], Handler]:
    """Declare a kind of job.

    The function runs outside any transaction, and runs again after an error or a crash, so it must be idempotent.
    `on_failure` runs once the job is given up, in the transaction that marks it as failed.
    """
    return lambda run: _register(Kind(name, run, Queue(queue), attempts, on_failure))


def scheduled(
    name: str | None = None, *, every: timedelta, queue: str = Queue.UPKEEP, on_failure: Handler | None = None
) -> Callable[[Handler], Handler]:
    """Declare a job that is started once per period. Periods missed while the laboratory was off count as one."""
    return lambda run: _register(Kind(name or _path(run), run, Queue(queue), DEFAULT_ATTEMPTS, on_failure, every))


def kinds() -> dict[str, Kind]:
    _import_tasks()
    return _kinds


@functools.cache
def _import_tasks() -> None:
    # Not at start-up: these modules bring in the numerical libraries, which most commands do not need.
    autodiscover_modules("tasks")


def _register(kind: Kind) -> Handler:
    if kind.name in _kinds and _path(_kinds[kind.name].run) != _path(kind.run):
        raise ValueError(f"The job {kind.name} is already declared by {_path(_kinds[kind.name].run)}.")
    _kinds[kind.name] = kind
    return kind.run


def _path(function: Handler) -> str:
    return f"{function.__module__}.{function.__qualname__}"
