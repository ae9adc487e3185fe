"""What an export holds, once it is read."""

from dataclasses import dataclass, field
from datetime import timedelta
from decimal import Decimal
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from certificates.traces.mapping import Mapping, Unit
from lims.core.messages import Message
from lims.core.numbers import decimals
from lims.quantities.units import convert_point


@dataclass(frozen=True, eq=False)
class Channel:
    """One temperature's readings, oldest first. There is at least one."""

    name: str
    unit: Unit
    times: NDArray[np.datetime64] = field(repr=False)
    #: In `unit`, with the file's digits.
    values: list[str] = field(repr=False)
    #: The row of the file that each reading is in.
    rows: NDArray[np.int64] = field(repr=False)

    @cached_property
    def celsius(self) -> NDArray[np.float64]:
        """Every reading as a float, for plots and plateaus. What enters a record comes from `celsius_text`."""
        values = np.fromiter(map(float, self.values), float, len(self.values))
        return values if self.unit == "℃" else (values - 32) / 1.8

    @cached_property
    def interval(self) -> timedelta | None:
        """The record interval: the median step, which pauses and extra event readings do not move."""
        steps = np.diff(self.times)
        steps = np.sort(steps[steps > np.timedelta64(0, "ms")])
        return steps[(len(steps) - 1) // 2].item() if len(steps) else None

    def celsius_text(self, index: int) -> str:
        r"""One reading in ℃.

        Args:
            index: Its place among the channel's readings, from 0.

        Returns:
            The file's digits. One converted from °F gets a further digit, so that rounding loses nothing of it.

        Example:
            >>> from certificates.traces import read_trace
            >>> trace = read_trace("Time,CH1 (°F)\n2026-03-09 08:00,68.0\n2026-03-09 08:01,68.1\n")
            >>> trace.channels[0].celsius_text(1)
            '20.06'
        """
        if self.unit == "℃":
            return self.values[index]
        fahrenheit = Decimal(self.values[index])
        celsius = convert_point(fahrenheit, "°F", "℃")
        return f"{celsius:z.{decimals(fahrenheit) + 1}f}"


@dataclass(frozen=True)
class Trace:
    channels: list[Channel]
    #: The serial numbers that the file states.
    serials: list[str]
    warnings: list[Message]
    mapping: Mapping
    #: Every column's heading ("" if it has none), and the first rows with their numbers, for a preview.
    headings: list[str]
    sample: list[tuple[int, list[str]]]

    @property
    def interval(self) -> timedelta | None:
        return min((channel.interval for channel in self.channels if channel.interval), default=None)
