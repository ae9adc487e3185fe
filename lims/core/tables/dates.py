"""Dates and times of day in their many spellings, and the question of which figure is the day."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from lims.core.messages import Message
from lims.core.tables.errors import Answers, Option, TableError, ask

Order = Literal["ymd", "dmy", "mdy"]
ORDERS: tuple[Order, ...] = ("ymd", "dmy", "mdy")
DAY_MS = 86_400_000

_HALF = r"[ap]\.?m\b\.?|[上下中]午|凌晨|早上|晚上"
_CLOCK = re.compile(
    rf"(?:(?P<before>{_HALF}) ?)?(?<![\d:])(?P<h>\d\d?)[:时点](?P<m>\d\d?)"
    r"(?:[:分](?P<s>\d\d?)(?:(?P<mark>[.,:])(?P<part>\d{1,9}))?秒?|分)?(?![\d:])"
    rf"(?: ?(?P<after>{_HALF}))?"
    r"(?: ?(?:z\b|(?:utc|gmt|[a-z]{1,2}[sd]t|cet)\b)?(?: ?[+-]\d\d?(?::?\d\d)?(?![-/.\d]))?)",
)
_COMPACT = re.compile(r"((?:19|20)\d{6})[ t_-]?(\d\d)(\d\d)(\d\d)?")
_DOTTED = re.compile(r"(\S+[ _]\d\d?)[.-](\d\d)[.-](\d\d)")
_SERIAL = re.compile(r"([2-7]\d{4})(?:[.,](\d+))?")
_USUAL = re.compile(r"([\d/.-]{6,10})[ T]([01]?\d|2[0-3]):([0-5]\d):([0-5]\d)", re.ASCII)
_WEEKDAY = re.compile(r"\(?(?:(?:星期|周)[一二三四五六日天]|\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b\.?)\)?")
_FIGURES = re.compile(r"(\d{1,4}) ?([-/. ]) ?(\d\d?) ?\2 ?(\d{1,4})\.?")
_YEAR_FIRST = re.compile(r"(\d{4}|\d\d) ?年 ?(\d\d?) ?月 ?(\d\d?) ?[日号]?|((?:19|20)\d\d)(\d\d)(\d\d)")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = re.compile(rf"({'|'.join(_MONTHS)})[a-z]*|(\d\d?)月")


class Stamp(NamedTuple):
    """A cell taken apart. Either part may be absent. A zone is dropped: the time is the one on the clock."""

    day: str
    milliseconds: int | None


def split_stamp(cell: str) -> Stamp:
    if usual := _USUAL.fullmatch(cell):
        return Stamp(usual[1], (int(usual[2]) * 3600 + int(usual[3]) * 60 + int(usual[4])) * 1000)
    if len(cell) > 60:
        return Stamp("", None)
    text = " ".join(unicodedata.normalize("NFKC", cell).lower().split())
    if serial := _SERIAL.fullmatch(text):
        return Stamp(serial[1], round(float(f"0.{serial[2]}") * 86400) * 1000 if serial[2] else None)
    if compact := _COMPACT.fullmatch(text):
        text = f"{compact[1]} {compact[2]}:{compact[3]}:{compact[4] or 0}"
    elif dotted := _DOTTED.fullmatch(text):
        text = ":".join(dotted.groups())
    if (clock := _CLOCK.search(text)) is None or (milliseconds := _milliseconds(clock)) is None:
        return Stamp(text, None)
    return Stamp(f"{text[: clock.start()].removesuffix('t')} {text[clock.end() :]}".strip(" ,_-"), milliseconds)


def _milliseconds(clock: re.Match[str]) -> int | None:
    hour, minute, second = int(clock["h"]), int(clock["m"]), int(clock["s"] or 0)
    if (half := clock["before"] or clock["after"]) and hour <= 12:
        if half == "中午":
            hour += 12 * (hour < 3)
        else:
            hour = 24 if (half, hour) == ("晚上", 12) else hour % 12 + 12 * (half[0] in "p下晚")
    part = clock["part"] or ""
    fraction = int(part.zfill(3)[:3] if clock["mark"] == ":" else part.ljust(3, "0")[:3])
    total = (hour * 3600 + minute * 60 + second) * 1000 + fraction
    return total if minute < 60 and second < 60 and total <= DAY_MS else None


@lru_cache(maxsize=4096)
def possible_dates(day: str) -> dict[Order, date]:
    """What a stamp's day means under each order that makes sense of it. Most spellings mean the same under all."""
    day = _WEEKDAY.sub("", day).strip(" ,")
    if _SERIAL.fullmatch(day):
        return dict.fromkeys(ORDERS, date(1899, 12, 30) + timedelta(days=int(day[:5])))
    ways: dict[Order, tuple[str, ...]] = {}
    if match := _YEAR_FIRST.fullmatch(day):
        ways = dict.fromkeys(ORDERS, tuple(filter(None, match.groups())))
    elif match := _FIGURES.fullmatch(day):
        a, _, b, c = match.groups()
        ways = {"ymd": (a, b, c), "dmy": (c, b, a), "mdy": (c, a, b)}
        ways = dict.fromkeys(ORDERS, ways["ymd"]) if len(a) == 4 else ways
    elif (match := _MONTH.search(day)) and (
        rest := re.fullmatch(r"\W*(\d+)(?:st|nd|rd|th)?\W+(\d+)\W*", f"{day[: match.start()]} {day[match.end() :]}")
    ):
        month, (a, c) = match[2] or str(_MONTHS.index(match[1]) + 1), rest.groups()
        ways = dict.fromkeys(ORDERS, (a, month, c) if len(a) == 4 else (c, month, a))
    dates = {}
    for order, (year, month, day_of_month) in ways.items():
        with suppress(ValueError, OverflowError):
            if len(year) == 2:
                dates[order] = date(int(year) + (2000 if int(year) < 70 else 1900), int(month), int(day_of_month))
            elif 1900 <= int(year) < 2200:
                dates[order] = date(int(year), int(month), int(day_of_month))
    return dates


