"""The stretches in which a trace is steady. A reading time outside them points to a wrong clock offset."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from certificates.traces.trace import Channel


@dataclass(frozen=True)
class Plateau:
    #: By the logger's clock.
    start: datetime
    end: datetime
    #: The median, in ℃.
    celsius: float
    readings: int


def find_plateaus(
    channel: Channel, *, band: float | None = None, duration: timedelta = timedelta(minutes=10)
) -> list[Plateau]:
    r"""Find the stretches in which a channel is steady. A brief excursion does not split one; a pause does.

    Args:
        channel: One of a trace's channels.
        band: In ℃, within which the readings stay. By default it is 0.2 ℃, or one step of a coarser logger.
        duration: The least that a stretch lasts. It also needs three readings.

    Returns:
        The plateaus, oldest first.

    Example:
        >>> from certificates.traces import find_plateaus, read_trace
        >>> rows = ["08:00,15.0", "08:05,20.0", "08:10,20.1", "08:15,20.0"]
        >>> trace = read_trace("Time,CH1 (°C)\n" + "".join(f"2026-03-09 {row}\n" for row in rows))
        >>> [plateau] = find_plateaus(trace.channels[0])
        >>> f"{plateau.start:%H:%M}", plateau.celsius, plateau.readings
        ('08:05', 20.0, 3)
    """
    if channel.interval is None:
        return []
    times, values = channel.times, channel.celsius
    if band is None:
        steps = np.diff(np.unique(values))
        band = max(0.2, min(float(steps.min()), 1.0)) if len(steps) else 0.2
    paused = np.diff(times) > np.timedelta64(3 * channel.interval)
    pauses_before = np.concatenate([[0], np.cumsum(paused)])

    runs: list[list[int]] = []
    level = 0.0
    for first, last in _steady_runs(values.tolist(), paused.tolist(), band + 1e-9):
        if last - first < 2 or 3 * (times[last] - times[first]).item() < duration:
            continue
        median = float(np.median(values[first : last + 1]))
        if (
            runs
            and abs(median - level) <= band / 2 + 1e-9
            and pauses_before[runs[-1][0]] == pauses_before[last]
            and runs[-1][0] - last <= 5
        ):
            runs[-1][0] = first
        else:
            runs.append([first, last])
            level = median
    return [
        Plateau(times[a].item(), times[b].item(), float(np.median(values[a : b + 1])), b - a + 1)
        for a, b in reversed(runs)
        if (times[b] - times[a]).item() >= duration
    ]


def _steady_runs(values: list[float], paused: list[bool], band: float) -> Iterator[tuple[int, int]]:
    """Newest first: a bath is steadiest just before it moves on, so each run is anchored at its end."""
    last = len(values) - 1
    low = high = values[last]
    for index in range(last - 1, -1, -1):
        low, high = min(low, values[index]), max(high, values[index])
        if high - low > band or paused[index]:
            yield index + 1, last
            last, low, high = index, values[index], values[index]
    yield 0, last
