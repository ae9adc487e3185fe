"""What a logger's raw record (appendix A) and certificate (appendix B) print.

Each function here gives a template its tables as data. Table A.1 is large, and is in `reading_tables`.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from certificates.procedures.base import Calibration
from certificates.procedures.jjf1366 import sensorless
from certificates.procedures.jjf1366.cells import setup_cells
from certificates.procedures.jjf1366.reading_tables import reading_tables
from certificates.procedures.jjf1366.sheet import CHECKS, LoggerSheet
from certificates.procedures.outcomes import Result
from certificates.procedures.result_statements import coverage_statement, template_versions
from certificates.procedures.tables import Box, Table
from lims.core import numbers
from lims.core.messages import Message


def record_context(calibration: Calibration[LoggerSheet]) -> dict[str, Any]:
    """For print/procedures/jjf1366/record.html."""
    return {
        "setup": _setup_facts(calibration),
        "readings": reading_tables(calibration),
        "checks": _checks_table(calibration.sheet),
        "coverage": coverage_statement(calibration.results),
        "templates": template_versions(calibration.results, calibration.bench),
    }


def certificate_context(calibration: Calibration[LoggerSheet]) -> dict[str, Any]:
    """For print/procedures/jjf1366/certificate.html."""
    sheet = calibration.sheet
    signal_paths = []
    if sheet.sensorless:
        signal_paths = list(sensorless.signal_cells(sheet, calibration.bench))
    return {
        "signal": signal_paths,
        "errors": list(_error_tables(sheet, calibration.results)),
        "checks": _checks_table(sheet),
        "coverage": coverage_statement(calibration.results),
    }


def _setup_facts(calibration: Calibration[LoggerSheet]) -> list[str | tuple[Message, str]]:
    """The paths of the set-up's cells. The clock's offset, as a label and a text, follows the two noted times."""
    facts: list[str | tuple[Message, str]] = []
    for path in setup_cells(calibration.sheet, calibration.bench):
        facts.append(path)
        if path == "logger_time":
            seconds = calibration.outputs.get("clock_ahead")
            ahead = f"{numbers.typeset(seconds)} s" if seconds else "—"
            facts.append((Message("Logger's clock ahead by"), ahead))
    return facts


def _error_tables(sheet: LoggerSheet, results: Sequence[Result]) -> Iterator[Table]:
    """B.1. A channel's tables stand together, so that before and after an adjustment can be compared."""
    by_key = {result.key: result for result in results}
    for channel in sheet.channels:
        for run in sheet.runs:
            keys = [f"{run.path_of(point)}.readings.{channel.id}" for point in run.points]
            series = [by_key[key] for key in keys if key in by_key]
            if series:
                yield _error_table(series)


def _error_table(series: Sequence[Result]) -> Table:
    head = [
        Box(Message("Calibration point/℃")),
        Box(Message("Logger's error of measurement/℃")),
        Box(Message("Expanded uncertainty <i>U</i>/℃")),
        Box(Message("Coverage factor <i>k</i>")),
    ]
    widths = [4, 5.6, 4.8, 3.6]
    # Only a k that comes from a coverage probability is printed with its degrees of freedom.
    with_freedom = any(result.reported.nu_eff for result in series)
    if with_freedom:
        head.append(Box(Message("Degrees of freedom <i>ν</i><sub>eff</sub>")))
        widths.append(4)

    blocks = []
    for result in series:
        row = [
            Box(result.nominal, figure=True),
            Box(result.reported.y, figure=True),
            Box(budget=result.key),
            Box(result.reported.k, figure=True),
        ]
        if with_freedom:
            row.append(Box(_degrees_of_freedom(result), figure=True))
        blocks.append([row])  # A page may end after any row.
    return Table(head=[head], blocks=blocks, title=series[0].series, widths=widths)


def _degrees_of_freedom(result: Result) -> str:
    if result.nu_eff is None:
        return "∞"
    return result.reported.nu_eff or "—"


def _checks_table(sheet: LoggerSheet) -> Table:
    """A.2 and B.2: a column for each check."""
    head = [Box(Message("Item checked"))]
    verdicts = [Box(Message("Result of the check"))]
    remarks = [Box(Message("Remark on the check"))]
    for key, title in CHECKS.items():
        head.append(Box(title))
        verdicts.append(Box(cell=f"checks.{key}.verdict"))
        remarks.append(Box(cell=f"checks.{key}.remark"))

    blocks = [[verdicts]]
    if any(check.remark.strip() for check in sheet.checks.values()):
        blocks.append([remarks])
    return Table(head=[head], blocks=blocks, widths=[1.3, 1, 1, 1, 1, 1])
