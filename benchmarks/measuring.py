"""What every benchmark shares: its options, its clock and the rows that it reports."""

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

HEAD = "| work | Zhunsheng | against | ratio | target | holds |\n| --- | --- | --- | --- | --- | --- |"


class WrongResult(Exception):
    """A time counts only for the right answer."""


@dataclass(frozen=True)
class Options:
    quick: bool
    folder: Path
    databases: Sequence[str]
    # The environment that selects PostgreSQL and Redis.
    services: Mapping[str, str]


@dataclass(frozen=True)
class Row:
    work: str
    measured: str
    against: str = ""
    ratio: str = ""
    target: str = ""
    holds: bool | None = None

    def __str__(self) -> str:
        verdict = {True: "yes", False: "**no**", None: ""}[self.holds]
        return f"| {' | '.join([self.work, self.measured, self.against, self.ratio, self.target, verdict])} |"


def insist(condition: object, what: str) -> None:
    if not condition:
        raise WrongResult(what)


def seconds_for(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def fastest(rounds: int, timers: Mapping[str, Callable[[], float]]) -> dict[str, float]:
    """Each timer's least answer. They take turns, so that other load on the machine falls on all alike."""
    best = dict.fromkeys(timers, math.inf)
    for _ in range(rounds):
        for name, timer in timers.items():
            best[name] = min(best[name], timer())
    return best


def duration(seconds: float) -> str:
    value, unit = (seconds, "s") if seconds >= 1 else (seconds * 1000, "ms")
    return f"{value:.{2 if value < 10 else 0}f} {unit}"


def speed_ratio(ours: float, theirs: float) -> str:
    factor = max(ours, theirs) / min(ours, theirs)
    return f"{factor:,.{2 if factor < 10 else 0}f} × {'faster' if ours <= theirs else 'slower'}"


def megabytes(processes: Iterable[psutil.Process]) -> float:
    """Proportional set size: a page that several of them share counts once."""
    total = 0
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            memory = process.memory_full_info()
            total += getattr(memory, "pss", memory.uss)
    return total / 2**20


@contextmanager
def sampling(read: Callable[[], float], every: float) -> Iterator[list[float]]:
    """Readings taken while the block runs, and one at its end."""
    readings: list[float] = []
    ended = threading.Event()

    def sample() -> None:
        while not ended.wait(every):
            readings.append(read())

    thread = threading.Thread(target=sample)
    thread.start()
    try:
        yield readings
    finally:
        ended.set()
        thread.join()
        readings.append(read())
