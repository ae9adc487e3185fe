"""What Monte Carlo reports of its output values. They are never sorted or copied as a whole, which would cost most."""

import math
from collections.abc import Iterator

import numpy as np

from budgets.engine.distributions import Array
from budgets.engine.result import Histogram

_CHUNK = 25_000
_BINS = 80


def _chunks(values: Array) -> Iterator[Array]:
    return (values[first : first + _CHUNK] for first in range(0, len(values), _CHUNK))


def moments(values: Array) -> tuple[float, float]:
    """The mean and the standard deviation."""
    count, centre = len(values), float(np.median(values[:101]))
    total = squares = 0.0
    for chunk in _chunks(values):
        offsets = chunk - centre
        total += float(offsets.sum())
        squares += float(np.square(offsets).sum())
    return centre + total / count, math.sqrt(max(squares - total * total / count, 0) / (count - 1))


def _tails(values: Array, count: int) -> tuple[Array, Array]:
    """Exactly the `count` lowest and highest values, in order. A sample tells generously where the tails begin."""
    sample = np.sort(values[:4000])
    expected = count / len(values) * len(sample)
    position = min(int(expected + 5 * math.sqrt(expected) + 5), len(sample) - 1)
    low, high = values[values <= sample[position]], values[values >= sample[-1 - position]]
    if min(len(low), len(high)) < count:
        low = high = values
    return np.sort(low)[:count], np.sort(high)[-count:]


def intervals(values: Array, p: float) -> tuple[list[float], list[float]]:
    """The probabilistically symmetric and the shortest coverage interval (JCGM 101 7.7.2)."""
    outside = len(values) - int(p * len(values) + 0.5)
    starts, ends = _tails(values, outside)
    symmetric, shortest = (outside + 1) // 2 - 1, int(np.argmin(ends - starts))
    return [float(starts[symmetric]), float(ends[symmetric])], [float(starts[shortest]), float(ends[shortest])]


def histogram(values: Array, low: float, high: float) -> Histogram:
    """Over the coverage interval and half as much again on each side, so that long tails do not squash the rest."""
    margin = (high - low) / 2
    start, stop = max(float(values.min()), low - margin), min(float(values.max()), high + margin)
    if stop - start < 1e-300:
        return Histogram([start, stop], [int(np.count_nonzero((start <= values) & (values <= stop)))])
    scale = _BINS * (1 - 1e-12) / (stop - start)  # so that `stop` itself falls in the last bin
    counts = np.zeros(_BINS + 2, dtype=int)  # with one more on each side for what lies beyond
    for chunk in _chunks(values):
        counts += np.bincount(np.clip((chunk - start) * scale + 1, 0, _BINS + 1).astype(int), minlength=_BINS + 2)
    return Histogram(np.linspace(start, stop, _BINS + 1).tolist(), counts[1:-1].tolist())
