"""Which points to calibrate (JJF 1366 7.3.6)."""

import math
from decimal import Decimal

INTERVALS = 4


def suggested_points(low: Decimal, high: Decimal) -> list[int]:
    """Five whole degrees, spread evenly, with both limits and 0 ℃; round figures where they are near."""
    first, last = math.ceil(low), math.floor(high)
    if not first < 0 < last:
        return _spread(first, last, INTERVALS)
    below = min(max(round(INTERVALS * -first / (last - first)), 1), INTERVALS - 1)
    return sorted({*_spread(first, 0, below), *_spread(0, last, INTERVALS - below)})


def _spread(first: int, last: int, intervals: int) -> list[int]:
    step = (last - first) / intervals
    grain = next((grain for grain in (50, 10, 5) if grain <= step / 2), 1)
    between = (round((first + step * index) / grain) * grain for index in range(1, intervals))
    return sorted({first, *between, last})
