"""Measured numbers, kept as text so that `0.10` stays `0.10`."""

from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from lims.core import numbers


def validate_number(text: str) -> None:
    if numbers.parse(text) is None:
        raise ValidationError(_("Enter a number, such as 20.10 or 1.5e-4."), code="invalid")


def validate_positive(text: str) -> None:
    if (number := numbers.parse(text)) is not None and number <= 0:
        raise ValidationError(_("Enter a number greater than zero."), code="min_value")


def validate_not_negative(text: str) -> None:
    if (number := numbers.parse(text)) is not None and number < 0:
        raise ValidationError(_("This cannot be negative."), code="min_value")


def check_range(low: str, high: str) -> None:
    """Refuse a model's `range_low` and `range_high` unless both are blank or they are in order."""
    if bool(low) != bool(high):
        raise ValidationError({"range_high" if low else "range_low": _("Enter both limits of the range.")})
    lower, upper = numbers.parse(low), numbers.parse(high)
    if lower is not None and upper is not None and lower > upper:
        raise ValidationError({"range_high": _("The upper limit is below the lower limit.")})


class NumberTextFormField(forms.CharField):
    """A number as typed, with what a Chinese input method makes of it turned into ASCII."""

    default_validators = [validate_number]

    def to_python(self, value: Any) -> str:
        return numbers.normalise(super().to_python(value) or "")

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        # No inputmode: a tablet's decimal keypad has no minus sign.
        return {**super().widget_attrs(widget), "class": "number", "autocomplete": "off"}


class NumberTextField(models.CharField):
    """A measured number. Blank means not stated; `Decimal(value)` reads any other."""

    default_validators = [validate_number]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.setdefault("max_length", numbers.MAX_LENGTH)
        super().__init__(*args, **kwargs)

    def to_python(self, value: str | Decimal | None) -> str | None:
        return None if value is None else numbers.normalise(str(value))

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(*args, **{"form_class": NumberTextFormField, **kwargs})
