"""A field's value as a page shows it."""

from datetime import date, datetime
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.formats import localize
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from lims.core import numbers
from lims.core.fields import NumberTextField


def field_label(row: models.Model, name: str) -> str:
    return str(capfirst(row._meta.get_field(name).verbose_name))  # type: ignore[union-attr]


def field_text(row: models.Model, name: str) -> str:
    """Plain text; a model overrides it with `get_<name>_display`, as for choices."""
    if display := getattr(row, f"get_{name}_display", None):
        return display() or ""
    field, value = row._meta.get_field(name), getattr(row, name)
    if isinstance(field, models.FileField):
        return _("File %(name)s") % {"name": value.name.rpartition("/")[2][-12:]} if value else ""
    return numbers.typeset(value) if isinstance(field, NumberTextField) else value_text(value)


def value_text(value: Any) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, date):
        return localize(timezone.localtime(value) if isinstance(value, datetime) else value)
    return "" if value is None else str(value)


def link(row: Any) -> str:
    return format_html('<a href="{}">{}</a>', row.get_absolute_url(), row)
