"""Working out which column of a table holds what, from its headings and first rows."""

from certificates.traces import vocabulary as words
from certificates.traces.layout import Block
from certificates.traces.mapping import ChannelMapping, Mapping
from certificates.traces.temperature_columns import find_temperature_columns
from certificates.traces.time_columns import find_time_columns
from lims.core.tables import Answers


def recognise(block: Block, answers: Answers) -> Mapping:
    """The table's mapping. It may ask the questions `time` and `channel`, and raises TableError if there is none."""
    time_column, date_column = find_time_columns(block, answers)
    channel_column = _find_channel_column(block, taken={time_column, date_column})
    temperature_columns = find_temperature_columns(block, answers, taken={time_column, date_column, channel_column})
    return Mapping(
        headings=tuple(block.headings),
        sheet=block.sheet.name,
        time_column=time_column,
        date_column=date_column,
        channel_column=channel_column,
        channels=_named_channels(block, temperature_columns),
    )


def _find_channel_column(block: Block, taken: set[int | None]) -> int | None:
    """Some loggers give each reading a row of its own, and say in one column whose it is."""
    for place in range(len(block.headings)):
        if place not in taken and _names_channels(block, place):
            return place
    return None


def _names_channels(block: Block, place: int) -> bool:
    heading = words.tidy(block.headings[place])
    if not words.CHANNEL_COLUMN.match(heading):
        return False

    # "Sensor" may also head readings. Names are few, come round again, and have no decimals.
    cells = block.column(place)
    names = set(cells)
    if not 1 < len(names) <= len(cells) / 2:
        return False
    return all(name.isdecimal() or not words.parse_reading(name).value for name in names)


def _named_channels(block: Block, places: list[int]) -> tuple[ChannelMapping, ...]:
    names = []
    for count, place in enumerate(places, start=1):
        names.append(words.channel_name(block.headings[place]) or f"CH{count}")
    names_repeat = len(set(names)) < len(names)

    channels = []
    for place, name in zip(places, names, strict=True):
        if names_repeat:
            name = f"{name} ({place + 1})"
        channels.append(ChannelMapping(column=place, name=name))
    return tuple(channels)
