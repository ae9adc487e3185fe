"""From an export's bytes to its trace."""

from contextlib import suppress
from datetime import date

import numpy as np
from numpy.typing import NDArray

from certificates.traces import vocabulary as words
from certificates.traces.collecting import Collector, Series
from certificates.traces.layout import Block, find_blocks
from certificates.traces.mapping import Mapping, Unit
from certificates.traces.recognising import recognise
from certificates.traces.remembered_mappings import fit
from certificates.traces.serials import find_serials
from certificates.traces.stated_units import Units
from certificates.traces.trace import Channel, Trace
from lims.core.messages import Message
from lims.core.tables import Ambiguous, Answers, Option, Source, TableError, read_sheets
from lims.core.tables.dates import DAY_MS, settle_dates
from lims.core.tables.errors import excerpt
from lims.core.tables.reading import ask_sheet

_ALL_SHEETS = "*"  # No sheet can have this name.
_MAX_SHEETS = 50


def read_trace(source: Source, *, answers: Answers | None = None, mapping: Mapping | None = None) -> Trace:
    r"""Read a logger's export.

    Args:
        source: The file's bytes, the open binary file, or its text. A string is never taken for a path.
        answers: To the questions of an earlier try, by key: `encoding`, `sheet`, `time`, `channel`, `decimal` and
            `date_order`.
        mapping: Which column holds what, as in an earlier trace. If it does not fit, columns are recognised afresh.

    Returns:
        The `channels`, the `serials` that the file states, `warnings`, and the `mapping` that was used.

    Raises:
        TableError: If the file is refused. Its subclass Ambiguous carries a question.

    Example:
        >>> from certificates.traces import read_trace
        >>> trace = read_trace("Time,CH1 (°C)\n2026-03-09 08:00,20.10\n2026-03-09 08:01,20.20\n")
        >>> [(channel.name, channel.unit, channel.values) for channel in trace.channels]
        [('CH1', '℃', ['20.10', '20.20'])]
    """
    answers = answers or {}
    sheets = read_sheets(source, answers)
    if len(sheets) > _MAX_SHEETS:
        raise TableError(Message("The workbook has more than %(limit)s sheets.", limit=_MAX_SHEETS))
    tables = [blocks for sheet in sheets if (blocks := find_blocks(sheet))]
    if not tables:
        raise TableError(Message("No rows with a date, a time and a reading were found."))
    chosen = _choose_sheets(tables, answers, mapping)
    block = chosen[0][0]

    warnings = []
    fitted = fit(mapping, block) if mapping else None
    if mapping and not fitted:
        warnings.append(Message("The remembered columns are not in this file, so its columns were recognised afresh."))
    used = fitted or recognise(block, answers)
    collector = Collector(used, answers)
    for first, *others in chosen:
        collector.other_tables += [other.rows[0][0] for other in others if other.weight > 1 and other.header]
        collector.collect(first)

    usual = mapping.date_order if mapping else None
    dates, order = settle_dates(collector.days, answers, in_sequence=True, usual=usual)
    if usual and order and order != usual and "date_order" not in answers:
        warnings.append(Message("The dates are not in the order remembered for this model. Check them."))
    days = np.array([(dates[day] - date(1970, 1, 1)).days for day in collector.days], dtype=np.int64)
    moments = days[np.asarray(collector.day_indexes)] * DAY_MS + np.asarray(collector.milliseconds)
    channels = _channels(collector, block, moments, warnings)
    warnings += _row_warnings(collector)

    sheet = _ALL_SHEETS if len(chosen) > 1 else block.sheet.name
    used = used.model_copy(update={"date_order": order or usual, "sheet": sheet})
    return Trace(channels, find_serials(block, sheets), warnings, used, block.headings, block.rows[:10])


def _choose_sheets(tables: list[list[Block]], answers: Answers, mapping: Mapping | None) -> list[list[Block]]:
    if len(tables) > 1:
        tables = [blocks for blocks in tables if blocks[0].header] or tables
        tables = [blocks for blocks in tables if _is_readable(blocks[0], mapping)] or tables[:1]
    if len(tables) == 1:
        return tables
    options = [Option(blocks[0].sheet.name, blocks[0].sheet.name) for blocks in tables]
    if all(blocks[0].headings == tables[0][0].headings for blocks in tables):  # XLS holds 65,536 rows to a sheet.
        options.append(Option(_ALL_SHEETS, Message("All of them")))
    name = ask_sheet({"sheet": mapping.sheet, **answers} if mapping else answers, options)
    return [blocks for blocks in tables if name in (_ALL_SHEETS, blocks[0].sheet.name)]


def _is_readable(block: Block, mapping: Mapping | None) -> bool:
    with suppress(TableError):
        try:
            return bool((mapping and fit(mapping, block)) or recognise(block, {}))
        except Ambiguous:
            return block.weight > 3
    return False


