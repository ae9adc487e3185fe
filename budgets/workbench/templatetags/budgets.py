"""Figures and names in a budget table."""

from decimal import Decimal

from django import template
from django.utils.translation import gettext_lazy as _

from lims.core import numbers

register = template.Library()

DISTRIBUTIONS = {
    "normal": _("Normal distribution"),
    "t": _("t distribution"),
    "rectangular": _("Rectangular"),
    "triangular": _("Triangular"),
    "arcsine": _("Arcsine"),
    "two_point": _("Two-point"),
    "trapezoidal": _("Trapezoidal"),
}


@register.filter
def figure(value: float | str, digits: int = 3) -> str:
    """An intermediate figure, to so many significant digits."""
    if value == "inf":
        return "∞"
    rounded = Decimal(f"{value:.{digits}g}")
    return numbers.typeset(f"{rounded:f}" if not rounded or -7 < rounded.adjusted() < 10 else f"{rounded:e}")


@register.filter
def distribution(name: str) -> str:
    return str(DISTRIBUTIONS.get(name, name))
