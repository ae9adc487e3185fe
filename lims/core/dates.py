"""Dates as people type them, and calendar arithmetic. Imports no Django."""

import calendar
import re
from datetime import date

from lims.core import numbers

_DATE = re.compile(r"([0-9]{4})[-/.年]([0-9]{1,2})[-/.月]([0-9]{1,2})日?")


def add_months(day: date, months: int) -> date:
    """The same day of the month, or the last one of a shorter month."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def parse_date(text: str) -> date | None:
    match = _DATE.fullmatch(numbers.normalise(text))
    try:
        return date(*map(int, match.groups())) if match else None
    except ValueError:
        return None
