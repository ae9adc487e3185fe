"""The form on which a customer requests a calibration, and those on which the laboratory answers."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from certificates.tracking.models import WISHES, CalibrationRequest
from lims.core.pages.forms import RegisterForm
from lims.customers.models import ConformityRule, Instrument, Order


class InstrumentsField(forms.ModelMultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def label_from_instance(self, obj: Any) -> str:
        return f"{obj} ({obj.asset_number})" if obj.asset_number else str(obj)


class WishesForm(RegisterForm):
    instruments = InstrumentsField(Instrument.objects.select_related("model"), label=_("Instruments"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["conformity_rule"].choices = [("", _("No statement")), *ConformityRule.choices]  # type: ignore[attr-defined]
        self.fields["points"].help_text = _(
            "Such as 2, 5, 8. Leave it blank for the points that the specification asks for."
        )

    def offer(self, instruments: list[Instrument]) -> None:
        """Show these to be ticked."""
        field: Any = self.fields["instruments"]
        field.widget.choices = [(each.pk, field.label_from_instance(each)) for each in instruments]
        if not instruments:
            del self.fields["instruments"]


class RequestForm(WishesForm):
    sections = [("", ["instruments", "others"]), (_("Your wishes"), ["wanted_by", *WISHES])]

    class Meta:
        model = CalibrationRequest
        fields = ["others", "wanted_by", *WISHES]
        help_texts = {"others": _("Any that are not listed: name, model, maker and serial number, one a line.")}


class AcceptForm(WishesForm):
    condition = forms.CharField(label=_("Condition on receipt"), max_length=200, required=False)
    accessories = forms.CharField(label=_("Accessories"), max_length=200, required=False)

    sections = [
        ("", ["instruments", "received_on", "due_on", "condition", "accessories"]),
        (_("The customer's wishes"), WISHES),
    ]

    class Meta:
        model = Order
        fields = ["received_on", "due_on", *WISHES]
        help_texts = {"received_on": _("Or the day on which the instruments are expected.")}


class DeclineForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"), max_length=1000, widget=forms.Textarea({"rows": 3}), help_text=_("The customer sees this.")
    )
