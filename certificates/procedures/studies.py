"""Stored repeatability studies, as components of a budget."""

from decimal import Decimal
from typing import Any

from certificates.procedures.bench import Bench, Study
from lims.quantities.units import convert_point


def nearest_study(bench: Bench, quantity: str, nominal: Decimal, unit: str) -> Study | None:
    """The function's study that is nearest to the point, whatever the polarity; of equally near ones, the latest."""

    def distance(study: Study) -> Decimal:
        point = convert_point(Decimal(study.nominal), study.unit, unit)
        return abs(point - nominal) if unit == "℃" else abs(abs(point) - abs(nominal))

    studies = [study for study in bench.studies if study.quantity == quantity]
    return min(studies, key=lambda study: (distance(study), -study.made_on.toordinal(), -study.id), default=None)


def study_label(study: Study) -> str:
    return f"{study.nominal} {study.unit}, {study.made_on.isoformat()}"


def study_component(study: Study, unit: str, *, mean_of: int) -> dict[str, Any]:
    """For `Measurement.replacing`. `unit` is the point's; a simulated temperature's readings stay in mV or Ω."""
    groups = [[f"{convert_point(Decimal(text), study.unit, unit):f}" for text in group] for group in study.groups]
    source = f"测量重复性（预先评定） Repeatability, stored study ({study_label(study)})"
    return {"kind": "pooled", "groups": groups, "mean_of": mean_of, "source": source}
