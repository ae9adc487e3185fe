"""The kinds of standard, and which figures each one and its certificates must or may state."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from lims.core import numbers
from lims.core.text.labels import Text


class Kind(models.TextChoices):
    MERCURY = "mercury", _("Mercury thermometer")
    SPRT = "sprt", _("Standard platinum resistance thermometer")
    BRIDGE = "bridge", _("Resistance bridge")
    BATH = "bath", _("Bath")
    CHAMBER = "chamber", _("Chamber")
    TIMER = "timer", _("Timer")
    TRIPLE_POINT = "triple_point", _("Triple point of water cell")
    SOURCE = "source", _("Multifunction source")
    MULTIMETER = "multimeter", _("Multimeter")
    COUNTER = "counter", _("Frequency counter")
    RESISTANCE_BOX = "resistance_box", _("Resistance box")
    OTHER = "other", _("Other")


THERMAL = (Kind.MERCURY, Kind.SPRT, Kind.BATH, Kind.CHAMBER)

# The figure of a standard that only one kind has, and that its budget cannot do without.
OWN_FIGURE: dict[str, str] = {Kind.MERCURY: "division", Kind.SPRT: "triple_point_drift", Kind.BRIDGE: "relative_mpe"}

COEFFICIENTS = ("a", "b", "a4", "b4")
CERTIFICATE_FIGURES = ("U", "k", "R_tp", *COEFFICIENTS, "uniformity", "fluctuation")
_REQUIRED: dict[str, tuple[str, ...]] = {
    Kind.MERCURY: ("U", "k"),
    Kind.SPRT: ("U", "k", "R_tp"),
    Kind.BATH: ("uniformity", "fluctuation"),
    Kind.CHAMBER: ("uniformity", "fluctuation"),
}
TABLE_COLUMNS: dict[str, tuple[str, ...]] = {
    Kind.MERCURY: ("nominal", "correction", "U"),
    Kind.SPRT: ("nominal", "W", "dW_dt", "U"),
}

# A deviation coefficient or a bridge's relative error this large has lost its exponent.
_IMPLAUSIBLE = Decimal("0.01")
_NO_EXPONENT = _("This is far too large. Is its exponent missing, as in 1.5e-5?")
_NEEDED = _("This kind of standard needs this.")
_NOT_ITS_OWN = _("This kind of standard has no such figure.")


def required_figures(kind: str) -> tuple[str, ...]:
    return _REQUIRED.get(kind, ())


def certificate_figures(kind: str) -> tuple[str, ...]:
    return (required_figures(kind) or ("U", "k")) + (COEFFICIENTS if kind == Kind.SPRT else ())


def check_standard(kind: str, fields: Mapping[str, Any]) -> None:
    """Refuse a standard whose fields do not suit its kind."""
    others = [name for owner, name in OWN_FIGURE.items() if owner != kind]
    errors: dict[str, Text] = {name: _NOT_ITS_OWN for name in others if fields[name]}
    if (figure := OWN_FIGURE.get(kind)) and not fields[figure]:
        errors[figure] = _NEEDED
    if kind in THERMAL and not fields["range_low"]:
        errors["range_low"] = errors["range_high"] = _NEEDED
    if kind in THERMAL and fields["unit"] != "℃":
        errors["unit"] = _("This kind of standard is registered in ℃.")
    if _too_large(fields["relative_mpe"]):
        errors["relative_mpe"] = _NO_EXPONENT
    if errors:
        raise ValidationError(errors)


def check_certificate(kind: str, fields: Mapping[str, Any]) -> None:
    """Refuse a certificate whose fields do not suit the kind of its standard."""
    errors: dict[str, Text] = {name: _NO_EXPONENT for name in COEFFICIENTS if _too_large(fields[name])}
    errors |= {name: _NEEDED for name in required_figures(kind) if not fields[name]}
    others = [name for name in CERTIFICATE_FIGURES if name not in (*certificate_figures(kind), "k")]
    errors |= {name: _NOT_ITS_OWN for name in others if fields[name]}
    if not fields["points"] and kind == Kind.MERCURY:
        errors["points"] = _NEEDED
    if not fields["points"] and kind == Kind.SPRT and not any(fields[name] for name in COEFFICIENTS):
        errors["points"] = _("Enter the thermometer's table, its coefficients, or both.")
    if fields["U"] and not fields["k"]:
        errors["k"] = _("An expanded uncertainty needs its coverage factor.")
    for first, second in (("a", "b"), ("a4", "b4")):
        if bool(fields[first]) != bool(fields[second]):
            blank = second if fields[first] else first
            errors[blank] = _("Enter both coefficients of the pair; 0 if the certificate has no such term.")
    if errors:
        raise ValidationError(errors)


def _too_large(text: str) -> bool:
    return abs(numbers.parse(text) or Decimal()) >= _IMPLAUSIBLE
