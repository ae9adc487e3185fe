"""The laboratory's profile, which every template can ask for without `{% load %}`."""

from django import template

from lims.accounts.models import Laboratory

register = template.Library()


@register.simple_tag
def current_laboratory() -> Laboratory:
    return Laboratory.current()
