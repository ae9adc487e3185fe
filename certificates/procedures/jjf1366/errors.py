"""Each channel's error at each point (JJF 1366 formulas 1 and 2), and the values for its budget."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations
from statistics import mean, median
from typing import Any

from certificates.procedures import studies
from certificates.procedures.bench import Bench
from certificates.procedures.calculation import Working
from certificates.procedures.capability import RESOLUTION
from certificates.procedures.jjf1366 import sensorless
from certificates.procedures.jjf1366.cells import point_label
from certificates.procedures.jjf1366.clock import reading_times
from certificates.procedures.jjf1366.reference import Reference, Site, find_reference
from certificates.procedures.jjf1366.sheet import READINGS, REFERENCES, Channel, LoggerSheet, Point, Run, series_key
from certificates.procedures.limits import Limits
from certificates.procedures.measurands import Measurand, Measurement
from lims.core import numbers
from lims.core.messages import Message, verbatim
from lims.core.numbers import exact
from lims.quantities.functions import TEMPERATURE
from lims.quantities.limits import Limit

QUANTITY = TEMPERATURE
# The condition by which a scope can tell mercury, sprt and sensorless apart.
SETUP = "setup"
# ℃. Without an MPE to go by, a larger error is more likely a lost sign or digit.
UNLIKELY = 5
# A reading this many steps from its fellows is more likely a slip than noise.
SLIP_STEPS = 9


def read_run(working: Working, sheet: LoggerSheet, bench: Bench, run: Run, limit: Limit | None) -> None:
    """Work through one table. Each channel that has all its readings at a point gives a measurement."""
    resolution = working.number(f"runs.{run.id}.resolution", positive=True)
    junction = sensorless.read_junction(working, sheet, bench) if sheet.sensorless else None
    for point in run.points:
        path = run.path_of(point)
        label = point_label(sheet, run, point)
        part = Message("Readings at %(point)s", point=label)
        nominal = working.number(f"{path}.nominal", part=part)
        _read_times(working, sheet, run, point, path, part)

        # What the temperature really was.
        standard = None if sheet.sensorless else working.series(f"{path}.standard", READINGS, part=part)
        site = None if nominal is None else Site(working, path, label, nominal)
        reference = None
        if site and sheet.sensorless:
            reference = sensorless.find_reference(site, sheet, bench, junction)
        elif site and sheet.reference in REFERENCES:
            reference = find_reference(site, sheet, bench, standard)

        # What each channel made of it.
        comparison = None
        if site and reference and resolution:
            mpe = None
            if limit:
                mpe = limit.at(site.nominal, full_scale=bench.instrument.full_scale, resolution=resolution)
            comparison = _Comparison(sheet, bench, run, site, reference, resolution, Limits.within(mpe))
        for channel in sheet.channels:
            key = f"{path}.readings.{channel.id}"
            readings = working.series(key, READINGS, part=part)
            if readings is None:
                continue
            working.outputs[f"{key}.mean"] = exact(mean(readings), max(map(numbers.decimals, readings)))
            if resolution is not None:
                _check_readings(working, key, readings, resolution)
            if comparison:
                comparison.read(channel, key, readings)
    _check_overlaps(working, sheet, run)


@dataclass(frozen=True)
class _Comparison:
    """One point whose temperature is known, so that the channels' readings can be compared with it."""

    sheet: LoggerSheet
    bench: Bench
    run: Run
    site: Site
    reference: Reference
    resolution: Decimal
    limits: Limits | None

    def read(self, channel: Channel, key: str, readings: list[Decimal]) -> None:
        error = mean(readings) - self.reference.actual
        self.site.working.outputs[f"{key}.y"] = exact(error, self.reference.places)
        self._check_error(key, error)
        # Where the register lacks one of the standard's figures, that is an error already.
        if "" not in self.reference.values.values():
            self.site.working.measurements.append(self._measurement(channel, key, readings))

    def _check_error(self, key: str, error: Decimal) -> None:
        working, point = self.site.working, self.site.label
        cells = [f"{key}.{index}" for index in range(READINGS)]
        warning = Message("At %(point)s an error exceeds the maximum permissible error.", point=point)
        working.hold_to(self.limits, error, key=key, warning=warning, paths=cells)
        if self.limits is None and abs(error) > UNLIKELY:
            warning = Message("At %(point)s an error exceeds 5 ℃. Check the sign and the digits.", point=point)
            working.warn(warning, *cells)

    def _measurement(self, channel: Channel, key: str, readings: list[Decimal]) -> Measurement:
        setup = "sensorless" if self.sheet.sensorless else self.sheet.reference
        nominal, resolution = f"{self.site.nominal:f}", f"{self.resolution:f}"
        measurand = Measurand(
            key=key,
            point=self.site.path,
            block=f"runs.{self.run.id}",
            series_key=series_key(self.run.display, channel.name),
            series_name=Message("%(first)s, %(second)s", first=verbatim(channel.name), second=self.run.name),
            phase=self.sheet.phase_of(self.run),
            quantity=QUANTITY,
            nominal=nominal,
            nominal_unit="℃",
            setup={RESOLUTION: f"{resolution} ℃", SETUP: setup},
            limits=self.limits,
        )
        values = _values(self.reference, readings) | {"nominal": nominal, "resolution": resolution}
        return Measurement(measurand, f"jjf-1366-{setup}", values, _study(self.sheet, self.bench, self.site.nominal))


