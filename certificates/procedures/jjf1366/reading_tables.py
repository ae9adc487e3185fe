"""Table A.1 of the raw record: every reading, with what was worked out from it.

Each point is a block of rows. With a mercury thermometer and two channels it looks like this:

    point | time | standard | correction | actual | CH1  CH2 | error of CH1, CH2
          |  …   four rows of readings   |        |          |
    Mean         |          |            |        |          |
    Expanded uncertainty U (k = 2)                           | U of CH1, CH2

With more channels, the errors have a row instead of columns.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from certificates.procedures.base import Calibration
from certificates.procedures.jjf1366 import sensorless
from certificates.procedures.jjf1366.sheet import READINGS, Channel, LoggerSheet, Run
from certificates.procedures.outcomes import Result
from certificates.procedures.tables import Box, Rows, Table
from lims.core import numbers
from lims.core.messages import Message

# Up to this many channels have appendix A's column for the error. More have a row, to leave room for readings.
FEW_CHANNELS = 2
CHANNELS_TO_A_TABLE = 6
# A box that is said once for a point stands beside its readings and their mean.
WITH_THE_MEAN = READINGS + 1
NOTHING = "—"


def reading_tables(calibration: Calibration[LoggerSheet]) -> list[Table]:
    """One table for each run and each group of channels that fits across a page."""
    sheet = calibration.sheet
    results = {result.key: result for result in calibration.results}
    tables = []
    for run in sheet.runs:
        for channels in _even_groups(sheet.channels):
            tables.append(_ReadingTable(calibration, sheet, results, run, channels).table())
    return tables


def _even_groups(channels: Sequence[Channel]) -> Iterator[Sequence[Channel]]:
    """Eight channels make two groups of four, not one of six and one of two."""
    if not channels:
        return
    group_count = math.ceil(len(channels) / CHANNELS_TO_A_TABLE)
    size = math.ceil(len(channels) / group_count)
    for start in range(0, len(channels), size):
        yield channels[start : start + size]


@dataclass(frozen=True)
class _ReadingTable:
    """The table of one run, for some of the channels. Its methods take the `path` of a point."""

    calibration: Calibration[LoggerSheet]
    sheet: LoggerSheet
    results: Mapping[str, Result]
    run: Run
    channels: Sequence[Channel]

    @property
    def errors_in_columns(self) -> bool:
        return len(self.sheet.channels) <= FEW_CHANNELS

    def table(self) -> Table:
        point_titles = [Message("Calibration point/℃"), Message("Time of reading")]
        reference_titles = self._reference_titles()
        channel_titles = [Message("Logger's indication/℃")]
        if self.errors_in_columns:
            channel_titles.append(Message("Error of measurement/℃"))

        upper_head = [Box(title, rows=2) for title in point_titles + reference_titles]
        lower_head = []
        for title in channel_titles:
            upper_head.append(Box(title, columns=len(self.channels)))
            lower_head += [Box(cell=f"channels.{channel.id}.name") for channel in self.channels]

        channel_width = 1.05 if len(lower_head) > 2 else 1.5
        widths = [1.2, 1.35] + [1.25] * len(reference_titles) + [channel_width] * len(lower_head)
        title = Message(
            "%(display)s; resolution %(step)s ℃",
            display=self.sheet.title_of(self.run),
            step=numbers.normalise(self.run.resolution),
        )
        blocks = [self._block(self.run.path_of(point), column_count=len(widths)) for point in self.run.points]
        return Table(head=[upper_head, lower_head], blocks=blocks, title=title, widths=widths)

    def _reference_titles(self) -> list[Message]:
        if self.sheet.sensorless:
            return sensorless.headings(self.sheet)[:3]  # The fourth, the source's range, is in a note.
        if self.sheet.uses_sprt:
            return [Message("Standard's resistance <i>R</i>/Ω"), Message("Actual temperature/℃")]
        return [Message("Standard's indication/℃"), Message("Standard's correction/℃"), Message("Actual temperature/℃")]

    def _block(self, path: str, *, column_count: int) -> Rows:
        notes = [[Box(note, columns=column_count)] for note in self._notes(path)]
        readings = [self._reading_row(path, index) for index in range(READINGS)]
        summary = [self._mean_row(path)]

        # A row of the summary has a label, and then one box for each channel in the last columns.
        label_columns = column_count - len(self.channels)
        errors = [self._printed(key, "y") for key in self._keys(path)]
        if self.errors_in_columns:
            readings[0] += [Box(error, figure=True, rows=WITH_THE_MEAN) for error in errors]
        else:
            label = Box(Message("Error of measurement/℃"), columns=label_columns)
            summary.append([label] + [Box(error, figure=True) for error in errors])
        summary += self._uncertainty_rows(path, label_columns)
        return notes + readings + summary

    def _keys(self, path: str) -> list[str]:
        """Of each channel's result at the point. Its readings' paths start with it too."""
        return [f"{path}.readings.{channel.id}" for channel in self.channels]

    def _printed(self, key: str, figure: str) -> str:
        """A result's y or k. A draft's preview may have no result at a point."""
        if key not in self.results:
            return NOTHING
        return getattr(self.results[key].reported, figure)

    def _reading_row(self, path: str, index: int) -> list[Box]:
        row = []
        if index == 0:
            row.append(Box(cell=f"{path}.nominal", rows=READINGS))
        row.append(Box(cell=f"{path}.times.{index}"))
        row += self._reference_boxes(path, index)
        row += [Box(cell=f"{key}.{index}") for key in self._keys(path)]
        return row

    def _reference_boxes(self, path: str, index: int) -> list[Box]:
        """A box that spans rows stands in the first of them only."""
        is_first = index == 0
        if self.sheet.sensorless:
            return sensorless.boxes(path, WITH_THE_MEAN)[:3] if is_first else []
        boxes = [Box(cell=f"{path}.standard.{index}")]
        if self.sheet.uses_sprt:
            boxes.append(Box(output=f"{path}.t0.{index}"))
        elif is_first:
            boxes.append(Box(output=f"{path}.correction", rows=WITH_THE_MEAN))
            boxes.append(Box(output=f"{path}.actual", rows=WITH_THE_MEAN))
        return boxes

    def _mean_row(self, path: str) -> list[Box]:
        row = [Box(Message("Mean"), columns=2)]
        if not self.sheet.sensorless:
            row.append(Box(output=f"{path}.standard_mean"))
        if self.sheet.uses_sprt:
            row.append(Box(output=f"{path}.actual"))
        row += [Box(output=f"{key}.mean") for key in self._keys(path)]
        return row

    def _uncertainty_rows(self, path: str, label_columns: int) -> list[list[Box]]:
        """U, with k in its label, or in a row of its own if the channels' differ."""
        uncertainties = [Box(budget=key) for key in self._keys(path)]
        factors = [self._printed(key, "k") for key in self._keys(path)]
        if len(set(factors)) == 1:
            label = Message("Expanded uncertainty <i>U</i>/℃ (<i>k</i> = %(k)s)", k=factors[0])
            return [[Box(label, columns=label_columns), *uncertainties]]
        factor_boxes = [Box(k, figure=True) for k in factors]
        return [
            [Box(Message("Expanded uncertainty <i>U</i>/℃"), columns=label_columns), *uncertainties],
            [Box(Message("Coverage factor <i>k</i>"), columns=label_columns), *factor_boxes],
        ]

    def _notes(self, path: str) -> Iterator[Message]:
        """What else it takes to check the point by hand."""

        def output(name: str) -> str:
            return self.calibration.outputs.get(f"{path}.{name}", NOTHING)

        if self.sheet.sensorless:
            yield Message(
                "Source %(range)s; <i>S</i> = %(slope)s %(unit)s/℃",
                range=output("range"),
                slope=output("slope"),
                unit=sensorless.function(self.sheet).signal_unit,
            )
        elif self._has_a_choice_of_standards():
            yield Message(
                "Thermometer %(thermometer)s, bath or chamber %(bath)s",
                thermometer=output("thermometer"),
                bath=output("bath"),
            )
        if f"{path}.W" in self.calibration.outputs:
            yield Message(
                "<i>R</i><sub>tp</sub> = %(R_tp)s Ω; <i>W</i><sub>tn</sub> = %(W)s; d<i>W</i>/d<i>t</i> = %(dW_dt)s/℃",
                R_tp=output("R_tp"),
                W=output("W"),
                dW_dt=output("dW_dt"),
            )

    def _has_a_choice_of_standards(self) -> bool:
        bench = self.calibration.bench
        return len(bench.of_kind(self.sheet.reference)) > 1 or len(bench.of_kind(self.sheet.bath_kind)) > 1
