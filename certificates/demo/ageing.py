"""What a made-up thermometer's earlier certificates found."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

# How much higher each figure stood, by the number of years before the present certificate.
CORRECTION = ("0", "0.01", "0.01", "0.02")
SHIFTS = {
    "R_tp": ("0", "-0.00006", "-0.00015", "-0.00019"),
    "a": ("0", "0.000003", "0.000004", "0.000008"),
    "a4": ("0", "-0.000002", "0.000001", "0.000003"),
}


def as_years_ago(certificate: Mapping[str, Any], years: int) -> dict[str, Any]:
    figures = dict(certificate)
    if not years:
        return figures
    for name in SHIFTS.keys() & figures.keys():
        figures[name] = f"{Decimal(figures[name]) + Decimal(SHIFTS[name][years]):f}"
    if "points" in figures:
        figures["points"] = [_aged(point, index, years) for index, point in enumerate(figures["points"])]
    return figures


def _aged(point: dict[str, str], index: int, years: int) -> dict[str, str]:
    """The bulb shrinks, which moves all points alike. Each also scatters by a last digit."""
    scatter = Decimal("0.01") * ((index * years + index // 2) % 3 - 1) * (index % 2)
    return point | {"correction": f"{Decimal(point['correction']) + Decimal(CORRECTION[years]) + scatter:zf}"}
