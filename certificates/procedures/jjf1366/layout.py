"""Laying out a new sheet, choosing its standards, and the actions that change its shape."""

from collections.abc import Sequence
from decimal import Decimal

from certificates.procedures.base import CannotDo
from certificates.procedures.bench import Bench, Standard
from certificates.procedures.jjf1366 import sensorless
from certificates.procedures.jjf1366.points import suggested_points
from certificates.procedures.jjf1366.sheet import MAX_CHANNELS, MAX_POINTS, Channel, LoggerSheet, Point, Run
from certificates.procedures.sheet import UsedStandard
from lims.core import numbers
from lims.core.messages import Message

# Settings that carry over from the instrument's last record. Nothing observed does.
CARRIED_OVER: tuple[str, ...] = (
    "sensor",
    "reference",
    "installation",
    "record_interval",
    "send_interval",
    "current",
    "depth",
)
CARRIED_OVER += ("signal", "compensation", "source")


def start(bench: Bench, previous: LoggerSheet | None) -> LoggerSheet:
    instrument = bench.instrument
    nominals = [f"{point:f}" for point in sorted(bench.order.points_in("℃"))]
    if not nominals:
        nominals = [str(point) for point in suggested_points(*instrument.limits)] if instrument.limits else [""] * 5
    sheet = LoggerSheet(mpe=instrument.mpe, record_interval="60", send_interval="60")
    names = [f"CH{number}" for number in range(1, min(max(instrument.channels, 1), MAX_CHANNELS) + 1)]
    displays = ["stored"]
    if previous:
        sheet = sheet.model_copy(update={name: getattr(previous, name) for name in CARRIED_OVER})
        displays = [run.display for run in previous.runs if run.phase == "before"] or displays
        if len(previous.channels) == len(names):
            names = [channel.name for channel in previous.channels]
    sheet.channels = [Channel(id=f"c{number}", name=name) for number, name in enumerate(names, start=1)]
    for number, display in enumerate(displays, start=1):
        points = [
            Point(nominal=nominal, id=f"p{index}") for index, nominal in enumerate(nominals[:MAX_POINTS], start=1)
        ]
        sheet.runs.append(Run(id=f"r{number}", display=display, resolution=instrument.resolution, points=points))
    if not previous:
        _choose_setup(sheet, bench)
    choose_standards(sheet, bench.standards)
    return sheet


def _nominals(sheet: LoggerSheet) -> set[Decimal]:
    return {value for _, point, _ in sheet.points() if (value := numbers.parse(point.nominal)) is not None}


def _choose_setup(sheet: LoggerSheet, bench: Bench) -> None:
    """Mercury in a bath, unless the logger is too fine for it or the laboratory is better equipped otherwise."""

    def reach(kind: str) -> int:
        return sum(any(each.covers(nominal) for each in bench.of_kind(kind)) for nominal in _nominals(sheet))

    fine = (numbers.parse(bench.instrument.resolution) or 1) < Decimal("0.05")
    if bench.of_kind("bridge") and (reach("sprt"), fine) > (reach("mercury"), False):
        sheet.reference = "sprt"
    if reach("chamber") > reach("bath"):
        sheet.installation = "in_chamber"


def choose_standards(sheet: LoggerSheet, usable: Sequence[Standard]) -> None:
    """Keep the standards that still fit the set-up, and add the fewest that cover the remaining points."""
    if sheet.sensorless:
        _choose_sources(sheet, usable)
        return
    kinds = [sheet.reference, *(["bridge"] if sheet.reference == "sprt" else []), sheet.bath_kind]
    unfit = {str(each.id) for each in usable if each.kind not in (*kinds, "timer", "triple_point", "other")}
    sheet.standards = [used for used in sheet.standards if used.id not in unfit]
    for kind in kinds:
        candidates = [each for each in usable if each.kind == kind]
        chosen = [each for each in candidates if str(each.id) in {used.id for used in sheet.standards}]
        added = ([] if chosen else candidates[:1]) if kind == "bridge" else _cover(sheet, candidates, chosen)
        sheet.standards += [UsedStandard(id=str(each.id)) for each in added]
        if kind != "bridge":
            _assign(sheet, "thermometer" if kind == sheet.reference else "bath", [*chosen, *added])


