"""Forms for a model's ranges, a standard's ranges and dials, and a repeatability study."""

import re
from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lims.core import numbers
from lims.core.pages.forms import RegisterForm
from lims.quantities import functions
from lims.quantities.units import spelled
from lims.specifications import columns, faults
from lims.specifications.grid import GridField
from lims.specifications.models import ModelSpecification, StandardSpecification, Study
from lims.standards.models import Kind

MOST_FAULTS = 20


class GridForm(RegisterForm):
    def rows(self, name: str) -> list[dict[str, str]]:
        field = self.fields.get(name)
        return field.numbered if isinstance(field, GridField) else []

    def mark(self, name: str, found: Sequence[faults.Fault]) -> None:
        if found:
            self.fields[name].widget.faults = found
            self.add_error(name, forms.ValidationError([str(fault) for fault in found[:MOST_FAULTS]]))


class ModelSpecificationForm(GridForm):
    ranges = GridField(
        columns.MODEL_RANGES,
        label=_("Functions and ranges"),
        help_text=_(
            "One row for each range, with its figures in the range's unit. Write an MPE as ±(0.01%RD + 0.005%FS), with "
            "counts or a fixed part if it has them. If no range of a function is marked as basic, the most accurate is."
        ),
    )

    class Meta:
        model = ModelSpecification
        fields = ["ranges", "junction_accuracy"]
        help_texts = {"junction_accuracy": _("The manual's limit, without ±. Compensated thermocouples need it.")}

    def clean(self) -> dict[str, Any]:
        self.mark("ranges", faults.of_model_ranges(self.rows("ranges")))
        return super().clean()


class StandardSpecificationForm(GridForm):
    ranges = GridField(
        columns.STANDARD_RANGES,
        label=_("Functions and ranges"),
        help_text=_(
            "One row for each range, with its figures in the range's unit. Write limits as 4 ppm RD + 3 μV, and their "
            "confidence as k=2.58 or 99%; without one they are rectangular. A DC range from 0 serves both polarities."
        ),
    )
    dials = GridField(
        columns.DIALS,
        label=_("Dials"),
        help_text=_("The box's limit is the sum over its dials, plus the range's specified limit if it has one."),
    )

    class Meta:
        model = StandardSpecification
        fields = ["ranges", "dials"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.standard.kind != Kind.RESISTANCE_BOX:
            del self.fields["dials"]

    def clean(self) -> dict[str, Any]:
        self.mark("ranges", faults.of_standard_ranges(self.rows("ranges"), has_dials=any(self.rows("dials"))))
        self.mark("dials", faults.of_dials(self.rows("dials")))
        return super().clean()


class GroupsField(forms.CharField):
    """One group of readings a line. A single column, as it comes from a spreadsheet, is one group."""

    def prepare_value(self, value: Any) -> str:
        return "\n".join(" ".join(group) for group in value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[list[str]]:
        lines = [re.findall(r"[^\s;；、]+", numbers.normalise(line)) for line in super().clean(value).splitlines()]
        groups = [line for line in lines if line]
        return [[group[0] for group in groups]] if all(len(group) == 1 for group in groups) else groups


class StudyForm(RegisterForm):
    quantity = forms.ChoiceField(label=_("Function studied"))
    groups = GroupsField(
        label=_("Repeated readings"),
        max_length=20_000,
        widget=forms.Textarea({"class": "cells", "rows": 6, "spellcheck": "false"}),
        help_text=_(
            "Ten readings in one line or one column; or several groups to be pooled, one a line. "
            "They are in the point's unit, but in mV or Ω for a simulated temperature."
        ),
    )

    class Meta:
        model = Study
        fields = ["quantity", "nominal", "unit", "made_on", "groups", "remarks"]
        widgets = {"remarks": forms.TextInput({"data-wide": True})}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        specification = ModelSpecification.objects.filter(model=self.instance.model).first()
        rows = specification.ranges if specification else []
        keys = [functions.quantity_key(row["direction"], row["function"], row.get("sensor", "")) for row in rows]
        keys = [*(keys or [functions.TEMPERATURE]), *filter(None, [self.instance.quantity])]
        titles = {key: functions.quantity_title(key).translated(gettext) for key in keys}
        self.fields["quantity"].choices = titles  # type: ignore[attr-defined]
        if not rows and not self.instance.pk:
            self.initial["unit"] = "℃"

    def clean_unit(self) -> str:
        return spelled(self.cleaned_data["unit"])
