"""Working through a whole record, and the conditions of clauses 6 and 7 that concern it as a whole."""

from decimal import Decimal

from certificates.procedures.bench import Bench
from certificates.procedures.calculation import Working
from certificates.procedures.jjfji31 import electrical, items, layout, points, qualities, repeatability, temperature
from certificates.procedures.jjfji31.sheet import AnyBlock, CalibratorSheet, RangeBlock
from certificates.procedures.jjfji31.site import Site
from lims.core import numbers
from lims.core.messages import Message

DEPARTURES = {
    "ambient": Message("Ambient conditions"),
    "supply": Message("Mains supply"),
    "points": Message("Choice of points"),
    "standards": Message("Adequacy of the standards"),
}
# Clause 6.1.1: the cell, its departure, and the value with its tolerance.
CONDITIONS = (
    ("temperature", "ambient", "20", "2"),
    ("humidity", "ambient", "60", "15"),
    ("supply_voltage", "supply", "220", "22"),
    ("supply_frequency", "supply", "50", "0.5"),
)


def read_sheet(working: Working, sheet: CalibratorSheet, bench: Bench) -> None:
    _check_conditions(working, sheet)
    _check_extent(working, sheet, bench)
    for step in sheet.steps:
        qualities.read_step(working, sheet, bench, step)
    repeated = repeatability.read_series(working, sheet, bench)
    for direction in ("source", "measure"):
        for block in (block for _, blocks in sheet.tables(direction) for block in blocks):
            site = Site(working, bench, block, sheet.title_of(block), sheet.phase_of(block), repeated)
            if not block.ranges(bench):
                working.error(Message("%(table)s is no longer in the model's specification.", table=site.title))
                continue
            if isinstance(block, RangeBlock):
                electrical.read_range(site, block)
            else:
                temperature.read_sensor(site, block)
            _check_points(working, bench, block, site.title)
            qualities.check_specified(working, bench, block, site.title)
    for pair in sheet.influences:
        qualities.read_influence(working, bench, pair)


def _check_conditions(working: Working, sheet: CalibratorSheet) -> None:
    for path, code, middle, tolerance in CONDITIONS:
        value, cell = working.number(path), working.cells[path]
        if value is not None and abs(value - Decimal(middle)) > Decimal(tolerance):
            message = Message(
                "%(what)s was %(value)s, outside %(limits)s.",
                what=cell.label,
                value=f"{numbers.typeset(value)} {cell.unit}",
                limits=f"({middle} ± {tolerance}) {cell.unit}",
            )
            working.depart(code, message, path)
    if sheet.adjusted:
        working.text("adjustment")
    for key, title in items.CHECKS.items():
        if working.choice(f"checks.{key}.verdict") == "abnormal":
            remark = working.text(f"checks.{key}.remark")
            working.warn(Message("%(check)s is abnormal. %(remark)s", check=title, remark=remark))


def _check_extent(working: Working, sheet: CalibratorSheet, bench: Bench) -> None:
    """Table 2 only suggests its items, so leaving one out is for the reviewer to judge."""
    if not bench.instrument.ranges:
        working.error(Message("The register has no functions and ranges for this model. Enter them on its page."))
    elif not any(True for _ in sheet.blocks()):
        working.error(Message("The record needs at least one table."))
    else:
        for title in layout.left_out(sheet, bench).values():
            working.warn(Message("The instrument has this, but the record leaves it out: %(what)s", what=title))
    if wish := bench.order.points.strip():
        working.warn(Message("Compare the points with the customer's wish: %(wish)s", wish=wish))


def _check_points(working: Working, bench: Bench, block: AnyBlock, title: Message) -> None:
    nominals: set[Decimal] = set()
    for point in block.points:
        if (nominal := numbers.parse(point.nominal)) in nominals:
            working.reject(f"{block.path}.points.{point.id}.nominal", Message("This point is in the table twice."))
        elif nominal is not None:
            nominals.add(nominal)
    if not block.points:
        working.error(Message("%(table)s has no points. Add one, or remove the table.", table=title))
    elif not bench.order.points.strip() and (message := points.shortfall(block, bench, title, nominals)):
        working.depart("points", message)
