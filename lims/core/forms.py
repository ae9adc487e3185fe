"""Forms and widgets that make every edit page look and behave alike."""

from collections.abc import Sequence
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.forms.renderers import TemplatesSetting
from django.urls import reverse
from django.utils.http import urlencode

from lims.core.text import Text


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

    def __init__(self, route: str, attrs: dict[str, Any] | None = None, **filters: object) -> None:
        super().__init__(attrs)
        self.route, self.filters = route, filters

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        try:
            chosen = self.choices.queryset.filter(pk=value).first() if value else None
        except (ValueError, ValidationError):
            chosen = None
        url = f"{reverse(self.route)}?{urlencode({'choices': 1, **self.filters})}"
        return {**super().get_context(name, value, attrs), "chosen": chosen, "url": url}


class RegisterForm(forms.ModelForm):
    """A model's form for one `user`. `sections` groups its fields under headings; absent fields are passed over."""

    sections: ClassVar[Sequence[tuple[Text, Sequence[str]]]] = ()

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

    def grouped_fields(self) -> list[tuple[Text, list[forms.BoundField]]]:
        groups = [(title, [self[name] for name in names if name in self.fields]) for title, names in self.sections]
        return [(title, fields) for title, fields in groups if fields]
