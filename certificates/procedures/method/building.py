"""The procedure that a method's definition stands for."""

import json
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from certificates.procedures.base import Calibration, Procedure
from certificates.procedures.bench import Bench
from certificates.procedures.calculation import Working
from certificates.procedures.cells import Cell
from certificates.procedures.method import grids, layout, printing, reading
from certificates.procedures.method.definition import Method
from certificates.procedures.method.sheet import MethodSheet, method_cells, sheet_type_of
from lims.core.messages import Message


class MethodProcedure(Procedure[MethodSheet]):
    """Its method must have passed `validation.problems_of`."""

    folder = "method"
    departures = reading.DEPARTURES

    def __init__(self, method: Method) -> None:
        self.method, self.definition = method, method.to_json()
        self.slug, self.code, self.title = method.slug, method.code, method.title.message
        self.standard_kinds = tuple(dict.fromkeys([*(role.kind for role in method.standards), "other"]))
        self.longest_interval_months = method.interval_months
        self.sheet_type = sheet_type_of(method)
        # Its budgets are part of the definition, and are versioned with it.
        self.templates = {}

    def start(self, bench: Bench, previous: MethodSheet | None) -> MethodSheet:
        sheet = self.sheet_type()
        layout.start(self.method, sheet, bench, previous)
        return self.sheet_type.model_validate(sheet.model_dump())

    def own_cells(self, sheet: MethodSheet, bench: Bench) -> dict[str, Cell]:
        return method_cells(self.method, sheet, bench)

    def quantities(self, sheet: MethodSheet, bench: Bench) -> Mapping[str, Message]:
        return {table.key: table.label.message for table in self.method.tables}

    def read(self, working: Working, sheet: MethodSheet, bench: Bench) -> None:
        reading.read_sheet(self.method, working, sheet, bench)

    def act(self, sheet: MethodSheet, bench: Bench, name: str, argument: str) -> None:
        layout.act(self.method, sheet, bench, name, argument)

    def entry_context(self, sheet: MethodSheet, bench: Bench) -> dict[str, Any]:
        return grids.entry_context(self.method, sheet)

    def record_context(self, calibration: Calibration[MethodSheet]) -> dict[str, Any]:
        return printing.record_context(self.method, calibration)

    def certificate_context(self, calibration: Calibration[MethodSheet]) -> dict[str, Any]:
        return printing.certificate_context(self.method, calibration)


def build(definition: Mapping[str, Any]) -> MethodProcedure:
    """The same object for the same definition."""
    return _built(json.dumps(definition, sort_keys=True))


@lru_cache(maxsize=1024)
def _built(text: str) -> MethodProcedure:
    return MethodProcedure(Method.model_validate_json(text))
