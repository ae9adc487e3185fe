"""Straight lines through evaluated points: the least-squares line, and the lowest that covers them all."""

from collections.abc import Sequence
from itertools import combinations
from statistics import linear_regression

import numpy as np


def fitted_line(x: Sequence[float], U: Sequence[float]) -> tuple[float, float]:
    """a and b of U = a·x + b, as annex J finds them."""
    line = linear_regression(x, U)
    return line.slope, line.intercept


def covering_line(x: Sequence[float], U: Sequence[float]) -> tuple[float, float]:
    """Of the lines with b ≥ 0 that no point lies above, the one that is lowest in the middle of the range."""
    points = list(zip(x, U, strict=True))
    chords = [(U2 - U1) / (x2 - x1) for (x1, U1), (x2, U2) in combinations([(0.0, 0.0), *points], 2) if x1 != x2]
    slopes = np.array([0.0, *chords])
    intercepts = np.maximum((np.array(U) - np.outer(slopes, x)).max(axis=1), 0)
    best = int(np.argmin(slopes * (min(x) + max(x)) / 2 + intercepts))
    return float(slopes[best]), float(intercepts[best])


def intercept_above(a: float, x: Sequence[float], U: Sequence[float]) -> float:
    """The least b with which a line of this slope covers the points."""
    return max(each - a * at for at, each in zip(x, U, strict=True))
