"""Tags and filters that every template has, without `{% load %}`."""

from typing import Any

from django import template
from django.templatetags.static import static
from django.utils.html import format_html
from django.utils.translation import gettext, pgettext

from lims.core import access, messages, numbers
from lims.core.pages import field_values, page_hooks

register = template.Library()
register.filter("link", field_values.link)
register.filter("may_open", access.may_open)


@register.filter
def translated(message: Any) -> str:
    """A `Message`, or one stored as JSON, in the reader's language."""
    return messages.translate(messages.Message.from_json(message) if isinstance(message, dict) else message, gettext)


@register.filter
def typeset(number: object) -> str:
    """A number with a true minus sign; nothing for None."""
    return "" if number is None else numbers.typeset(number)


@register.simple_tag
def colon() -> str:
    """Between a label and its value. Chinese has a full-width one, with no space after it."""
    return pgettext("after a label", ": ")


@register.simple_tag
def icon(name: str) -> str:
    return format_html('<svg class="icon" aria-hidden="true"><use href="{}#{}"/></svg>', static("core/icons.svg"), name)


@register.simple_tag(takes_context=True)
def navigation(context: template.Context) -> dict[str, Any]:
    sections, current = page_hooks.navigation(context["request"])
    return {"sections": sections, "current": current}


@register.simple_tag(takes_context=True)
def registered_panels(context: template.Context, subject: Any) -> list[str]:
    return page_hooks.panels(context["request"], subject)


@register.simple_tag(takes_context=True)
def registered_buttons(context: template.Context, subject: Any) -> list[page_hooks.Link]:
    return page_hooks.buttons(context["request"], subject)


@register.filter
def page_numbers(page: Any) -> list[int | str]:
    return list(page.paginator.get_elided_page_range(page.number, on_each_side=2, on_ends=1))