def settle_dates(
    days: Iterable[str], answers: Answers, *, in_sequence: bool = False, usual: Order | None = None
) -> tuple[dict[str, date], Order | None]:
    """Each day that is a date, and the order if it mattered. May ask `date_order`.

    `in_sequence` says that the days are those of one log, so that a figure which changes overnight is not the year.
    `usual` stands in for the answer, as long as the dates allow it.
    """
    known = {day: ways for day in dict.fromkeys(days) if (ways := possible_dates(day))}
    read = {order: {day: ways[order] for day, ways in known.items() if order in ways} for order in ORDERS}
    if read["ymd"] == read["dmy"] == read["mdy"]:
        return read["ymd"], None
    orders = [order for order in ORDERS if len(read[order]) == len(known)]
    for order in ORDERS:
        if answers.get("date_order") == order:
            if order not in orders:
                day = next(day for day in known if day not in read[order])
                raise TableError(
                    Message("“%(day)s” is not a date in the order %(order)s.", day=day, order=_name(order))
                )
            return read[order], order
    if not orders:
        best = max(ORDERS, key=lambda order: len(read[order]))
        first, second = next(iter(read[best])), next(day for day in known if day not in read[best])
        raise TableError(
            Message("The dates “%(first)s” and “%(second)s” are not in the same order.", first=first, second=second)
        )
    if in_sequence:
        steps = {order: [abs((b - a).days) for a, b in pairwise(read[order].values())] for order in orders}
        orders = [order for order in orders if min(steps[order], default=0) < 365] or orders
    differing = next((day for day in known if len({read[order][day] for order in orders}) > 1), None)
    if differing is None:
        # Where several orders agree (03/03/2026), this file says nothing about the next one.
        return read[orders[0]], orders[0] if len(orders) == 1 else usual
    if usual is None or usual not in orders:
        options = [
            Option(order, Message("%(date)s (%(order)s)", date=read[order][differing], order=_name(order)))
            for order in orders
        ]
        chosen = ask(answers, "date_order", Message("Which date is “%(day)s”?", day=differing), options)
        usual = next(order for order in orders if order == chosen)
    return read[usual], usual


def _name(order: Order) -> Message:
    return {"ymd": Message("year, month, day"), "dmy": Message("day, month, year"), "mdy": Message("month, day, year")}[
        order
    ]
