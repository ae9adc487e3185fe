"""Forms for plans, results, conclusions, certified values and traces."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from certificates.records.states import MAX_REASON
from certificates.standard_checks import entries
from certificates.standard_checks.models import CertifiedValues, Conclusion, Plan, Result, Step, Task, Trace
from lims.core.pages.forms import RegisterForm, shown_when

_CRITERIA = {"reference": Task.CHECK, "tolerance": Task.CHECK, "permitted_s": Task.REPEATABILITY}
_CELLS = {"class": "cells", "rows": 8, "spellcheck": "false"}


class PlanForm(RegisterForm):
    sections = [
        ("", ["task", "point", "artefact", "unit", "size", "interval_months", "first_due_on", "ended"]),
        (_("Criteria for results entered from now on"), list(_CRITERIA)),
    ]

    class Meta:
        model = Plan
        fields = ["task", "point", "artefact", "unit", "size", "interval_months", "first_due_on", "ended", *_CRITERIA]
        help_texts = {
            "point": _("Such as: resistance at the triple point."),
            "tolerance": _("Of the mean from the reference value. Control limits join it after 20 checks."),
            "permitted_s": _("Of a single reading, as the budgets take it."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, task in _CRITERIA.items():
            self.fields[name].widget.attrs |= shown_when("task", [task])
        if not self.instance.pk:
            del self.fields["ended"]
        elif self.instance.results.exists():
            for name in ("task", "unit", "size", "first_due_on"):
                self.fields[name].disabled = True

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        for name, task in _CRITERIA.items():
            if task != values.get("task"):
                self.errors.pop(name, None)
                values[name] = ""
        return values


class ReadingsField(forms.CharField):
    def prepare_value(self, value: Any) -> str:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return entries.read_readings(super().clean(value))


class ResultForm(RegisterForm):
    readings = ReadingsField(label=_("Repeated readings"), max_length=10_000, widget=forms.Textarea(_CELLS))

    class Meta:
        model = Result
        fields = ["made_on", "readings", "remarks"]
        widgets = {"remarks": forms.TextInput({"data-wide": True})}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        plan, field = self.instance.plan, self.fields["readings"]
        field.label = f"{field.label} / {plan.unit}" if plan.unit else field.label
        field.widget.attrs |= {"autofocus": True, "rows": min(plan.size, 12) + 1}
        field.help_text = gettext("%(size)s in all: one a line, or pasted from a spreadsheet.") % {"size": plan.size}


class ConclusionForm(RegisterForm):
    class Meta:
        model = Conclusion
        fields = ["note", "set_aside", "new_baseline"]
        widgets = {name: forms.CheckboxInput({"data-wide": True}) for name in ("set_aside", "new_baseline")}
        help_texts = {
            "set_aside": _("It stays on file, but counts for neither the chart nor the next date."),
            "new_baseline": _("After a repair or an adjustment, or with another check standard."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.result.plan.is_check:
            del self.fields["new_baseline"]


class ValuesField(forms.CharField):
    def prepare_value(self, value: Any) -> str:
        return entries.values_as_text(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> entries.Rows:
        return entries.read_values(super().clean(value))


class ValuesForm(RegisterForm):
    rows = ValuesField(
        label=_("Certified values"),
        required=False,
        max_length=40_000,
        widget=forms.Textarea(_CELLS),
        help_text=_(
            "One point a line, typed or pasted: point | value | unit, such as 100 Ω | 100.0012 | Ω. "
            "The value may be an error or a correction, if it is so on every certificate."
        ),
    )

    class Meta:
        model = CertifiedValues
        fields = ["rows", "adjusted"]
        widgets = {"adjusted": forms.CheckboxInput({"data-wide": True})}
        help_texts = {"adjusted": _("The change up to this certificate then does not count as drift.")}


class TraceForm(RegisterForm):
    class Meta:
        model = Trace
        fields = ["since", "until", "closed_on", "finding"]
        help_texts = {
            "since": _("When the standard was last known to be good."),
            "closed_on": _("Once every certificate has been dealt with."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.pk:
            del self.fields["closed_on"]


class MarkForm(forms.Form):
    step = forms.ChoiceField(label=_("Mark as"), choices=[("", "---------"), *Step.choices])
    scope = forms.ChoiceField(label=_("Which certificates"))
    note = forms.CharField(
        label=_("Grounds, or who was told and how"), max_length=MAX_REASON, widget=forms.Textarea({"rows": 2})
    )

    def __init__(self, *args: Any, count: int, **kwargs: Any) -> None:
        """The choice of all names their number, so that it cannot take in one that has not been seen."""
        super().__init__(*args, **kwargs)
        scope: Any = self.fields["scope"]
        everything = gettext("All %(count)s in this list") % {"count": count}
        scope.choices = [("ticked", gettext("Those ticked")), (f"all-{count}", everything)]
        scope.error_messages["invalid_choice"] = gettext("The list has changed. Look at it once more.")
