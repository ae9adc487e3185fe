"""Taking from a channel the readings that belong to a record's reading times."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from certificates.traces.trace import Channel
from lims.core.messages import Message


@dataclass(frozen=True)
class Match:
    #: The reading time, by the laboratory's timer.
    time: datetime
    #: In ℃. If it is None, so are `row` and `logged_at`, and `warning` says why.
    value: str | None = None
    row: int | None = None
    #: The row's own time, by the logger's clock: where to mark it on a plot.
    logged_at: datetime | None = None
    warning: Message | None = None


def match_readings(
    channel: Channel,
    times: Iterable[datetime],
    *,
    clock_ahead: timedelta = timedelta(0),
    interval: timedelta | None = None,
) -> list[Match]:
    r"""For each time, take the nearest row within half a record interval. Of two equally near, the earlier is taken.

    Args:
        channel: One of a trace's channels.
        times: The reading times by the laboratory's timer, without a zone.
        clock_ahead: The logger's clock minus the timer.
        interval: The record interval that was noted. It counts if it is shorter than the file's own.

    Returns:
        A match for each time, with its `value` in ℃. One without a value has a `warning`.

    Example:
        >>> from datetime import datetime
        >>> from certificates.traces import match_readings, read_trace
        >>> trace = read_trace("Time,CH1 (°C)\n2026-03-09 08:00,20.1\n2026-03-09 08:01,20.2\n")
        >>> times = [datetime(2026, 3, 9, 8, 0, 50), datetime(2026, 3, 9, 9, 0)]
        >>> [match.value for match in match_readings(trace.channels[0], times)]
        ['20.2', None]
    """
    reach = min((known for known in (interval, channel.interval) if known), default=timedelta(0)) / 2
    matches = []
    taken: dict[int, datetime] = {}
    for time in times:
        if time.tzinfo is not None:
            raise ValueError("Logger time is wall-clock time: pass reading times without a zone.")
        index, warning = _nearest(channel, time + clock_ahead, reach)
        if index is None:
            matches.append(Match(time, warning=warning))
            continue
        row = int(channel.rows[index])
        if taken.setdefault(index, time) != time:
            warning = Message(
                "Row %(row)s is taken for more than one reading: the logger recorded too seldom.", row=row
            )
        matches.append(Match(time, channel.celsius_text(index), row, channel.times[index].item(), warning))
    return matches


def _nearest(channel: Channel, wanted: datetime, reach: timedelta) -> tuple[int | None, Message | None]:
    times = channel.times
    moment = np.datetime64(wanted, "ms")
    after = int(np.searchsorted(times, moment))
    index = min((i for i in (after - 1, after) if 0 <= i < len(times)), key=lambda i: abs(times[i] - moment))
    logged: datetime = times[index].item()
    if abs(logged - wanted) > reach:
        return None, Message(
            "%(channel)s has no reading within %(seconds)s s of %(time)s by the logger's clock. "
            "The nearest is at %(nearest)s.",
            channel=channel.name,
            seconds=f"{reach.total_seconds():g}",
            time=f"{wanted:%Y-%m-%d %H:%M:%S}",
            nearest=f"{logged:%Y-%m-%d %H:%M:%S}",
        )
    first, end = (int(np.searchsorted(times, times[index], side)) for side in ("left", "right"))
    if np.ptp(channel.celsius[first:end]):
        return None, Message(
            "%(channel)s has different readings for %(time)s, in rows %(rows)s.",
            channel=channel.name,
            time=f"{logged:%Y-%m-%d %H:%M:%S}",
            rows=", ".join(map(str, channel.rows[first:end][:5])),
        )
    return first, None
