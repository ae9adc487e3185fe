"""The editor's form: every key of the budget document, with its label and when it applies."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from lims.core.text.labels import Text

DISTRIBUTIONS: dict[str, Text] = {
    "rectangular": _("Rectangular"),
    "triangular": _("Triangular"),
    "trapezoidal": _("Trapezoidal"),
    "arcsine": _("Arcsine"),
    "two_point": _("Two-point"),
    "normal": _("Normal distribution"),
    "t": _("t distribution"),
}
KINDS: dict[str, Text] = {
    "readings": _("Repeated readings"),
    "pooled": _("Pooled standard deviation"),
    "deviation": _("Known standard deviation"),
    "standard": _("Known standard uncertainty"),
    "expanded": _("U from a certificate"),
    "resolution": _("Resolution of a display"),
    "bounds": _("Bounds ±a"),
    "mpe": _("MPE from a specification"),
}


@dataclass(frozen=True)
class Field:
    key: str
    label: Text
    # text, formula, prose, series (a list of numbers) or groups (a list of series)
    control: str = "text"
    # Such as "kind=expanded|distribution=normal": any of these, about earlier fields of the same object.
    when: str = ""
    # The first is what holds if the key is left out.
    choices: Mapping[str, Text] | None = None
    example: Text = ""
    help: Text = ""
    # Put in when a person's choice makes the field appear.
    start: str = ""
    width: str = ""


_BOUNDED = "kind=bounds|kind=mpe"
_FACTOR = "kind=expanded|distribution=normal"
_UNIT = Field("unit", _("Unit"))
_DESCRIPTION = Field("description", _("Meaning"), width="double")
_SOURCE = Field("source", _("Source of uncertainty"), width="double")
_K = _("Coverage factor k")
_P = _("Coverage probability p")

FORM: dict[str, list[Field]] = {
    "budget": [
        Field("title", _("Title"), width="full"),
        Field("description", _("Measurand, method and conditions"), "prose", width="full"),
        Field("measurand", _("Symbol of the measurand"), example="y"),
        Field("unit", _("Unit of the result")),
        Field(
            "model",
            _("Measurement model"),
            "formula",
            example="V^2 / (R0*(1 + alpha*(t - 20[℃])))",
            help=_("Use + - * / ^, brackets, and sqrt, exp, ln, sin and the like. A constant with a unit is 20[℃]."),
            width="full",
        ),
    ],
    "input": [Field("name", _("Symbol")), Field("value", _("Estimate")), _UNIT, _DESCRIPTION],
    "component": [
        Field("kind", _("Evaluated from"), choices=KINDS, width="double"),
        _SOURCE,
        Field(
            "readings",
            _("Readings"),
            "series",
            "kind=readings",
            example=_("Paste from Excel, or type with spaces between"),
            width="full",
        ),
        Field("groups", _("Readings, one group to a line"), "groups", "kind=pooled", width="full"),
        Field(
            "method",
            _("Method for s"),
            when="kind=readings",
            choices={"bessel": _("Bessel's formula"), "range": _("Range method")},
        ),
        Field("s", _("Standard deviation s"), when="kind=deviation"),
        Field(
            "mean_of",
            _("Readings averaged"),
            when="kind=readings|kind=pooled|kind=deviation",
            help=_("If empty: all of a series of readings, otherwise 1."),
            width="double",
        ),
        Field("u", _("Standard uncertainty u"), when="kind=standard"),
        Field("U", _("Expanded uncertainty U"), when="kind=expanded"),
        Field("step", _("Smallest step"), when="kind=resolution"),
        Field("half_width", _("Half-width a"), when="kind=bounds"),
        Field("of_reading", _("Share of reading"), when="kind=mpe", example="0.01%"),
        Field("of_range", _("Share of range"), when="kind=mpe", example="2 ppm"),
        Field("range", _("Full-scale range"), when="kind=mpe"),
        Field("floor", _("Fixed part"), when="kind=mpe"),
        Field(
            "distribution",
            _("Distribution"),
            when=_BOUNDED,
            choices={key: label for key, label in DISTRIBUTIONS.items() if key != "t"},
        ),
        Field("beta", _("Top over base β"), when="distribution=trapezoidal"),
        Field("k", _K, when=_FACTOR),
        Field("p", _P, when=_FACTOR),
    ],
    "component_details": [
        Field("dof", _("Degrees of freedom ν")),
        Field("reliability", _("Reliability Δu/u"), example="25%"),
        Field("type", _("Type of evaluation"), choices={"": _("By its kind"), "A": _("Type A"), "B": _("Type B")}),
        Field("id", _("Short name")),
    ],
    "definition": [Field("name", _("Symbol")), Field("model", _("Expression"), width="double"), _DESCRIPTION],
    "fit": [
        Field("intercept", _("Symbol of the intercept")),
        Field("slope", _("Symbol of the slope")),
        _SOURCE,
        Field("x", _("Values of x"), "series", example=_("Two columns pasted here fill x and y"), width="full"),
        Field("y", _("Values of y"), "series", width="full"),
        Field("x0", _("Reference point x₀"), example="0"),
        Field("x_unit", _("Unit of x")),
        Field("y_unit", _("Unit of y")),
    ],
    "correlation": [
        Field("r", _("Correlation coefficient r"), when="by=stated", width="double"),
        Field("source", _("Cause of the correlation"), width="double"),
    ],
    "coverage": [
        Field("k", _K, when="by=k", example="2"),
        Field("p", _P, when="by=p", start="0.95"),
        Field(
            "distribution",
            _("Distribution of the result"),
            when="by=p",
            choices={key: DISTRIBUTIONS[key] for key in ("t", "rectangular")},
        ),
    ],
    "rounding": [
        Field(
            "digits",
            _("Significant digits"),
            choices={"auto": _("Two if it begins with 1 or 2, else one"), "1": "1", "2": "2"},
            width="double",
        ),
        Field("mode", _("Rounding of U"), choices={"up": _("Always up"), "half_even": "GB/T 8170"}),
    ],
    "options": [
        Field("order", _("Propagation"), choices={"1": _("First order"), "2": _("With higher-order terms")}),
        Field("relative_to", _("Relative U is a share of"), example=_("a symbol or an expression"), width="double"),
    ],
    "meta": [
        Field("uncertainty_unit", _("State u and U in"), example=_("the result's unit")),
        Field("number", _("Report number")),
    ],
    "monte_carlo": [
        Field("trials", _("Trials"), when="by=fixed", example="1000000"),
        Field("seed", _("Random seed"), example="1"),
        Field("p", _P),
        Field("digits", _("Significant digits"), choices={"2": "2", "1": "1", "3": "3"}),
    ],
}

LABELS: dict[str, Text] = {field.key: field.label for fields in FORM.values() for field in fields} | {
    "model": _("Measurement model"),
    "source": _("Source of uncertainty"),
    "distribution": _("Distribution"),
    "definitions": _("Intermediate quantities"),
    "fits": _("Fitted lines"),
    "correlations": _("Correlations"),
    "larger_of": _("Only the largest counts"),
    "monte_carlo": _("Monte Carlo"),
}
CHOICES: dict[tuple[str, str], Text] = {
    (field.key, value): label
    for fields in FORM.values()
    for field in fields
    for value, label in (field.choices or {}).items()
}
