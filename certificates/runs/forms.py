"""Choosing a run's loggers, and correcting an export's columns."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from pydantic import ValidationError

from certificates.runs import running
from certificates.runs.models import PROCEDURE
from certificates.runs.outcomes import Outcome
from certificates.traces import Mapping
from lims.accounts.models import User
from lims.core.pages.forms import Picker
from lims.customers.models import Instrument, Order

DATE_ORDERS = [
    ("", "—"),
    ("ymd", _("Year, month, day")),
    ("dmy", _("Day, month, year")),
    ("mdy", _("Month, day, year")),
]
MOST_COLUMNS = 250


class LoggersForm(forms.Form):
    order = forms.ModelChoiceField(
        Order.objects.none(), label=_("All the loggers of an order"), required=False, widget=Picker("customers:orders")
    )
    serials = forms.CharField(
        label=_("Loggers by serial number"),
        help_text=_("One to a line: typed, pasted or scanned."),
        required=False,
        max_length=20_000,
        widget=forms.Textarea({"rows": 6}),
    )

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        self.fields["order"].queryset = Order.objects.visible_to(user)  # type: ignore[attr-defined]

    def clean_serials(self) -> list[Instrument]:
        serials = list(dict.fromkeys(filter(None, map(str.strip, self.cleaned_data["serials"].splitlines()))))
        if len(serials) > running.MAX_LOGGERS:
            raise forms.ValidationError(_("A run holds at most %(limit)s loggers.") % {"limit": running.MAX_LOGGERS})
        known = Instrument.objects.visible_to(self.user).filter(model__procedure=PROCEDURE).select_related("model")
        found = {serial: list(known.filter(serial__iexact=serial)[:2]) for serial in serials}
        if unclear := [serial for serial, instruments in found.items() if len(instruments) != 1]:
            message = _("The register has no logger, or more than one, with these serial numbers: %(serials)s")
            raise forms.ValidationError(message % {"serials": ", ".join(unclear)})
        return [instruments[0] for instruments in found.values()]

    def instruments(self) -> list[Instrument]:
        order = self.cleaned_data["order"]
        return [*(running.loggers_of(order) if order else []), *self.cleaned_data["serials"]]


class ColumnsForm(forms.Form):
    """A column is a channel if it is given a name."""

    time_column = forms.TypedChoiceField(label=_("Column of the time"), coerce=int)
    date_column = forms.TypedChoiceField(label=_("Column of the date, if apart"), coerce=int, required=False)
    channel_column = forms.TypedChoiceField(label=_("Column that names each row's channel"), coerce=int, required=False)
    date_order = forms.ChoiceField(label=_("Order of the date"), choices=DATE_ORDERS, required=False)

    def __init__(self, outcome: Outcome, mapping: Mapping, data: Any = None) -> None:
        super().__init__(data, initial=mapping.model_dump())
        self.recognised = mapping
        self.titles = [f"{place + 1} {heading}" for place, heading in enumerate(outcome.headings[:MOST_COLUMNS])]
        for name in ("time_column", "date_column", "channel_column"):
            blank = [] if name == "time_column" else [("", "—")]
            self.fields[name].choices = [*blank, *enumerate(self.titles)]  # type: ignore[attr-defined]
        for place, title in enumerate(self.titles):
            named = forms.TextInput({"aria-label": _("Channel name for column %(column)s") % {"column": title}})
            unit = forms.Select({"aria-label": _("Unit for column %(column)s") % {"column": title}})
            units = [("", _("Unit as in the file")), ("℃", "℃"), ("°F", "°F")]
            self.fields[f"name{place}"] = forms.CharField(required=False, max_length=100, widget=named)
            self.fields[f"unit{place}"] = forms.ChoiceField(required=False, choices=units, widget=unit)
        for channel in mapping.channels:
            self.initial.update({f"name{channel.column}": channel.name, f"unit{channel.column}": channel.unit})

    def columns(self) -> list[tuple[str, forms.BoundField, forms.BoundField]]:
        return [(title, self[f"name{place}"], self[f"unit{place}"]) for place, title in enumerate(self.titles)]

    def clean(self) -> dict[str, Any]:
        given = {name: None if value == "" else value for name, value in self.cleaned_data.items()}
        channels = [
            {"column": place, "name": name, "unit": given.get(f"unit{place}")}
            for place in range(len(self.titles))
            if (name := given.get(f"name{place}"))
        ]
        chosen = {name: given.get(name) for name in self.base_fields} | {"channels": channels}
        try:
            return {"mapping": Mapping.model_validate(self.recognised.model_dump() | chosen)}
        except ValidationError:
            raise forms.ValidationError(_("Name at least one channel, and use no column or name twice.")) from None
