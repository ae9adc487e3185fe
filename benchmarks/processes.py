"""Processes for a benchmark to work in, since one process has one database and one peak of memory."""

import multiprocessing
import os
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar
from unittest.mock import patch
from uuid import uuid4

from benchmarks.measuring import Options
from tests.services.installation import Installation

T = TypeVar("T")


class Process(ProcessPoolExecutor):
    """With an environment, it has Django set up for the laboratory that the environment names."""

    def __init__(self, environment: Mapping[str, str] | None = None) -> None:
        super().__init__(1, multiprocessing.get_context("spawn"), _enter, (environment,))

    def call(self, function: Callable[..., T], *arguments: Any) -> T:
        return self.submit(function, *arguments).result()


def _enter(environment: Mapping[str, str] | None) -> None:
    if environment:
        import django

        os.environ.update(environment)
        django.setup()


@contextmanager
def installed(options: Options, database: str = "SQLite") -> Iterator[tuple[Installation, Process]]:
    """An empty database of the benchmark's own, and a process that works in it."""
    with (
        patch.dict(os.environ, options.services if database == "PostgreSQL" else {}),
        Installation(options.folder / uuid4().hex) as installation,
        Process(installation.env) as process,
    ):
        process.call(_migrate)
        yield installation, process


def _migrate() -> None:
    from django.core.management import call_command

    call_command("migrate", verbosity=0)
