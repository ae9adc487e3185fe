"""Finding the columns of temperatures among those of humidity, battery, alarms and row numbers."""

from enum import Enum, auto

from certificates.traces import vocabulary as words
from certificates.traces.layout import Block
from certificates.traces.stated_units import Units
from lims.core.messages import Message
from lims.core.tables import Answers, Option, TableError
from lims.core.tables.errors import ask

_CELLS_JUDGED = 20


class _Chance(Enum):
    """That a column holds a channel's temperatures."""

    CERTAIN = auto()  # It is headed as a temperature, or is a measurement with degrees in or beside its cells.
    LIKELY = auto()  # A measurement that does not say of what, such as "CH1".
    POSSIBLE = auto()  # Any other numbers.
    DOUBTFUL = auto()  # Degrees that are headed as something else, such as a dew point or a maximum.
    NONE = auto()


def find_temperature_columns(block: Block, answers: Answers, taken: set[int | None]) -> list[int]:
    """Their places, from left to right, leaving out those that are `taken`. May ask the question `channel`."""
    units = Units(block)
    columns: dict[_Chance, list[int]] = {chance: [] for chance in _Chance}
    for place in range(len(block.headings)):
        if place not in taken:
            columns[_chance_of(block, units, place)].append(place)

    if columns[_Chance.CERTAIN]:
        # Some loggers state the unit on their first channel only.
        numbered = [place for place in columns[_Chance.LIKELY] if words.CHANNEL.search(block.headings[place])]
        return sorted(columns[_Chance.CERTAIN] + numbered)
    if columns[_Chance.LIKELY]:
        return columns[_Chance.LIKELY]
    if columns[_Chance.POSSIBLE] and units.of_preamble:
        return columns[_Chance.POSSIBLE]
    return _choose(block, columns[_Chance.POSSIBLE] or columns[_Chance.DOUBTFUL], answers)


def _chance_of(block: Block, units: Units, place: int) -> _Chance:
    heading = block.headings[place]
    if words.UNIT_LABEL.match(heading):
        return _Chance.NONE
    unit = units.of_column(place)
    if unit == "other":
        return _Chance.NONE
    if words.TIME.search(heading) and not words.unit_in(heading):
        return _Chance.NONE

    holds_numbers = units.holds_values(place)
    headed_as_degrees = words.TEMPERATURE.search(heading) or words.unit_in(heading)
    if words.is_something_else(heading):
        if holds_numbers and headed_as_degrees:
            return _Chance.DOUBTFUL
        return _Chance.NONE
    if headed_as_degrees:
        return _Chance.CERTAIN  # Even without numbers, so that a probe that gave none is reported.
    if not holds_numbers:
        return _Chance.NONE

    is_measurement = words.MEASUREMENT.search(heading) or _has_own_unit(block, units, place)
    if not is_measurement:
        return _Chance.POSSIBLE
    if unit:
        return _Chance.CERTAIN
    return _Chance.LIKELY


def _has_own_unit(block: Block, units: Units, place: int) -> bool:
    """Whether a unit stands in the column's cells, as in "20.1C", or in the very next column."""
    if any(words.parse_reading(cell).unit for cell in block.column(place)[:_CELLS_JUDGED]):
        return True
    unit_column = units.column_for(place)
    return unit_column is not None and abs(unit_column - place) == 1


def _choose(block: Block, places: list[int], answers: Answers) -> list[int]:
    """Nothing marks any of these as a temperature, so a person has to say."""
    if not places:
        raise TableError(Message("The file has times, but no column of temperatures."))
    if len(places) == 1 and not block.header:
        return places  # A bare list of times and numbers can mean nothing else.

    options = [block.option(place) for place in places]
    if len(places) > 1:
        options.append(Option("all", Message("All of them")))
    chosen = ask(answers, "channel", Message("Which column holds the temperature?"), options)
    if chosen == "all":
        return places
    return [int(chosen) - 1]
