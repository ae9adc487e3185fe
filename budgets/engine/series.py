"""Statistics of repeated readings (JJF 1059.1 4.3.2). Differences are taken in decimal, so no digit is lost."""

import math
from collections.abc import Sequence
from decimal import Context, Decimal, localcontext
from typing import NamedTuple

import numpy as np

from budgets.engine.coverage import t_quantile
from budgets.engine.errors import refusal
from budgets.engine.fields import read_series
from lims.core.messages import Message

Readings = Sequence[float | str | Decimal]

# JJF 1059.1 table 1: for n readings, the range coefficient C and the degrees of freedom.
RANGE_METHOD = {
    2: (1.13, 0.9),
    3: (1.69, 1.8),
    4: (2.06, 2.7),
    5: (2.33, 3.6),
    6: (2.53, 4.5),
    7: (2.70, 5.3),
    8: (2.85, 6.0),
    9: (2.97, 6.8),
    10: (3.08, 7.5),
}
_WIDE = Context(prec=60)


class Series(NamedTuple):
    mean: float
    residuals: list[float]

    @classmethod
    def of(cls, readings: Sequence[Decimal]) -> "Series":
        with localcontext(_WIDE):
            mean = sum(readings, Decimal(0)) / len(readings)
            return cls(float(mean), [float(reading - mean) for reading in readings])

    @property
    def n(self) -> int:
        return len(self.residuals)

    @property
    def s(self) -> float:
        """The experimental standard deviation, by Bessel's formula."""
        return math.hypot(*self.residuals) / math.sqrt(self.n - 1)


def correlation_matrix(series: Sequence[Series]) -> list[list[float]]:
    """r between series read at the same moments; zero for one that does not vary."""
    directions = np.array([np.divide(each.residuals, math.hypot(*each.residuals) or 1) for each in series])
    return np.clip(directions @ directions.T, -1, 1).tolist()


class Grubbs(NamedTuple):
    position: int  # of the reading furthest from the mean, from 0
    statistic: float
    critical: float
    is_outlier: bool


def grubbs_critical(n: int, alpha: float = 0.05) -> float:
    """The two-sided critical value of Grubbs' statistic.

    Args:
        n: The number of readings, at least 3.
        alpha: The level of significance, between 0 and 1.

    Returns:
        The value above which the statistic marks an outlier.

    Example:
        >>> from budgets.engine import grubbs_critical
        >>> round(grubbs_critical(10), 2)
        2.29
    """
    if n < 3 or not 0 < alpha < 1:
        raise ValueError("n must be at least 3, and alpha must lie between 0 and 1")
    t = t_quantile(1 - alpha / n, n - 2)
    return (n - 1) / math.sqrt(n) * t / math.sqrt(n - 2 + t * t)


def grubbs(readings: Readings | Series, alpha: float = 0.05) -> Grubbs:
    """Test the reading furthest from the mean. Whether to drop an outlier is left to a person.

    Args:
        readings: At least three numbers, or their texts.
        alpha: The two-sided level of significance.

    Returns:
        The reading's `position` from 0, its `statistic`, the `critical` value, and whether it `is_outlier`.

    Raises:
        BudgetError: If a reading is not a number, or there are too few.

    Example:
        >>> from budgets.engine import grubbs
        >>> test = grubbs([10.0, 10.1, 9.9, 10.0, 12.0])
        >>> test.position, test.is_outlier
        (4, True)
    """
    series = readings if isinstance(readings, Series) else Series.of(read_series(readings, "readings", least=3))
    position = max(range(series.n), key=lambda index: abs(series.residuals[index]))
    statistic = abs(series.residuals[position]) / s if (s := series.s) else 0.0
    critical = grubbs_critical(series.n, alpha)
    return Grubbs(position, statistic, critical, statistic > critical)


def allan_deviation(readings: Readings | Series, mean_of: int = 1) -> float:
    """The two-sample deviation, which suits a series that drifts.

    Args:
        readings: Numbers or their texts, in the order in which they were taken.
        mean_of: How many successive readings are averaged first.

    Returns:
        The deviation, in the readings' unit.

    Raises:
        BudgetError: If a reading is not a number, or there are too few for two means.

    Example:
        Every step is 1, so the deviation is 1/√2.

        >>> from budgets.engine import allan_deviation
        >>> round(allan_deviation([1, 2, 3, 4, 5]), 4)
        0.7071
    """
    series = readings if isinstance(readings, Series) else Series.of(read_series(readings, "readings"))
    if not 1 <= mean_of <= series.n // 2:
        raise refusal(Message("At least %(count)s readings are needed.", count=2 * max(mean_of, 1)), "readings")
    starts = range(0, series.n - mean_of + 1, mean_of)
    means = [math.fsum(series.residuals[start : start + mean_of]) / mean_of for start in starts]
    return math.dist(means[1:], means[:-1]) / math.sqrt(2 * (len(means) - 1))
