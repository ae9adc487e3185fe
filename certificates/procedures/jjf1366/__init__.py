"""JJF 1366—2012, the calibration of temperature data loggers."""

from collections.abc import Mapping, Sequence
from typing import Any

from certificates.procedures import signals
from certificates.procedures.base import Calibration, Procedure
from certificates.procedures.bench import Bench, Standard
from certificates.procedures.calculation import Working
from certificates.procedures.cells import Cell
from certificates.procedures.jjf1366 import cells, conditions, entry, errors, layout, printing, sensorless
from certificates.procedures.jjf1366.sheet import LoggerSheet
from certificates.procedures.jjf1366.templates import TEMPLATES
from certificates.procedures.outcomes import Result
from lims.core.messages import Message


class LoggerProcedure(Procedure[LoggerSheet]):
    slug = "jjf-1366"
    code = "JJF 1366—2012"
    title = Message("Calibration Specification of Temperature Data Acquisition Instruments")
    folder = "jjf1366"
    sheet_type = LoggerSheet
    standard_kinds = (
        "mercury",
        "sprt",
        "bridge",
        "bath",
        "chamber",
        "timer",
        "triple_point",
        "other",
        *sensorless.KINDS,
    )
    templates = TEMPLATES
    departures = conditions.DEPARTURES

    def start(self, bench: Bench, previous: LoggerSheet | None) -> LoggerSheet:
        return layout.start(bench, previous)

    def own_cells(self, sheet: LoggerSheet, bench: Bench) -> dict[str, Cell]:
        return cells.logger_cells(sheet, bench)

    def quantities(self, sheet: LoggerSheet, bench: Bench) -> Mapping[str, Message]:
        return {errors.QUANTITY: Message("Temperature")}

    def read(self, working: Working, sheet: LoggerSheet, bench: Bench) -> None:
        limit = conditions.check_setup(working, sheet, bench)
        for run in sheet.runs:
            errors.read_run(working, sheet, bench, run, limit)

    def judge(self, working: Working, results: Sequence[Result]) -> None:
        signals.judge_rounding(working, results)

    def act(self, sheet: LoggerSheet, bench: Bench, name: str, argument: str) -> None:
        layout.act(sheet, name, argument)

    def rearrange(self, sheet: LoggerSheet, usable: Sequence[Standard], changed: Sequence[str]) -> None:
        if "signal" in changed:
            sheet.source = ""
        if {"sensor", "signal", "reference", "installation"} & set(changed):
            layout.choose_standards(sheet, usable)

    def entry_context(self, sheet: LoggerSheet, bench: Bench) -> dict[str, Any]:
        return entry.entry_context(sheet, bench)

    def record_context(self, calibration: Calibration[LoggerSheet]) -> dict[str, Any]:
        return printing.record_context(calibration)

    def certificate_context(self, calibration: Calibration[LoggerSheet]) -> dict[str, Any]:
        return printing.certificate_context(calibration)


procedure = LoggerProcedure()
