"""Forms and widgets that make every edit page look and behave alike."""

from collections.abc import Iterable, Sequence
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.forms.renderers import TemplatesSetting
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from lims.core.registers.edits import save_row
from lims.core.text.labels import Text


class Renderer(TemplatesSetting):
    """`{{ form }}` is a grid of labelled fields, and `{{ field.as_field_group }}` is one of them."""

    form_template_name = "pages/core/form.html"
    field_template_name = "pages/core/field.html"


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__({"max": "9999-12-31", **(attrs or {})}, format="%Y-%m-%d")


class Picker(forms.Widget):
    """Chooses one of thousands of rows by searching the `ListPage` at `route`; `filters` are that list's."""

    template_name = "pages/core/picker.html"
    choices: Any  # The `ModelChoiceField` sets this.

    def __init__(self, route: str, attrs: dict[str, Any] | None = None, **filters: str | int) -> None:
        super().__init__(attrs)
        self.route, self.filters = route, filters

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        try:
            chosen = self.choices.queryset.filter(pk=value).first() if value else None
        except (ValueError, ValidationError):
            chosen = None
        url = f"{reverse(self.route)}?{urlencode({'choices': 1, **self.filters})}"
        return {**super().get_context(name, value, attrs), "chosen": chosen, "url": url}


def shown_when(name: str, values: Iterable[str]) -> dict[str, str]:
    """Widget attributes that hide a field unless another has one of these values. The server must still check."""
    return {"data-when": name, "data-values": " ".join(values)}


class RegisterForm(forms.ModelForm):
    """A model's form for one `user`.

    `sections` groups its fields under headings; absent fields are passed over. `pick_or_add` gives, for a foreign
    key, the label and the form with which to register its row on the spot instead of choosing one.
    """

    sections: ClassVar[Sequence[tuple[Text, Sequence[str]]]] = ()
    pick_or_add: ClassVar[dict[str, tuple[Text, type["RegisterForm"]]]] = {}

    def __init__(self, *args: Any, user: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        for field in self.fields.values():
            if isinstance(field, forms.DateField):
                field.widget = DateInput()
            elif isinstance(field.widget, forms.Textarea) and field.widget.attrs.get("rows") == "10":
                field.widget.attrs["rows"] = 3
            elif isinstance(field, forms.ModelChoiceField) and hasattr(field.queryset, "visible_to"):
                field.queryset = field.queryset.visible_to(user)  # type: ignore[union-attr]
        self.new_rows = {name: self._offer_new_row(name) for name in self.pick_or_add if self.instance._state.adding}

    def _offer_new_row(self, name: str) -> "RegisterForm":
        label, form_class = self.pick_or_add[name]
        data = self.data if any(key.startswith(f"new-{name}-") for key in self.data) else None
        form = form_class(
            data, user=self.user, prefix=f"new-{name}", empty_permitted=True, use_required_attribute=False
        )
        self.fields[name].required = False
        self.fields[name].widget.attrs["data-wide"] = True
        self.fields[name].new_row = {"label": label, "form": form}  # type: ignore[attr-defined]
        return form

    @property
    def is_filled_in(self) -> bool:
        return self.is_bound and self.has_changed()

    def needs(self, name: str) -> bool:
        """Whether one of `pick_or_add` has to be either chosen or added."""
        return True

    def clean(self) -> dict[str, Any]:
        super().clean()
        for name, form in self.new_rows.items():
            chosen = self.cleaned_data.get(name)
            if chosen and form.is_filled_in:
                self.add_error(name, _("Choose one or add a new one, but not both."))
            elif form.is_filled_in and not form.is_valid():
                self.add_error(name, _("Correct the new entry below."))
            elif not (chosen or form.is_filled_in or self.has_error(name)) and self.needs(name):
                self.add_error(name, _("Choose one, or add a new one."))
        return self.cleaned_data

    def add_error(self, field: str | None, error: Any) -> None:
        """A field that was refused reaches the model blank, so the model's complaint about it would mislead."""
        if field is None and hasattr(error, "error_dict"):
            for name, errors in error.error_dict.items():
                if name not in self.fields or not self.has_error(name):
                    super().add_error(name if name in self.fields else None, errors)
        else:
            super().add_error(field, error)

    def save_new_rows(self) -> None:
        for name, form in self.new_rows.items():
            if form.is_filled_in:
                save_row(user=self.user, row=form.instance)
                self.cleaned_data[name] = form.instance
                if hasattr(type(self.instance), name):
                    setattr(self.instance, name, form.instance)

    def grouped_fields(self) -> list[tuple[Text, list[forms.BoundField]]]:
        groups = [(title, [self[name] for name in names if name in self.fields]) for title, names in self.sections]
        return [(title, fields) for title, fields in groups if fields]
