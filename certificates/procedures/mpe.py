"""Maximum permissible errors in any unit that the engine knows."""

from decimal import Decimal

from budgets.engine import units
from lims.quantities.limits import Limit, parse_limit

__all__ = ["Limit", "parse_mpe"]


def parse_mpe(text: str, unit: str) -> Limit | None:
    """The limit, with its fixed part in `unit`; None if it cannot be read."""
    return parse_limit(text, unit, _factor)


def _factor(source: str, target: str) -> Decimal | None:
    try:
        return Decimal(f"{units.conversion_factor(source, target):.12g}")
    except ValueError:
        return None
