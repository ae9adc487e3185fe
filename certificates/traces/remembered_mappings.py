"""Fitting the mapping that was remembered for an instrument model to its next file."""

from collections import Counter
from collections.abc import Sequence

from certificates.traces import vocabulary as words
from certificates.traces.layout import Block
from certificates.traces.mapping import ChannelMapping, Mapping
from certificates.traces.recognising import recognise
from lims.core.tables import TableError
from lims.core.tables.columns import fold

# A heading, and how many like it came before.
ColumnKey = tuple[str, int]


def fit(mapping: Mapping, block: Block) -> Mapping | None:
    """The mapping with its columns where this table has them, or None if it lacks one of them."""
    # A mapping that was written without headings means the columns where they stand.
    old_keys = _column_keys(mapping.headings or block.headings)
    new_keys = _column_keys(block.headings)

    new_places: dict[int | None, int | None] = {None: None}
    for place in _places_used(mapping):
        if place >= len(old_keys) or old_keys[place] not in new_keys:
            return None
        new_places[place] = new_keys.index(old_keys[place])

    channels = []
    for channel in mapping.channels:
        channels.append(channel.model_copy(update={"column": new_places[channel.column]}))
    added_places = {place for place, key in enumerate(new_keys) if key not in old_keys}
    channels += _further_channels(block, added_places, known=channels)

    return mapping.model_copy(
        update={
            "headings": tuple(block.headings),
            "sheet": block.sheet.name,
            "time_column": new_places[mapping.time_column],
            "date_column": new_places[mapping.date_column],
            "channel_column": new_places[mapping.channel_column],
            "channels": tuple(channels),
        }
    )


def _column_keys(headings: Sequence[str]) -> list[ColumnKey]:
    """What finds each column again. The unit is left out, since the file's own counts anyway."""
    seen: Counter[str] = Counter()
    keys = []
    for heading in headings:
        name = fold(words.without_unit(heading))
        keys.append((name, seen[name]))
        seen[name] += 1
    return keys


def _places_used(mapping: Mapping) -> list[int]:
    places = [channel.column for channel in mapping.channels]
    for place in (mapping.time_column, mapping.date_column, mapping.channel_column):
        if place is not None:
            places.append(place)
    return places


def _further_channels(block: Block, added_places: set[int], known: list[ChannelMapping]) -> list[ChannelMapping]:
    """This logger may have more probes than the last. They count if they are recognised without a question."""
    if not added_places:
        return []
    try:
        recognised = recognise(block, {})
    except TableError:
        return []

    known_names = {channel.name for channel in known}
    further = []
    for channel in recognised.channels:
        if channel.column in added_places and channel.name not in known_names:
            further.append(channel)
    return further
