"""The formulas of clause 7 that need no table. Those that do are in `certificates.procedures.signals`."""

from decimal import Decimal

from certificates.procedures.bench import ModelRange
from lims.quantities.limits import parse_limit


def relative_error(shown: Decimal, standard: Decimal) -> Decimal | None:
    """Formulas (1) and (3), in percent. There is none at zero."""
    return (shown - standard) / standard * 100 if standard else None


def load_regulation(no_load: Decimal, full_load: Decimal) -> Decimal:
    """Formulas (6) and (7), in percent."""
    return abs((no_load - full_load) / full_load) * 100


def stability(highest: Decimal, lowest: Decimal, setting: Decimal) -> Decimal:
    """Formulas (8) to (10), in percent."""
    return (highest - lowest) / abs(setting) * 100


def mpe_at(span: ModelRange, value: Decimal) -> Decimal:
    """In the range's unit, as the value is."""
    if (limit := parse_limit(span.mpe, span.unit)) is None:
        raise ValueError(f"the register holds a limit that cannot be read: {span.mpe}")
    return limit.at(value, full_scale=span.full_scale, resolution=Decimal(span.resolution))
