"""The tables of the raw record (appendix A) and of the certificate (appendix B)."""

import math
from collections.abc import Iterator
from typing import Any

from certificates.procedures.jjf1366 import sensorless
from certificates.procedures.jjf1366.cells import setup_cells
from certificates.procedures.jjf1366.errors import series_of
from certificates.procedures.jjf1366.sheet import CHECKS, READINGS, Channel, LoggerSheet, Point, Run
from certificates.procedures.result_statements import coverage_statement
from certificates.procedures.snapshot import Result, Snapshot
from certificates.procedures.tables import Box, Rows, Table
from lims.core import numbers
from lims.core.messages import Message

# Up to this many channels have appendix A's column for the error. More have a row, to leave room for readings.
FEW_CHANNELS = 2
CHANNELS_TO_A_TABLE = 6


def record_context(snapshot: Snapshot) -> dict[str, Any]:
    sheet: LoggerSheet = snapshot.sheet
    setup: list[str | tuple[Message, str]] = list(setup_cells(sheet, snapshot.bench))
    if "timer_time" in setup:
        ahead = f"{numbers.typeset(snapshot.outputs['clock_ahead'])} s" if "clock_ahead" in snapshot.outputs else "—"
        setup.insert(setup.index("logger_time") + 1, (Message("Logger's clock ahead by"), ahead))
    results = {result.key: result for result in snapshot.results}
    size = math.ceil(len(sheet.channels) / math.ceil(len(sheet.channels) / CHANNELS_TO_A_TABLE or 1)) or 1
    groups = [sheet.channels[start : start + size] for start in range(0, len(sheet.channels), size)]
    return {
        "setup": setup,
        "readings": [_readings(snapshot, sheet, results, run, group) for run in sheet.runs for group in groups],
        "checks": _checks(sheet),
        "coverage": coverage_statement(snapshot.results),
        "templates": {each.template: snapshot.bench.templates[each.template].version for each in snapshot.results},
    }


def certificate_context(snapshot: Snapshot) -> dict[str, Any]:
    sheet: LoggerSheet = snapshot.sheet
    return {
        "signal": list(sensorless.signal_cells(sheet, snapshot.bench)) if sheet.sensorless else [],
        "errors": list(_errors(sheet, {result.key: result for result in snapshot.results})),
        "checks": _checks(sheet),
        "coverage": coverage_statement(snapshot.results),
    }


def _key(run: Run, point: Point, channel: Channel) -> str:
    return f"runs.{run.id}.points.{point.id}.readings.{channel.id}"


def _errors(sheet: LoggerSheet, results: dict[str, Result]) -> Iterator[Table]:
    """B.1. A channel's tables stand together, so that before and after an adjustment can be compared."""
    for channel in sheet.channels:
        for run in sheet.runs:
            found = [results[key] for point in run.points if (key := _key(run, point, channel)) in results]
            head = [
                Message("Calibration point/℃"),
                Message("Logger's error of measurement/℃"),
                Message("Expanded uncertainty <i>U</i>/℃"),
                Message("Coverage factor <i>k</i>"),
            ]
            if any(result.reported.nu_eff for result in found):
                head.append(Message("Degrees of freedom <i>ν</i><sub>eff</sub>"))
            blocks = [[_row(result)[: len(head)]] for result in found]
            widths = [4, 5.6, 4.8, 3.6, 4][: len(head)]
            if found:
                yield Table([[Box(title) for title in head]], blocks, series_of(sheet, run, channel), widths)


def _row(result: Result) -> list[Box]:
    texts = (result.nominal, result.reported.y, result.reported.k, _freedom(result))
    nominal, error, *coverage = (Box(text, figure=True) for text in texts)
    return [nominal, error, Box(budget=result.key), *coverage]


def _freedom(result: Result) -> str:
    return "∞" if result.nu_eff is None else result.reported.nu_eff or "—"


def _checks(sheet: LoggerSheet) -> Table:
    """A.2 and B.2."""
    rows = [[Box(Message("Result of the check")), *(Box(cell=f"checks.{key}.verdict") for key in CHECKS)]]
    if any(check.remark.strip() for check in sheet.checks.values()):
        rows.append([Box(Message("Remark on the check")), *(Box(cell=f"checks.{key}.remark") for key in CHECKS)])
    head = [Box(Message("Item checked")), *(Box(title) for title in CHECKS.values())]
    return Table([head], [[row] for row in rows], widths=[1.3, 1, 1, 1, 1, 1])


