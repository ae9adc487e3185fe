"""Forms of the CMC pages."""

import re
from typing import Any

from django import forms
from django.apps import apps
from django.conf import settings
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from budgets.cmc import offers
from budgets.cmc.checking import MAX_SEGMENTS
from budgets.cmc.models import Comparison, Entry, Evaluation, ScopeVersion
from budgets.cmc.plain.expressing import Choice
from budgets.cmc.plain.segments import FORMS, Form
from budgets.engine.rounding import Rule
from lims.core.errors import Refused
from lims.core.pages.forms import Picker, RegisterForm, shown_when
from lims.core.text.symbols import as_text

COVERING = "covering"
SPARE_ROWS = 3


def _forms() -> list[tuple[str, str]]:
    return [(form.value, as_text(label)) for form, label in FORMS.items()]


def _subjects() -> list[Any]:
    groups: dict[str, list[tuple[str, str]]] = {}
    for subject in offers.subjects().values():
        groups.setdefault(subject.specification, []).append((subject.key, subject.label))
    return [("", "---------"), *groups.items()]


class ScopeForm(RegisterForm):
    class Meta:
        model = ScopeVersion
        fields = ["effective_from", "note"]
        help_texts = {"effective_from": _("It applies to calibrations from this day on, once it is published.")}


class QuantityForm(RegisterForm):
    subject = forms.ChoiceField(label=_("Procedure and quantity"), choices=_subjects)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial.setdefault("subject", f"{self.instance.procedure}:{self.instance.quantity}")
        self.fields["subject"].widget.attrs["data-wide"] = True
        self.order_fields(["subject"])

    def clean_subject(self) -> str:
        self.instance.procedure, self.instance.quantity = self.cleaned_data["subject"].split(":")
        return self.cleaned_data["subject"]


class EvaluationForm(QuantityForm):
    start_from: forms.ModelChoiceField = forms.ModelChoiceField(
        None, label=_("Record"), required=False, widget=Picker("records:records", shown_when("source", ["record"]))
    )

    class Meta:
        model = Evaluation
        fields = ["source", "start_from", "values"]
        widgets = {"values": forms.Textarea({"rows": 6})}
        help_texts = {
            "values": _(
                "With a record or samples: further values to evaluate, such as 2 V; 5 V, or 1~10 V for eleven. "
                "With U values: one point a line, such as 10 V; 5.16e-4 V; frequency = 1 kHz."
            )
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        records = apps.get_model(settings.RECORD_MODEL).objects.visible_to(self.user)
        self.fields["start_from"].queryset = records  # type: ignore[attr-defined]

    def clean_start_from(self) -> Any:
        record = self.cleaned_data["start_from"]
        self.instance.record = record.number if record else ""
        return record


class ChoiceForm(forms.Form):
    """Its fields are those of `Choice`, with the covering line as one more form."""

    form = forms.ChoiceField(
        label=_("Form of expression"), choices=lambda: [*_forms(), (COVERING, gettext("Line that covers every point"))]
    )
    mode = forms.ChoiceField(
        label=_("Rounding of the CMC"), choices=[("up", _("Upwards")), ("half_even", _("Half-even"))]
    )
    digits = forms.ChoiceField(
        label=_("Digits of the CMC"), choices=[("2", "2"), ("auto", _("2 after a leading 1 or 2, else 1")), ("1", "1")]
    )
    range = forms.CharField(
        label=_("Measuring range of the CMC"), help_text=_("Such as 1~10 V. Empty: that of the points.")
    )
    boundaries = forms.CharField(label=_("Boundaries between segments"), help_text=_("Such as 125; 225."))
    side = forms.ChoiceField(
        label=_("A boundary belongs to"), choices=[("lower", _("the segment below")), ("upper", _("the segment above"))]
    )
    unit = forms.CharField(label=_("Unit of U"))
    across = forms.ChoiceField(label=_("Matrix over"))
    bands = forms.CharField(label=_("Ends of its bands"), help_text=_("Such as 40 Hz; 1 kHz; 20 kHz. Empty: classes."))

    def __init__(self, data: Any, conditions: dict[str, str]) -> None:
        super().__init__(data)
        self.fields["across"].choices = [("", "—"), *conditions.items()]  # type: ignore[attr-defined]
        for field in self.fields.values():
            field.required = False

    def rule(self) -> Rule:
        self.is_valid()
        return Rule(self.cleaned_data.get("digits") or "2", self.cleaned_data.get("mode") or "up")

    def choice(self) -> Choice:
        given = {name: value for name, value in self.cleaned_data.items() if value}
        form, side = given.pop("form", Form.ABSOLUTE), given.pop("side", "lower")
        covering = form == COVERING
        return Choice(
            Form.LINE if covering else Form(form), covering=covering, boundary_in_lower=side == "lower", **given
        )


class SegmentForm(forms.Form):
    range = forms.CharField(label=_("Measuring range of the CMC"), max_length=200, required=False)
    conditions = forms.CharField(label=_("Further conditions"), max_length=200, required=False)
    form = forms.ChoiceField(label=_("Form of expression"), choices=_forms, required=False)
    a = forms.CharField(label="a", max_length=40, required=False)
    U = forms.CharField(label=_("U, or b"), max_length=40, required=False)
    U_end = forms.CharField(label=_("U at the upper end"), max_length=40, required=False)
    unit = forms.CharField(label=_("Unit of U"), max_length=40, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            field.widget.attrs |= {"aria-label": field.label, "size": 24 if name in ("range", "conditions") else 6}
        del self.fields["form"].widget.attrs["size"]


class EntryForm(QuantityForm):
    class Meta:
        model = Entry
        fields = ["instrument_name", "parameter", "specification", "limitation", "standards"]
        widgets = {"standards": forms.SelectMultiple({"size": 6, "data-wide": True})}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("instrument_name", "parameter", "specification"):
            self.fields[name].help_text = _("Empty: as the procedure names it.")
        rows = forms.formset_factory(SegmentForm, extra=SPARE_ROWS, max_num=MAX_SEGMENTS, absolute_max=MAX_SEGMENTS + 1)
        self.rows = rows(self.data if self.is_bound else None, initial=self.instance.segments, prefix="segments")
        self.filled: list[SegmentForm] = []

    def clean(self) -> dict[str, Any]:
        if self.rows.is_valid():
            self.filled = [row for row in self.rows if any(row.cleaned_data.get(name) for name in ("range", "U"))]
            self.instance.segments = [row.cleaned_data for row in self.filled]
        else:
            self.add_error(None, gettext("Correct the segments below."))
        return super().clean()

    def mark(self, refused: Refused) -> None:
        """Put a refusal beside its segment's field."""
        if place := re.fullmatch(r"segments\[(\d+)\]\.(\w+)", refused.path):
            self.filled[int(place[1])].add_error(place[2], refused.text)
            raise Refused(gettext("Correct the segments below."))


class ComparisonForm(QuantityForm):
    class Meta:
        model = Comparison
        fields = ["name", "organiser", "measured_on", "scope", "full_scale", "results"]
        widgets = {"results": forms.Textarea({"rows": 8})}
        help_texts = {
            "scope": _("The version whose CMC is used. A draft will do for an application."),
            "full_scale": _("With its unit. Needed only for a CMC in %FS."),
            "results": _(
                "One point a line: the point; our result; the reference value; its U (k = 2); any conditions. "
                "Such as 20 ℃; 0.05 ℃; 0.02 ℃; 0.03 ℃. Rows pasted from Excel will do."
            ),
        }
