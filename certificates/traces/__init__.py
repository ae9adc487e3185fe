"""Temperature loggers' exports, read without a driver per brand. Imports no Django.

    trace = read_trace(upload, answers=answers, mapping=remembered)   # raises as `lims.core.tables.read` does
    trace.channels[0].name, .unit, .times, .values, .rows, .celsius   # oldest first; plot `times` against `celsius`
    trace.interval, trace.serials, trace.warnings
    trace.mapping, trace.headings, trace.sample                       # what was recognised, for a correction form

    for match in match_readings(trace.channels[0], reading_times, clock_ahead=timedelta(seconds=83)):
        match.value, match.row, match.logged_at, match.warning        # "-19.8" (always ℃), or None and the reason

    find_plateaus(channel)                        # stable stretches, as a cross-check
    check_serial(trace, "TL-260309")              # a Message if the file names another logger
    find_owner(trace, file_name, serials)         # which of a bath run's loggers the file belongs to

Store `trace.mapping.model_dump(mode="json")`, corrected or not, with the instrument model, and pass
`Mapping.model_validate(stored)` with its next file. Times are naive: they are what the logger's clock showed.
"""

from certificates.traces.mapping import ChannelMapping, Mapping
from certificates.traces.matching import Match, match_readings
from certificates.traces.plateaus import Plateau, find_plateaus
from certificates.traces.reading import read_trace
from certificates.traces.serials import check_serial, find_owner
from certificates.traces.trace import Channel, Trace

__all__ = [
    "Channel",
    "ChannelMapping",
    "Mapping",
    "Match",
    "Plateau",
    "Trace",
    "check_serial",
    "find_owner",
    "find_plateaus",
    "match_readings",
    "read_trace",
]