def _study(sheet: LoggerSheet, bench: Bench, nominal: Decimal) -> dict[str, dict[str, Any]]:
    """A stored study in place of the point's own repeatability, if the sheet asks for one."""
    study = studies.nearest_study(bench, QUANTITY, nominal, "℃") if sheet.repeatability == "study" else None
    return {"rep": studies.study_component(study, "℃", mean_of=READINGS)} if study else {}


def _values(reference: Reference, readings: list[Decimal]) -> dict[str, str | list[str] | None]:
    if "correction" not in reference.values:
        return {**reference.values, "readings": [f"{each:f}" for each in readings], "mean": f"{mean(readings):f}"}
    differences = [logger - standard for logger, standard in zip(readings, reference.indications, strict=True)]
    return {
        **reference.values,
        "differences": [f"{each:f}" for each in differences],
        "difference": f"{mean(differences):f}",
    }


def _check_readings(working: Working, key: str, readings: list[Decimal], resolution: Decimal) -> None:
    middle = median(readings)
    for index, reading in enumerate(readings):
        path = f"{key}.{index}"
        if abs(reading - middle) > max(SLIP_STEPS * resolution, Decimal("0.09")):
            working.warn(Message("%(cell)s is far from the other readings.", cell=working.cells[path].label), path)
        if numbers.decimals(reading.normalize()) > numbers.decimals(resolution.normalize()):
            working.warn(Message("Readings have more digits than the resolution of %(step)s ℃.", step=resolution), path)


def _read_times(working: Working, sheet: LoggerSheet, run: Run, point: Point, path: str, part: Message) -> None:
    """Stored data are matched by time, so they need the first one. Elsewhere times are optional."""
    stored = run.display == "stored"
    working.text(f"{path}.times.0", required=stored, part=part)
    times = reading_times(sheet, point)
    for index, (text, moment) in enumerate(zip(point.times, times, strict=True)):
        cell = f"{path}.times.{index}"
        if not text.strip():
            if stored and moment:
                working.outputs[cell] = f"{moment:%H:%M:%S}"
        elif moment is None:
            working.reject(cell, Message("Write the time as 09:15:00, with the date in front if it is another day."))
        elif stored and index and (before := times[index - 1]) and moment <= before:
            working.reject(cell, Message("It is not later than the time before. After midnight, add the date."))


def _check_overlaps(working: Working, sheet: LoggerSheet, run: Run) -> None:
    """A logger is at one point at a time, though the points may be taken in any order."""
    spans = [(point, times) for point in run.points if (times := list(filter(None, reading_times(sheet, point))))]
    cells = {
        f"{run.path_of(point)}.times.0": None
        for (one, these), (other, those) in combinations(spans, 2)
        if min(these) <= max(those) and min(those) <= max(these)
        for point in (one, other)
    }
    if cells:
        working.warn(Message("The reading times of different points overlap. On another day, add the date."), *cells)
