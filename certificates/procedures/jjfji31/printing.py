"""What the raw record (appendix B) and the certificate (appendix C) print."""

from collections.abc import Iterator
from typing import Any

from certificates.procedures.base import Calibration
from certificates.procedures.jjfji31 import cells, entry, items, uncertainties
from certificates.procedures.jjfji31.error_tables import error_tables
from certificates.procedures.jjfji31.repeatability import readings_unit
from certificates.procedures.jjfji31.sheet import SERIES_LENGTH, CalibratorSheet, quantity_of
from certificates.procedures.result_statements import template_versions
from certificates.procedures.tables import Box, Table
from lims.core import numbers
from lims.core.messages import Message
from lims.quantities.functions import quantity_title

SERIES_TO_A_TABLE = 4


def record_context(calibration: Calibration[CalibratorSheet]) -> dict[str, Any]:
    sheet = calibration.sheet
    return _shared(calibration, sheet, in_full=True) | {
        "supply": ["supply_voltage", "supply_frequency"],
        "steps": _steps(sheet),
        "influences": list(_influences(sheet)),
        "series": list(_series(sheet)),
        "templates": template_versions(calibration.results, calibration.bench),
    }


def certificate_context(calibration: Calibration[CalibratorSheet]) -> dict[str, Any]:
    sheet = calibration.sheet
    return _shared(calibration, sheet, in_full=False) | {
        "influences": list(_influence_lines(calibration, sheet)),
        "series": list(_series_lines(calibration, sheet)),
        "typical": uncertainties.typical(calibration),
        "factor": uncertainties.common_factor(calibration),
    }


def further_results(calibration: Calibration[CalibratorSheet]) -> list[Message]:
    sheet = calibration.sheet
    return [*_influence_lines(calibration, sheet), *_series_lines(calibration, sheet)]


def _shared(calibration: Calibration[CalibratorSheet], sheet: CalibratorSheet, *, in_full: bool) -> dict[str, Any]:
    sections = [(items.SECTIONS[key], list(error_tables(calibration, sheet, key))) for key in ("source", "measure")]
    return {
        "titles": items.SECTIONS,
        "checks": [(key, title, sheet.checks[key].remark.strip()) for key, title in items.CHECKS.items()],
        "sections": [section for section in sections if section[1]],
        "results": list(uncertainties.of_every_point(calibration, sheet, in_full=in_full)),
    }


def _amount(text: str, unit: str) -> str:
    return f"{numbers.typeset(numbers.normalise(text))}\xa0{unit}"


def _steps(sheet: CalibratorSheet) -> Table | None:
    blocks = []
    for step in sheet.steps:
        if step.first.strip():
            path = f"steps.{step.id}"
            inputs = [Box(cell=f"{path}.{key}") for key in cells.STEP_INPUTS]
            blocks.append([[Box(sheet.title_of(sheet.block(step.id))), *inputs, Box(output=f"{path}.size")]])
    return Table([list(map(Box, entry.STEP_HEAD))], blocks, widths=[3.5, 1, 1, 1]) if blocks else None


def _influences(sheet: CalibratorSheet) -> Iterator[dict[str, Any]]:
    for pair in sheet.influences:
        item = items.INFLUENCES[pair.id]
        yield {"item": item, "path": f"influences.{pair.id}", "readings": item.readings.items()}


def _influence_lines(calibration: Calibration[CalibratorSheet], sheet: CalibratorSheet) -> Iterator[Message]:
    for pair in sheet.influences:
        item, percent = items.INFLUENCES[pair.id], calibration.outputs.get(f"influences.{pair.id}.percent", "—")
        words = {"item": item.title, "setting": _amount(pair.setting, item.unit), "result": _amount(percent, "%")}
        if item.load:
            ohms = numbers.parse(pair.load) or 0
            load = f"{ohms / 1000:g}\xa0kΩ" if ohms >= 1000 else _amount(pair.load, "Ω")
            yield Message("%(item)s at %(setting)s into %(load)s: %(result)s.", load=load, **words)
        else:
            yield Message("%(item)s at %(setting)s: %(result)s.", **words)


def _series(sheet: CalibratorSheet) -> Iterator[Table]:
    for start in range(0, len(sheet.series), SERIES_TO_A_TABLE):
        group = sheet.series[start : start + SERIES_TO_A_TABLE]
        head = [Box(Message("No."))]
        for series in group:
            block = sheet.block(series.block)
            title = cells.joined(quantity_title(quantity_of(block)), _amount(series.nominal, block.unit))
            if readings_unit(block) != block.unit:
                title = Message("%(title)s, in %(unit)s", title=title, unit=readings_unit(block))
            head.append(Box(title))
        rows = [
            [Box(str(index + 1)), *(Box(cell=f"series.{series.id}.readings.{index}") for series in group)]
            for index in range(SERIES_LENGTH)
            if any(series.readings[index].strip() for series in group)
        ]
        for key, title in entry.SERIES_RESULTS.items():
            rows.append([Box(title), *(Box(output=f"series.{series.id}.{key}") for series in group)])
        yield Table([head], [rows], widths=[1.3, *[1] * len(group)])


def _series_lines(calibration: Calibration[CalibratorSheet], sheet: CalibratorSheet) -> Iterator[Message]:
    """A series of a source function serves its budget only."""
    measured = [series for series in sheet.series if sheet.block(series.block).direction == "measure"]
    for number, series in enumerate(measured, start=1):
        block = sheet.block(series.block)
        yield Message(
            "5.%(number)s %(function)s: the repeatability at %(point)s is %(s)s.",
            number=number,
            function=sheet.phased(block, quantity_title(quantity_of(block))),
            point=_amount(series.nominal, block.unit),
            s=_amount(calibration.outputs.get(f"series.{series.id}.s", "—"), block.unit),
        )