def _channels(collector: Collector, block: Block, moments: NDArray[np.int64], warnings: list[Message]) -> list[Channel]:
    mapping, units, channels = collector.mapping, Units(block), []
    for (_, whose), series in sorted(collector.series.items(), key=lambda item: item[0][0]):
        name = series.mapped.name
        if whose:
            name = whose[:90] if len(mapping.channels) == 1 else f"{whose[:90]} {name}"
        _check_scale(series, name, block)
        unit = _unit(series, name, units, warnings) if series.values else "℃"
        keep = _above_absolute_zero(series, collector) if unit == "℃" else np.arange(len(series.values))
        warnings += _cell_warnings(series, name)
        if len(keep):
            entries = np.asarray(series.entries)[keep]
            warnings += _time_warnings(name, moments[entries])
            by_time = np.argsort(moments[entries], kind="stable")
            entries, values = entries[by_time], [series.values[index] for index in keep[by_time].tolist()]
            values = _restore_zeros(values) if block.sheet.from_workbook else values
            rows = np.asarray(collector.numbers)[entries].astype(np.int64)
            channels.append(Channel(name, unit, moments[entries].astype("datetime64[ms]"), values, rows))
    if not channels:
        raise TableError(Message("The temperature columns hold no usable readings."))
    filled = {series.mapped for series in collector.series.values()}
    empty = [channel.name for channel in mapping.channels if channel not in filled]
    if empty and block.sheet.separator == " ":
        raise TableError(Message("A channel has no readings, and spaces do not show which. Export the log as CSV."))
    warnings += [Message("%(channel)s has no readings.", channel=name) for name in empty]
    return channels


def _check_scale(series: Series, name: str, block: Block) -> None:
    """Over whole numbers, a heading's “0.1 ℃” makes them tenths of a degree. Over decimals it is the resolution."""
    heading = block.headings[series.mapped.column]
    if series.values and words.has_scale(heading) and not any("." in value for value in series.values):
        raise TableError(
            Message(
                "The heading “%(heading)s” gives %(channel)s a scale. Export the log with a decimal point.",
                heading=excerpt(heading),
                channel=name,
            )
        )


def _unit(series: Series, name: str, units: Units, warnings: list[Message]) -> Unit:
    stated = (series.units - {None}) or {words.unit_in(units.block.headings[series.mapped.column]) or units.of_preamble}
    if len(stated) > 1:
        raise TableError(Message("%(channel)s has readings in both ℃ and °F.", channel=name))
    unit = stated.pop()
    if unit != "℃" and unit != "°F":
        if series.mapped.unit is None:
            warnings.append(
                Message("The file gives %(channel)s no unit of temperature. It is read as ℃.", channel=name)
            )
        unit = series.mapped.unit or "℃"
    elif series.mapped.unit not in (None, unit):
        warnings.append(Message("The file gives %(channel)s in %(unit)s, so it is read so.", channel=name, unit=unit))
    if unit == "°F":
        warnings.append(Message("%(channel)s is in °F. Readings taken into a record are converted to ℃.", channel=name))
    return unit


def _above_absolute_zero(series: Series, collector: Collector) -> NDArray[np.intp]:
    """Only once the unit is known is −327.68 an overload."""
    possible = np.fromiter(map(float, series.values), float, len(series.values)) > -273.15
    for index in np.flatnonzero(~possible):
        series.left_out["overload"].add(collector.numbers[series.entries[index]], series.values[index])
    return np.flatnonzero(possible)


def _restore_zeros(values: list[str]) -> list[str]:
    """A workbook stores 20.0 as 20. The other readings show how many decimals there were."""
    distinct = set(values)
    places = max(len(value.partition(".")[2]) for value in distinct)
    padded = {value: f"{float(value):.{places}f}" if places <= 4 else value for value in distinct}
    return [padded[value] for value in values]


def _cell_warnings(series: Series, name: str) -> list[Message]:
    return [
        Message(
            "%(channel)s: overload values such as “%(example)s” are left out (%(count)s, in rows %(rows)s).",
            channel=name,
            **tally.params(),
        )
        if kind == "overload"
        else Message(
            "%(channel)s: non-numbers such as “%(example)s” are left out (%(count)s, in rows %(rows)s).",
            channel=name,
            **tally.params(),
        )
        for kind, tally in series.left_out.items()
    ]


def _time_warnings(name: str, moments: NDArray[np.int64]) -> list[Message]:
    steps, warnings = np.diff(moments), []
    if (steps > 0).any() and (steps < 0).any():
        warnings.append(Message("%(channel)s: the rows are out of order. Was the clock changed?", channel=name))
    if (np.diff(np.sort(moments)) == 0).any():
        warnings.append(Message("%(channel)s: some rows have the same time.", channel=name))
    return warnings


def _row_warnings(collector: Collector) -> list[Message]:
    warnings = []
    if collector.timeless.count:
        warnings.append(
            Message(
                "Rows without a readable time, such as “%(example)s”, are left out (%(count)s, in rows %(rows)s).",
                **collector.timeless.params(),
            )
        )
    if collector.gapped.count:
        warnings.append(
            Message(
                "Rows that lack a value are left out, since spaces do not show which (%(count)s, in rows %(rows)s).",
                **collector.gapped.params(),
            )
        )
    if collector.other_tables:
        warnings.append(Message("Another table, near row %(row)s, is not read.", row=min(collector.other_tables)))
    if collector.cut_short:
        warnings.append(Message("Row %(row)s seems cut short. Its last reading is left out.", row=collector.cut_short))
    return warnings
