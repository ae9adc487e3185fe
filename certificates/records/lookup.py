"""The page on which technicians look up thermocouples and RTDs."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from certificates.procedures import signals
from lims.accounts.models import Laboratory
from lims.core import numbers
from lims.core.access import SignedInRequest, allow
from lims.core.fields import NumberTextFormField
from lims.core.numbers import fixed
from lims.core.pages.forms import shown_when
from lims.core.roles import STAFF
from lims.thermometry import RTDS, THERMOCOUPLES, Sensor, sensor

MOST_VALUES = 200


class NumbersField(forms.CharField):
    def clean(self, value: Any) -> list[Decimal]:
        words = super().clean(value).replace("、", " ").replace(";", " ").replace("；", " ").split()
        if len(words) > MOST_VALUES:
            raise forms.ValidationError(gettext("Give at most %(limit)s values.") % {"limit": MOST_VALUES})
        if unread := [word for word in words if numbers.parse(word) is None]:
            raise forms.ValidationError(gettext("“%(text)s” is not a number.") % {"text": unread[0][:40]})
        return [Decimal(numbers.normalise(word)) for word in words]


class LookupForm(forms.Form):
    sensor = forms.ChoiceField(label=_("Sensor type"), choices=[(name, name) for name in THERMOCOUPLES + RTDS])
    junction = NumberTextFormField(
        label=_("Cold junction / ℃"), required=False, widget=forms.TextInput(shown_when("sensor", THERMOCOUPLES))
    )
    temperatures = NumbersField(
        label=_("Temperatures / ℃"), required=False, help_text=_("One or several, with spaces between.")
    )
    signals = NumbersField(label=_("Signals at the terminals / mV or Ω"), required=False)


def _row(curve: Sensor, temperature: Decimal, e: Decimal, *, published: bool) -> list[str]:
    table = signals.table_value(curve.name, temperature, published=published)
    return [f"{temperature:f}", f"{table:f}", f"{table - e:f}", f"{curve.slope(temperature):#.5g}"]


def _rows(form: LookupForm, curve: Sensor, e: Decimal, *, published: bool) -> Iterator[list[str]]:
    """A value that is out of range is named at its field, and the others are still answered."""
    temperatures, values = form.cleaned_data["temperatures"], form.cleaned_data["signals"]
    if not temperatures and not values:
        low, high = map(int, curve.range)
        step = 10 if high - low <= 200 else 50
        temperatures = map(Decimal, sorted({low, high, *range(low + -low % step, high, step)}))
    for temperature in temperatures:
        try:
            yield _row(curve, temperature, e, published=published)
        except ValueError as error:
            form.add_error("temperatures", error.args[0].translated(gettext))
    for value in values:
        try:
            found = curve.inverse(value + e)
        except ValueError as error:
            form.add_error("signals", error.args[0].translated(gettext))
        else:
            yield [fixed(Decimal(found), 3), f"{value + e:f}", f"{value:f}", f"{curve.slope(found):#.5g}"]


@allow(*STAFF)
def lookup_page(request: SignedInRequest) -> HttpResponse:
    form = LookupForm(request.GET if "sensor" in request.GET else {"sensor": "K"})
    context: dict[str, Any] = {"title": _("Thermocouple and RTD tables"), "form": form}
    if form.is_valid():
        curve, published = sensor(form.cleaned_data["sensor"]), Laboratory.current().published_digits
        junction = form.cleaned_data["junction"] if curve.kind == "thermocouple" else ""
        try:
            e = signals.table_value(curve.name, Decimal(junction), published=published) if junction else Decimal(0)
        except ValueError as error:
            form.add_error("junction", error.args[0].translated(gettext))
        else:
            rows = list(_rows(form, curve, e, published=published))
            context |= {"sensor": curve, "e": f"{e:f}" if junction else "", "rows": rows}
    return render(request, "pages/records/lookup.html", context)
