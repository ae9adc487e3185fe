"""Finding the column that says when each reading was taken, and that of its date where the two are apart."""

from collections.abc import Callable, Hashable
from enum import Enum, auto

from certificates.traces import vocabulary as words
from certificates.traces.layout import Block, time_parts
from certificates.traces.stated_units import mostly
from lims.core.messages import Message
from lims.core.tables import Answers, TableError
from lims.core.tables.dates import possible_dates, split_stamp
from lims.core.tables.errors import ask

_CELLS_JUDGED = 200


class _Holds(Enum):
    DATE_AND_CLOCK = auto()
    DATE = auto()
    CLOCK = auto()
    NO_TIME = auto()


def find_time_columns(block: Block, answers: Answers) -> tuple[int, int | None]:
    """The time's column, and the date's unless the time includes it. May ask the question `time`."""
    columns: dict[_Holds, list[int]] = {holds: [] for holds in _Holds}
    for place in range(len(block.headings)):
        columns[_what_it_holds(block, place)].append(place)
    stamps = columns[_Holds.DATE_AND_CLOCK]
    dates = columns[_Holds.DATE]
    clocks = columns[_Holds.CLOCK]

    # A spreadsheet's date is a time at midnight, and a "start time" may be repeated in every row.
    if clocks and not any(_clock_moves(block, place) for place in stamps):
        dates = dates + stamps
        stamps = []

    if stamps:
        return _choose_time(block, stamps, answers), None
    if dates and clocks:
        clock = _choose_time(block, clocks, answers)
        return clock, _date_beside(block, dates, clock)
    raise TableError(Message("The readings need both a date and a time of day, and the file has only one of them."))


def _what_it_holds(block: Block, place: int) -> _Holds:
    if words.DURATION.search(block.headings[place]):
        return _Holds.NO_TIME
    cells = block.column(place)[:_CELLS_JUDGED]
    parts = [time_parts(cell) for cell in cells]

    if mostly([has_date for has_date, _ in parts]):
        if any(has_date and has_clock for has_date, has_clock in parts):
            return _Holds.DATE_AND_CLOCK
        return _Holds.DATE
    if mostly([has_clock for _, has_clock in parts]):
        return _Holds.CLOCK
    # A spreadsheet keeps a time of day as a fraction of a day, which only the heading tells from a reading.
    if _is_headed_as_time(block, place) and mostly([cell.startswith(("0.", "0,")) for cell in cells]):
        return _Holds.CLOCK
    return _Holds.NO_TIME


def _is_headed_as_time(block: Block, place: int) -> bool:
    return bool(words.TIME.search(block.headings[place]))


def _clock_moves(block: Block, place: int) -> bool:
    endings = {cell[-len("hh:mm:ss") :] for cell in block.column(place)}
    return len(endings) > 1


def _choose_time(block: Block, places: list[int], answers: Answers) -> int:
    """Prefer a column that is well filled, then one headed as a time, then one that changes. Ask among the rest."""
    places = _preferring(places, lambda place: 2 * len(block.column(place)) > block.weight)
    places = _preferring(places, lambda place: _is_headed_as_time(block, place))
    places = _preferring(places, lambda place: len(set(block.column(place))) > 1)
    places = _without_copies(block, places)
    if len(places) == 1:
        return places[0]

    question = Message("Several columns hold a time. Which one says when the reading was taken?")
    column_number = ask(answers, "time", question, [block.option(place) for place in places])
    return int(column_number) - 1


def _preferring(places: list[int], is_preferred: Callable[[int], bool]) -> list[int]:
    """Those that are preferred, or all of them if none is."""
    return [place for place in places if is_preferred(place)] or places


def _without_copies(block: Block, places: list[int]) -> list[int]:
    """Some loggers give the time twice, as text and as a spreadsheet serial. The first of them is kept."""
    first_with: dict[Hashable, int] = {}
    for place in places:
        moments = []
        for cell in block.column(place):
            day, clock = split_stamp(cell)
            moments.append((frozenset(possible_dates(day).values()), clock))
        first_with.setdefault(tuple(moments), place)
    return list(first_with.values())


def _date_beside(block: Block, dates: list[int], clock: int) -> int:
    dates = _preferring(dates, lambda place: _is_headed_as_time(block, place))
    return min(dates, key=lambda place: abs(place - clock))
