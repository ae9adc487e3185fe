"""Each channel's error at each point (JJF 1366 formulas 1 and 2), and the values for its budget."""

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
from certificates.procedures.jjf1366.sheet import READINGS, REFERENCES, Channel, LoggerSheet, Point, Run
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
    resolution = working.number(f"runs.{run.id}.resolution", positive=True)
    junction = sensorless.read_junction(working, sheet, bench) if sheet.sensorless else None
    setup = "sensorless" if sheet.sensorless else sheet.reference
    for point in run.points:
        path, label = f"runs.{run.id}.points.{point.id}", point_label(sheet, run, point)
        part = Message("Readings at %(point)s", point=label)
        nominal = working.number(f"{path}.nominal", part=part)
        _read_times(working, sheet, run, point, path, part)
        standard = None if sheet.sensorless else working.series(f"{path}.standard", READINGS, part=part)
        reference = None
        if nominal is not None and sheet.sensorless:
            reference = sensorless.find_reference(Site(working, path, label, nominal), sheet, bench, junction)
        elif nominal is not None and sheet.reference in REFERENCES:
            reference = find_reference(Site(working, path, label, nominal), sheet, bench, standard)
        for channel in sheet.channels:
            key = f"{path}.readings.{channel.id}"
            if (readings := working.series(key, READINGS, part=part)) is None:
                continue
            working.outputs[f"{key}.mean"] = exact(mean(readings), max(map(numbers.decimals, readings)))
            if resolution is not None:
                _check_readings(working, key, readings, resolution)
            if reference is None or nominal is None or resolution is None:
                continue
            error = mean(readings) - reference.actual
            working.outputs[f"{key}.y"] = exact(error, reference.places)
            mpe = limit.at(nominal, full_scale=bench.instrument.full_scale, resolution=resolution) if limit else None
            _check_error(working, key, label, error, mpe)
            if "" not in reference.values.values():
                measurand = Measurand(
                    key=key,
                    series=series_of(sheet, run, channel),
                    quantity=QUANTITY,
                    nominal=f"{nominal:f}",
                    nominal_unit="℃",
                    setup={RESOLUTION: f"{resolution:f} ℃", SETUP: setup},
                    mpe=float(mpe) if mpe else None,
                    as_found=_was_adjusted_after(sheet, run),
                )
                values = _values(reference, readings) | {"nominal": f"{nominal:f}", "resolution": f"{resolution:f}"}
                template = f"jjf-1366-{setup}"
                working.measurements.append(Measurement(measurand, template, values, _study(sheet, bench, nominal)))
    _check_overlaps(working, sheet, run)


def _study(sheet: LoggerSheet, bench: Bench, nominal: Decimal) -> dict[str, dict[str, Any]]:
    """A stored study in place of the point's own repeatability, if the sheet asks for one."""
    study = studies.nearest_study(bench, QUANTITY, nominal, "℃") if sheet.repeatability == "study" else None
    return {"rep": studies.study_component(study, "℃", mean_of=READINGS)} if study else {}


def series_of(sheet: LoggerSheet, run: Run, channel: Channel) -> Message:
    return Message("%(first)s, %(second)s", first=verbatim(channel.name), second=sheet.title_of(run))


def _was_adjusted_after(sheet: LoggerSheet, run: Run) -> bool:
    return sheet.adjusted and run.phase == "before"


def _values(reference: Reference, readings: list[Decimal]) -> dict[str, str | list[str] | None]:
    if "correction" not in reference.values:
        return {**reference.values, "readings": [f"{each:f}" for each in readings], "mean": f"{mean(readings):f}"}
    differences = [logger - standard for logger, standard in zip(readings, reference.indications, strict=True)]
    return {
        **reference.values,
        "differences": [f"{each:f}" for each in differences],
        "difference": f"{mean(differences):f}",
    }


def _check_error(working: Working, key: str, label: Message, error: Decimal, mpe: Decimal | None) -> None:
    cells = [f"{key}.{index}" for index in range(READINGS)]
    if mpe and abs(error) > mpe:
        working.warn(Message("At %(point)s an error exceeds the maximum permissible error.", point=label), *cells)
    elif not mpe and abs(error) > UNLIKELY:
        working.warn(Message("At %(point)s an error exceeds 5 ℃. Check the sign and the digits.", point=label), *cells)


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
        f"runs.{run.id}.points.{point.id}.times.0": None
        for (one, these), (other, those) in combinations(spans, 2)
        if min(these) <= max(those) and min(those) <= max(these)
        for point in (one, other)
    }
    if cells:
        working.warn(Message("The reading times of different points overlap. On another day, add the date."), *cells)
