"""The entry grid: appendix A's table, with the channels side by side."""

from itertools import pairwise
from typing import Any

from certificates.procedures.bench import Bench
from certificates.procedures.jjf1366 import sensorless
from certificates.procedures.jjf1366.cells import setup_cells
from certificates.procedures.jjf1366.layout import missing_runs
from certificates.procedures.jjf1366.sheet import CHECKS, DISPLAYS, READINGS, LoggerSheet, Point, Run
from certificates.procedures.tables import Action, Box, Rows, Table
from lims.core.messages import Message


def entry_context(sheet: LoggerSheet, bench: Bench) -> dict[str, Any]:
    return {
        "setup": list(setup_cells(sheet, bench)),
        "checks": Table(
            head=[[Box(title) for title in CHECKS.values()]],
            blocks=[[[Box(cell=f"checks.{key}.verdict", extras=(f"checks.{key}.remark",)) for key in CHECKS]]],
        ),
        "all_normal": Action(Message("Mark the rest normal"), "checks_normal"),
        "runs": [
            {"path": f"runs.{run.id}", "table": _grid(sheet, run), "actions": _run_actions(sheet, run)}
            for run in sheet.runs
        ],
        "more_runs": [Action(_offer(run), "add_run", key) for key, run in missing_runs(sheet).items()],
    }


def _offer(run: Run) -> Message:
    if run.phase == "after":
        return Message("Add readings after adjustment: %(display)s", display=DISPLAYS.get(run.display, run.display))
    return Message("Add a table: %(display)s", display=DISPLAYS[run.display])


def _run_actions(sheet: LoggerSheet, run: Run) -> list[Action]:
    actions = [Action(Message("Add a point"), "add_point", run.id), Action(Message("Add a channel"), "add_channel")]
    if run is not sheet.runs[0]:
        actions.append(Action(Message("Remove this table"), "remove_run", run.id, removes=True))
    return actions


def _grid(sheet: LoggerSheet, run: Run) -> Table:
    if sheet.sensorless:
        standard = sensorless.headings(sheet)
    elif sheet.reference == "sprt":
        standard = [Message("Standard's resistance/Ω"), Message("Actual temperature/℃")]
    else:
        standard = [Message("Standard's indication/℃"), Message("Correction/℃"), Message("Actual temperature/℃")]
    top = [Box(title, rows=2) for title in (Message("Calibration point/℃"), Message("Time of reading"), *standard)]
    top.append(Box(Message("Logger's indication/℃"), columns=max(len(sheet.channels), 1)))
    names = []
    for channel in sheet.channels:
        remove = Action(Message("Remove %(name)s", name=channel.name), "remove_channel", channel.id, removes=True)
        names.append(Box(cell=f"channels.{channel.id}.name", extras=(remove,) if len(sheet.channels) > 1 else ()))
    order = _reading_order(sheet, run)
    blocks = [_block(sheet, run, point, order) for point in run.points]
    return Table(head=[top, names], blocks=blocks, title=sheet.title_of(run))


def _reading_order(sheet: LoggerSheet, run: Run) -> dict[str, str]:
    """A display is read standard, logger, logger, standard, twice (7.3.8). Stored data go down each column."""
    if run.display == "stored":
        return {}
    order = []
    for point in run.points:
        path = run.path_of(point)
        for index in range(READINGS):
            standard = [] if sheet.sensorless else [f"{path}.standard.{index}"]
            logger = [f"{path}.readings.{channel.id}.{index}" for channel in sheet.channels]
            order += logger + standard if index % 2 else standard + logger
    return dict(pairwise(order))


def _block(sheet: LoggerSheet, run: Run, point: Point, order: dict[str, str]) -> Rows:
    path = run.path_of(point)
    keys = [f"{path}.readings.{channel.id}" for channel in sheet.channels]
    sprt = sheet.reference == "sprt"

    def typed(cell: str) -> Box:
        return Box(cell=cell, next=order.get(cell, ""))

    rows = []
    for index in range(READINGS):
        row = [typed(f"{path}.times.{index}")]
        if sheet.sensorless:
            row += [] if index else sensorless.boxes(path, READINGS + 1)
        elif sprt:
            row += [typed(f"{path}.standard.{index}"), Box(output=f"{path}.t0.{index}")]
        else:
            row += [typed(f"{path}.standard.{index}"), *([] if index else [Box(rows=READINGS), Box(rows=READINGS)])]
        rows.append(row + [typed(f"{key}.{index}") for key in keys])
    remove = Action(Message("Remove this point"), "remove_point", f"{run.id}.{point.id}", removes=True)
    extras = (f"{path}.thermometer", f"{path}.bath", remove)
    rows[0].insert(0, Box(cell=f"{path}.nominal", rows=READINGS + 3, heading=True, extras=extras))
    means = [f"{path}.standard_mean", *([] if sprt else [f"{path}.correction"]), f"{path}.actual"]
    means = [*([] if sheet.sensorless else means), *(f"{key}.mean" for key in keys)]
    width = 5 if sheet.sensorless else 3 if sprt else 4
    return [
        *rows,
        [Box(Message("Mean"), heading=True), *(Box(output=name) for name in means)],
        [Box(Message("Error of measurement/℃"), columns=width, heading=True), *(Box(output=f"{k}.y") for k in keys)],
        [Box(Message("Expanded uncertainty/℃"), columns=width, heading=True), *(Box(budget=key) for key in keys)],
    ]
