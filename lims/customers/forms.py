"""Forms for customers, instruments and orders."""

from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lims.accounts.models import Role, User
from lims.core.pages.forms import Picker, RegisterForm
from lims.core.registers.procedure_names import procedure_choices, procedure_name
from lims.customers.models import ConformityRule, Customer, Instrument, InstrumentModel, Order, OrderItem

MAX_RECEIVED_AT_ONCE = 500


def _wide() -> forms.TextInput:
    return forms.TextInput({"data-wide": True})


class CustomerForm(RegisterForm):
    class Meta:
        model = Customer
        fields = ["name", "address", "contact", "phone", "email"]
        widgets = {"name": _wide(), "address": _wide()}
        help_texts = {"name": _("As certificates will print it.")}


class InstrumentModelForm(RegisterForm):
    procedure = forms.ChoiceField(label=_("Procedure"), widget=forms.Select({"data-wide": True}))

    class Meta:
        model = InstrumentModel
        fields = ["name", "model", "manufacturer", "procedure", "range_low", "range_high", "unit"]
        fields += ["resolution", "mpe", "channels"]
        help_texts = {
            "unit": _("Of the range and the resolution. Change it unless the instrument is a thermometer."),
            "resolution": _("For a dial or a liquid column, the scale division."),
            "mpe": _("Such as ±0.5, in the unit of the range. A laboratory's own method also takes ±0.25%FS."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = dict(procedure_choices())
        if slug := self.instance.procedure:
            choices.setdefault(slug, procedure_name(slug))
        else:
            self.initial.update({"procedure": next(iter(choices), ""), "unit": "℃"})
        self.fields["procedure"].choices = choices  # type: ignore[attr-defined]


class CustomersOwnForm(RegisterForm):
    """What belongs to a customer stays theirs, so an edit does not offer the choice."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["customer"].disabled = bool(self.instance.pk)


_NEW_CUSTOMER = (_("Add a new customer"), CustomerForm)
_NEW_MODEL = (_("Add a new instrument model"), InstrumentModelForm)


class InstrumentForm(CustomersOwnForm):
    pick_or_add = {"customer": _NEW_CUSTOMER, "model": _NEW_MODEL}

    class Meta:
        model = Instrument
        fields = ["customer", "model", "serial", "asset_number", "interval_months"]
        widgets = {
            "customer": Picker("customers:customers", {"data-wide": True}),
            "model": Picker("customers:models", {"data-wide": True}),
        }


class OrderForm(CustomersOwnForm):
    pick_or_add = {"customer": _NEW_CUSTOMER}
    sections = [
        ("", ["customer", "received_on", "due_on"]),
        (_("The customer's wishes"), ["points", "conformity_rule", "suggest_interval", "remarks"]),
    ]

    class Meta:
        model = Order
        fields = ["customer", "received_on", "due_on", "points", "conformity_rule", "suggest_interval", "remarks"]
        widgets = {"customer": Picker("customers:customers", {"data-wide": True}), "points": _wide()}
        help_texts = {"points": _("Such as 2, 5, 8. Leave it blank for the points that the specification asks for.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["conformity_rule"].choices = [("", _("No statement")), *ConformityRule.choices]  # type: ignore[attr-defined]


class OrderItemForm(RegisterForm):
    class Meta:
        model = OrderItem
        fields = ["condition", "accessories", "assigned_to", "returned_on"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        technicians = Q(pk__in=User.objects.with_role(Role.TECHNICIAN)) | Q(pk=self.instance.assigned_to_id)
        self.fields["assigned_to"].queryset = User.objects.filter(technicians)  # type: ignore[attr-defined]


class ReceiveForm(OrderItemForm):
    """Instruments for an order: one that is registered, or any number of one model by their serial numbers."""

    pick_or_add = {"model": _NEW_MODEL}
    sections = [
        (_("By model and serial number"), ["model", "serials"]),
        (_("Or one that has been here before"), ["known"]),
        (_("On receipt"), ["condition", "accessories", "assigned_to"]),
    ]

    model = forms.ModelChoiceField(
        InstrumentModel.objects.all(), label=_("Instrument model"), widget=Picker("customers:models")
    )
    serials = forms.CharField(
        label=_("Serial numbers"),
        required=False,
        strip=False,
        max_length=MAX_RECEIVED_AT_ONCE * 200,
        widget=forms.Textarea({"class": "cells", "rows": 4, "spellcheck": "false"}),
        help_text=_("One a line: type, scan or paste. A second column pasted from a spreadsheet is the asset number."),
    )
    known = forms.ModelChoiceField(Instrument.objects.all(), label=_("Registered instrument"), required=False)

    class Meta:
        model = OrderItem
        fields = ["condition", "accessories", "assigned_to"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        customer = self.instance.order.customer
        self.fields["known"].widget = Picker("customers:instruments", {"data-wide": True}, customer=customer.pk)
        self.fields["known"].queryset = customer.instruments.all()  # type: ignore[attr-defined]

    def clean_serials(self) -> dict[str, str]:
        """Asset numbers by serial number."""
        found: dict[str, str] = {}
        errors = []
        for row, line in enumerate(self.cleaned_data["serials"].splitlines(), 1):
            if not line.strip():
                continue
            serial, asset_number, *rest = [cell.strip() for cell in f"{line}\t".split("\t")]
            fault = ""
            if not serial or any(rest) or max(len(serial), len(asset_number)) > 100:
                fault = gettext("Give a serial number and at most an asset number, each of up to 100 characters.")
            elif serial in found:
                fault = gettext("%(serial)s is listed twice.") % {"serial": serial}
            if fault:
                errors.append(gettext("Row %(row)s: %(fault)s") % {"row": row, "fault": fault})
            found[serial] = asset_number
        if len(found) > MAX_RECEIVED_AT_ONCE:
            errors = [gettext("Add at most %(count)s instruments at a time.") % {"count": MAX_RECEIVED_AT_ONCE}]
        if errors:
            raise forms.ValidationError(errors[:20])
        return found

    def needs(self, name: str) -> bool:
        return bool(self.cleaned_data.get("serials"))

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        by_serial = values.get("model") or self.new_rows["model"].is_filled_in or not values.get("known")
        if by_serial and not values.get("serials") and not self.has_error("serials"):
            self.add_error("serials", gettext("Enter at least one serial number."))
        return values
