"""A multi-range standard's specification at a point of an electrical table."""

from decimal import Decimal

from certificates.procedures import ranges
from certificates.procedures.bench import Standard
from certificates.procedures.method.figures import Figure
from lims.quantities import functions
from lims.quantities.limits import parse_limit
from lims.quantities.units import convert_point

MEASURING = ("multimeter", "counter")


def need_of(standard: Standard, function: str, nominal: Figure, hertz: Decimal | None) -> ranges.Need | None:
    """None unless the register lists this standard's ranges of the function."""
    direction = "measure" if standard.kind in MEASURING else "source"
    if not ranges.able([standard], direction, function):
        return None
    unit = functions.FUNCTIONS[function].units[0]
    return ranges.Need(direction, function, convert_point(nominal.number, nominal.unit, unit), unit, hertz)


def range_figures(used: ranges.RangeInUse, value: Decimal) -> dict[str, Figure]:
    """By the keys of `names.OF_RANGES`. The share and the fixed part add up to the limit at the value."""
    stated = parse_limit(used.range.specification, used.range.unit)
    share = stated.of_reading if stated else Decimal(0)
    traced = used.values(value)["traceability_U"] or "0"
    return {
        "of_reading": Figure(share),
        "fixed": Figure(used.limit(value) - share * abs(value), used.unit),
        "confidence": Figure(used.k or Decimal(3).sqrt()),
        "traceability": Figure(2 * Decimal(traced) / Decimal(used.range.traceability_k), used.unit),
    }
