"""JJF(吉) 31—2021, the calibration of thermal instrument (process) calibrators."""

from collections.abc import Mapping, Sequence
from typing import Any

from certificates.procedures import signals
from certificates.procedures.base import Calibration, Procedure
from certificates.procedures.bench import Bench, Standard
from certificates.procedures.calculation import Working
from certificates.procedures.cells import Cell
from certificates.procedures.jjfji31 import actions, cells, entry, layout, printing, reading, uncertainties
from certificates.procedures.jjfji31.sheet import CalibratorSheet, quantity_of
from certificates.procedures.jjfji31.templates import TEMPLATES
from certificates.procedures.outcomes import Result
from lims.core.messages import Message
from lims.quantities.functions import quantity_title


class CalibratorProcedure(Procedure[CalibratorSheet]):
    slug = "jjf-ji-31"
    code = "JJF(吉) 31—2021"
    title = Message("Calibration Specification for Thermal Instrument Calibrators")
    folder = "jjfji31"
    sheet_type = CalibratorSheet
    standard_kinds = ("source", "multimeter", "counter", "resistance_box", "other")
    templates = TEMPLATES
    departures = reading.DEPARTURES

    def start(self, bench: Bench, previous: CalibratorSheet | None) -> CalibratorSheet:
        return layout.start(bench, previous)

    def own_cells(self, sheet: CalibratorSheet, bench: Bench) -> dict[str, Cell]:
        return cells.calibrator_cells(sheet, bench)

    def quantities(self, sheet: CalibratorSheet, bench: Bench) -> Mapping[str, Message]:
        return {key: quantity_title(key) for key in map(quantity_of, sheet.blocks())}

    def read(self, working: Working, sheet: CalibratorSheet, bench: Bench) -> None:
        reading.read_sheet(working, sheet, bench)

    def judge(self, working: Working, results: Sequence[Result]) -> None:
        signals.judge_rounding(working, results)

    def act(self, sheet: CalibratorSheet, bench: Bench, name: str, argument: str) -> None:
        actions.act(sheet, bench, name, argument)

    def rearrange(self, sheet: CalibratorSheet, usable: Sequence[Standard], changed: Sequence[str]) -> None:
        if "add_item" in changed:
            layout.choose_standards(sheet, usable)

    def entry_context(self, sheet: CalibratorSheet, bench: Bench) -> dict[str, Any]:
        return entry.entry_context(sheet, bench)

    def record_context(self, calibration: Calibration[CalibratorSheet]) -> dict[str, Any]:
        return printing.record_context(calibration)

    def certificate_context(self, calibration: Calibration[CalibratorSheet]) -> dict[str, Any]:
        return printing.certificate_context(calibration)

    def derived_figures(self, calibration: Calibration[CalibratorSheet]) -> Mapping[str, Message]:
        return uncertainties.typical_figures(calibration)

    def further_results(self, calibration: Calibration[CalibratorSheet]) -> list[Message]:
        return super().further_results(calibration) + printing.further_results(calibration)


procedure = CalibratorProcedure()
