"""Working out a table's mapping from its headings and first rows, or fitting a remembered one to it."""

from collections import Counter
from contextlib import suppress

from certificates.traces import vocabulary as words
from certificates.traces.layout import Block, at, time_parts
from certificates.traces.mapping import ChannelMapping, Mapping
from certificates.traces.stated_units import Units, mostly
from lims.core.messages import Message
from lims.core.tables import Answers, Option, TableError
from lims.core.tables.columns import fold
from lims.core.tables.dates import possible_dates, split_stamp
from lims.core.tables.errors import ask
from lims.core.tables.reading import column_option


def recognise(block: Block, answers: Answers) -> Mapping:
    """May ask `time` and `channel`."""
    time, date = _time_columns(block, answers)
    others = [place for place in range(len(block.headings)) if place not in (time, date)]
    splitter = next((place for place in others if _names_channels(block, place)), None)
    places = _temperature_columns(block, {time, date, splitter}, answers)
    names = [words.channel_name(block.headings[place]) or f"CH{count}" for count, place in enumerate(places, 1)]
    if len(set(names)) < len(names):
        names = [f"{name} ({place + 1})" for place, name in zip(places, names, strict=True)]
    return Mapping(
        headings=tuple(block.headings),
        sheet=block.sheet.name,
        time_column=time,
        date_column=date,
        channel_column=splitter,
        channels=tuple(ChannelMapping(column=place, name=name) for place, name in zip(places, names, strict=True)),
    )


def fit(mapping: Mapping, block: Block) -> Mapping | None:
    """The mapping with its columns where this table has them, or None if it lacks one of them."""
    old, new = _keys(list(mapping.headings or block.headings)), _keys(block.headings)
    used = {mapping.time_column, mapping.date_column, mapping.channel_column, *(c.column for c in mapping.channels)}
    moved = {}
    for place in used:
        if place is not None:
            if place >= len(old) or old[place] not in new:
                return None
            moved[place] = new.index(old[place])
    channels = [channel.model_copy(update={"column": moved[channel.column]}) for channel in mapping.channels]
    if added := {place for place, key in enumerate(new) if key not in old}:  # This logger may have more probes.
        with suppress(TableError):
            names = {channel.name for channel in channels}
            channels += [c for c in recognise(block, {}).channels if c.column in added and c.name not in names]
    return mapping.model_copy(
        update={
            "headings": tuple(block.headings),
            "sheet": block.sheet.name,
            "time_column": moved[mapping.time_column],
            "date_column": None if mapping.date_column is None else moved[mapping.date_column],
            "channel_column": None if mapping.channel_column is None else moved[mapping.channel_column],
            "channels": tuple(channels),
        }
    )


def _keys(headings: list[str]) -> list[tuple[str, int]]:
    """Each heading, and how many like it came before. The unit is left out, since the file's own counts anyway."""
    seen: Counter[str] = Counter()
    keys = []
    for heading in headings:
        key = fold(words.without_unit(heading))
        keys.append((key, seen[key]))
        seen[key] += 1
    return keys


def _time_columns(block: Block, answers: Answers) -> tuple[int, int | None]:
    both: list[int] = []
    dates: list[int] = []
    clocks = []
    for place, heading in enumerate(block.headings):
        if words.DURATION.search(heading):
            continue
        cells = block.column(place)[:200]
        parts = [time_parts(cell) for cell in cells]
        named = bool(words.TIME.search(heading))
        if mostly([date for date, _ in parts]):
            (both if any(date and clock for date, clock in parts) else dates).append(place)
        elif mostly([clock for _, clock in parts]) or (named and mostly([c[:2] in ("0.", "0,") for c in cells])):
            clocks.append(place)

    def likeliest(places: list[int]) -> list[int]:
        places = [p for p in places if 2 * len(block.column(p)) > block.weight] or places
        places = [p for p in places if words.TIME.search(block.headings[p])] or places
        places = [p for p in places if len(set(block.column(p))) > 1] or places
        distinct: dict[tuple[object, ...], int] = {}
        for place in places:  # Some loggers give the time twice, as text and as a spreadsheet serial.
            stamps = map(split_stamp, block.column(place))
            distinct.setdefault(tuple((*set(possible_dates(day).values()), clock) for day, clock in stamps), place)
        return list(distinct.values())

    # A spreadsheet's date is a time at midnight, and a "start time" may be repeated in every row.
    if clocks and not any(len({cell[-8:] for cell in block.column(place)}) > 1 for place in both):
        dates, both = dates + both, []
    if not both and not (dates and clocks):
        raise TableError(Message("The readings need both a date and a time of day, and the file has only one of them."))
    options = likeliest(both or clocks)
    time = options[0]
    if len(options) > 1:
        question = Message("Several columns hold a time. Which one says when the reading was taken?")
        time = int(ask(answers, "time", question, [_option(block, place) for place in options])) - 1
    if both:
        return time, None
    named_dates = [place for place in dates if words.TIME.search(block.headings[place])]
    return time, min(named_dates or dates, key=lambda place: abs(place - time))


def _names_channels(block: Block, place: int) -> bool:
    if not words.CHANNEL_COLUMN.match(words.tidy(block.headings[place])):
        return False
    cells = block.column(place)
    names = set(cells)
    return 1 < len(names) <= len(cells) / 2 and all(n.isdecimal() or not words.parse_reading(n).value for n in names)


def _temperature_columns(block: Block, taken: set[int | None], answers: Answers) -> list[int]:
    units = Units(block)
    likely: list[int] = []
    certain, possible, doubtful = [], [], []
    for place, heading in enumerate(block.headings):
        numeric = units.holds_values(place)
        if place in taken or words.UNIT_LABEL.match(heading):
            continue
        if (unit := units.of_column(place)) == "other" or (words.TIME.search(heading) and not words.unit_in(heading)):
            continue
        in_degrees = words.TEMPERATURE.search(heading) or words.unit_in(heading)
        if words.is_something_else(heading):
            doubtful += [place] if numeric and in_degrees else []
        elif in_degrees:
            certain.append(place)
        elif numeric and (words.MEASUREMENT.search(heading) or _has_own_unit(block, units, place)):
            (certain if unit else likely).append(place)
        elif numeric:
            possible.append(place)
    if certain:
        return sorted(certain + [place for place in likely if words.CHANNEL.search(block.headings[place])])
    if likely or (possible and units.of_preamble):
        return likely or possible
    if not (possible := possible or doubtful):
        raise TableError(Message("The file has times, but no column of temperatures."))
    if len(possible) == 1 and not block.header:
        return possible
    options = [_option(block, place) for place in possible]
    options += [Option("all", Message("All of them"))] * (len(possible) > 1)
    chosen = ask(answers, "channel", Message("Which column holds the temperature?"), options)
    return possible if chosen == "all" else [int(chosen) - 1]


def _has_own_unit(block: Block, units: Units, place: int) -> bool:
    beside = units.column_for(place)
    stuck = any(words.parse_reading(cell).unit for cell in block.column(place)[:20])
    return stuck or (beside is not None and abs(beside - place) == 1)


def _option(block: Block, place: int) -> Option:
    return column_option(place, block.headings[place] or at(block.column(place), 0))
