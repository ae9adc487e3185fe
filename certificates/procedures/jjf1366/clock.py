"""Reading times, and the offset of the logger's clock (JJF 1366 7.3.2). All times are wall-clock times."""

import re
from datetime import date, datetime, time, timedelta

from certificates.procedures.jjf1366.sheet import LoggerSheet, Point
from lims.core import numbers
from lims.core.dates import parse_date

_TIME = re.compile(r"(?:(\S+)[ T]+)?([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}))?")
_DAY = 86400


def parse_time(text: str, day: date) -> datetime | None:
    """``09:15``, ``09:15:00`` or ``2026-03-09 09:15:00``. Without a date it is on `day`."""
    if not (match := _TIME.fullmatch(numbers.normalise(text).replace("：", ":").replace("\u3000", " "))):
        return None
    on = parse_date(match[1]) if match[1] else day
    hour, minute, second = int(match[2]), int(match[3]), int(match[4] or 0)
    if on is None or not 1900 < on.year < 9000 or hour > 23 or minute > 59 or second > 59:
        return None
    return datetime.combine(on, time(hour, minute, second))


def day_of(sheet: LoggerSheet) -> date:
    """The date of times that name none. Any will do while the sheet's own is unreadable."""
    return parse_date(sheet.calibrated_on) or date(2000, 1, 1)


def reading_times(sheet: LoggerSheet, point: Point) -> list[datetime | None]:
    """By the timer. A time left empty is one record interval after the one before (7.3.8)."""
    interval = numbers.parse(sheet.record_interval)
    step = timedelta(seconds=float(interval)) if interval is not None and 0 < interval <= _DAY else None
    times: list[datetime | None] = []
    for text in point.times:
        before = times[-1] if times else None
        if text.strip():
            times.append(parse_time(text, before.date() if before else day_of(sheet)))
        else:
            times.append(before + step if before and step else None)
    return times


def clock_ahead(sheet: LoggerSheet) -> timedelta | None:
    """How far the logger's clock is ahead of the timer; None until both noted times can be read."""
    if sheet.clock != "noted":
        return timedelta(0)
    timer = parse_time(sheet.timer_time, day_of(sheet))
    logger = parse_time(sheet.logger_time, timer.date()) if timer else None
    if timer is None or logger is None:
        return None
    seconds = (logger - timer).total_seconds()
    if len(sheet.logger_time.split()) == 1 and "T" not in sheet.logger_time:
        seconds = (seconds + _DAY / 2) % _DAY - _DAY / 2  # either side of midnight
    return timedelta(seconds=seconds)