def _choose_sources(sheet: LoggerSheet, usable: Sequence[Standard]) -> None:
    chosen = [str(each.id) for each in sensorless.sources_for(sheet, usable)]
    unfit = {str(each.id) for each in usable if each.kind not in ("timer", "other")} - set(chosen)
    kept = {used.id: used for used in sheet.standards if used.id not in unfit}
    sheet.standards = list(({key: UsedStandard(id=key) for key in chosen} | kept).values())
    sheet.source = chosen[0] if chosen else ""


def _cover(sheet: LoggerSheet, candidates: list[Standard], chosen: list[Standard]) -> list[Standard]:
    left = {nominal for nominal in _nominals(sheet) if not any(each.covers(nominal) for each in chosen)}
    added = []
    while candidates:
        best = max(candidates, key=lambda each: sum(map(each.covers, left)))
        if not (covered := set(filter(best.covers, left))):
            break
        added.append(best)
        left -= covered
    return added


def _assign(sheet: LoggerSheet, cell: str, standards: list[Standard]) -> None:
    """Where two standards overlap at a point, propose the first."""
    for _, point, _ in sheet.points():
        nominal = numbers.parse(point.nominal)
        covering = [str(each.id) for each in standards if nominal is not None and each.covers(nominal)]
        if getattr(point, cell) not in covering:
            setattr(point, cell, covering[0] if len(covering) > 1 else "")


def act(sheet: LoggerSheet, name: str, argument: str) -> None:
    match name:
        case "add_point":
            runs = [run for run in sheet.runs if run.id == argument and len(run.points) < MAX_POINTS]
            if not runs:
                raise CannotDo(Message("A table holds at most %(limit)s points.", limit=MAX_POINTS))
            runs[0].points.append(Point())
        case "remove_point":
            for run in sheet.runs:
                run.points = [point for point in run.points if f"{run.id}.{point.id}" != argument]
        case "add_channel":
            _add_channel(sheet)
        case "remove_channel":
            sheet.channels = [channel for channel in sheet.channels if channel.id != argument]
            for _, point, _ in sheet.points():
                point.readings.pop(argument, None)
        case "add_run":
            if argument not in missing_runs(sheet):
                raise CannotDo(Message("The record already has this table."))
            sheet.runs = sorted([*sheet.runs, missing_runs(sheet)[argument]], key=lambda run: run.phase == "after")
        case "remove_run":
            if not (left := [run for run in sheet.runs if run.id != argument]) or left[0].phase == "after":
                raise CannotDo(Message("The first table stays."))
            sheet.runs = left
        case "checks_normal":
            for check in sheet.checks.values():
                check.verdict = check.verdict or "normal"
        case _:
            raise CannotDo(Message("This record has no such action."))


def _add_channel(sheet: LoggerSheet) -> None:
    if len(sheet.channels) >= MAX_CHANNELS:
        raise CannotDo(Message("A record holds at most %(limit)s channels.", limit=MAX_CHANNELS))
    number, names = len(sheet.channels) + 1, {channel.name for channel in sheet.channels}
    while f"CH{number}" in names:
        number += 1
    sheet.channels.append(Channel(name=f"CH{number}"))


def missing_runs(sheet: LoggerSheet) -> dict[str, Run]:
    """The tables that could be added, by phase and display: the other display, and each one after an adjustment."""
    found = [run for run in sheet.runs if run.phase == "before"]
    offers = {}
    if len(found) == 1:
        display = "stored" if found[0].display == "local" else "local"
        offers[f"before.{display}"] = _like(found[0]).model_copy(update={"display": display})
    for run in found:
        if not any(other.phase == "after" and other.display == run.display for other in sheet.runs):
            offers[f"after.{run.display}"] = _like(run).model_copy(update={"phase": "after"})
    return offers if len(sheet.runs) < 4 else {}


def _like(run: Run) -> Run:
    points = [Point(nominal=point.nominal, thermometer=point.thermometer, bath=point.bath) for point in run.points]
    return Run(display=run.display, resolution=run.resolution, points=points)
