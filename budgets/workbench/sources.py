"""Components that the editor offers from a standard in the register. Other apps add theirs in their `hooks.py`."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from lims.standards.models import Standard


@dataclass(frozen=True)
class Offer:
    """`component` is in the document's format. Give its amounts with their units, so that the engine checks them."""

    label: str
    component: dict[str, Any]


Source = Callable[[Standard, date], Iterable[Offer]]
_sources: list[Source] = []


def add_component_source(source: Source) -> Source:
    """Register `source(standard, day)`, which gives what a standard offers on that day. Works as a decorator."""
    _sources.append(source)
    return source


def offers_of(standard: Standard, day: date) -> list[Offer]:
    """Each component's source names the standard, so that the report says where its figure came from."""
    return [
        Offer(offer.label, {"source": f"{standard}: {offer.label}"} | offer.component)
        for source in _sources
        for offer in source(standard, day)
    ]


def _bounds(label: str, half_width: str) -> Offer:
    return Offer(f"{label} ±{half_width}", {"kind": "bounds", "half_width": half_width})


@add_component_source
def _from_certificate(standard: Standard, day: date) -> Iterator[Offer]:
    if (certificate := standard.certificate_on(day)) is None:
        return
    unit, k = standard.unit, certificate.k or "2"
    stated = [("", certificate.U), *((f" @ {row['nominal']} {unit}", row.get("U")) for row in certificate.points)]
    for point, U in stated:
        if U:
            amount = f"{U} {unit}".strip()
            label = _("certificate %(number)s, U = %(U)s (k = %(k)s)") % {"number": certificate, "U": amount, "k": k}
            yield Offer(label + point, {"kind": "expanded", "U": amount, "k": k})
    for label, size in ((_("uniformity"), certificate.uniformity), (_("fluctuation"), certificate.fluctuation)):
        if size:
            # Laboratories differ on whether the stated figure is the half-width or the whole width.
            yield _bounds(label, f"{size} ℃")
            yield Offer(f"{label} ±{size} ℃/2", {"kind": "bounds", "half_width": f"{size}[℃]/2"})


@add_component_source
def _from_register(standard: Standard, day: date) -> Iterator[Offer]:
    if standard.relative_mpe:
        yield Offer(
            f"{_('relative MPE')} {standard.relative_mpe}", {"kind": "mpe", "of_reading": standard.relative_mpe}
        )
    if standard.division:
        label = _("reading to a tenth of the division, %(division)s ℃") % {"division": standard.division}
        yield Offer(label, {"kind": "resolution", "step": f"{standard.division}[℃]/10"})
    if standard.triple_point_drift:
        yield _bounds(_("change at the triple point"), f"{standard.triple_point_drift} ℃")