def _readings(
    snapshot: Snapshot, sheet: LoggerSheet, results: dict[str, Result], run: Run, channels: list[Channel]
) -> Table:
    """A.1, for some of the channels."""
    if sheet.sensorless:
        standard = sensorless.headings(sheet)[:3]
    elif sheet.reference == "sprt":
        standard = [Message("Standard's resistance <i>R</i>/Ω"), Message("Actual temperature/℃")]
    else:
        standard = [Message("Standard's indication/℃"), Message("Standard's correction/℃")]
        standard.append(Message("Actual temperature/℃"))
    groups = [Message("Logger's indication/℃")]
    if len(sheet.channels) <= FEW_CHANNELS:
        groups.append(Message("Error of measurement/℃"))
    top = [Box(title, rows=2) for title in (Message("Calibration point/℃"), Message("Time of reading"), *standard)]
    top += [Box(title, columns=len(channels)) for title in groups]
    names = [Box(cell=f"channels.{channel.id}.name") for channel in channels] * len(groups)
    resolution = numbers.normalise(run.resolution)
    return Table(
        head=[top, names],
        blocks=[_block(snapshot, sheet, results, run, point, channels) for point in run.points],
        title=Message("%(display)s; resolution %(step)s ℃", display=sheet.title_of(run), step=resolution),
        widths=[1.2, 1.35, *[1.25] * len(standard), *[1.05 if len(names) > 2 else 1.5] * len(names)],
    )


def _block(
    snapshot: Snapshot, sheet: LoggerSheet, results: dict[str, Result], run: Run, point: Point, channels: list[Channel]
) -> Rows:
    path, sprt = f"runs.{run.id}.points.{point.id}", sheet.reference == "sprt" and not sheet.sensorless
    keys = [_key(run, point, channel) for channel in channels]
    reported = [results[key].reported if key in results else None for key in keys]
    errors = [each.y if each else "—" for each in reported]
    few = len(sheet.channels) <= FEW_CHANNELS

    rows = []
    for index in range(READINGS):
        row = [Box(cell=f"{path}.times.{index}"), Box(cell=f"{path}.standard.{index}")]
        if sheet.sensorless:
            row[1:] = [] if index else sensorless.boxes(path, READINGS + 1)[:3]
        elif sprt:
            row.append(Box(output=f"{path}.t0.{index}"))
        elif index == 0:
            row += [Box(output=f"{path}.{name}", rows=READINGS + 1) for name in ("correction", "actual")]
        rows.append(row + [Box(cell=f"{key}.{index}") for key in keys])
    rows[0].insert(0, Box(cell=f"{path}.nominal", rows=READINGS))
    means = [] if sheet.sensorless else [f"{path}.standard_mean", *([f"{path}.actual"] if sprt else [])]
    means += [f"{key}.mean" for key in keys]
    rows.append([Box(Message("Mean"), columns=2), *(Box(output=name) for name in means)])

    lead = (4 if sprt else 5) + (len(keys) if few else 0)
    if few:
        rows[0] += [Box(error, figure=True, rows=READINGS + 1) for error in errors]
    else:
        rows.append([Box(Message("Error of measurement/℃"), columns=lead), *(Box(y, figure=True) for y in errors)])
    factors = [each.k if each else "—" for each in reported]
    label = Message("Expanded uncertainty <i>U</i>/℃")
    if alike := len(set(factors)) == 1:
        label = Message("Expanded uncertainty <i>U</i>/℃ (<i>k</i> = %(k)s)", k=factors[0])
    rows.append([Box(label, columns=lead), *(Box(budget=key) for key in keys)])
    if not alike:
        rows.append([Box(Message("Coverage factor <i>k</i>"), columns=lead), *(Box(k, figure=True) for k in factors)])
    return [[Box(note, columns=lead + len(keys))] for note in _about_the_point(snapshot, sheet, path)] + rows


def _about_the_point(snapshot: Snapshot, sheet: LoggerSheet, path: str) -> Iterator[Message]:
    """What it takes to check the point by hand."""
    outputs = snapshot.outputs
    if sheet.sensorless:
        words = {name: outputs.get(f"{path}.{name}", "—") for name in ("range", "slope")}
        yield Message(
            "Source %(range)s; <i>S</i> = %(slope)s %(unit)s/℃", unit=sensorless.function(sheet).signal_unit, **words
        )
    elif any(len(snapshot.bench.of_kind(kind)) > 1 for kind in (sheet.reference, sheet.bath_kind)):
        used = {name: outputs.get(f"{path}.{name}", "—") for name in ("thermometer", "bath")}
        yield Message("Thermometer %(thermometer)s, bath or chamber %(bath)s", **used)
    if f"{path}.W" in outputs:
        yield Message(
            "<i>R</i><sub>tp</sub> = %(R_tp)s Ω; <i>W</i><sub>tn</sub> = %(W)s; d<i>W</i>/d<i>t</i> = %(dW_dt)s/℃",
            **{name: outputs[f"{path}.{name}"] for name in ("R_tp", "W", "dW_dt")},
        )
