"""Messages whose templates set quantity symbols with <i>, <sub> and <sup>."""

import re
from collections.abc import Callable

from django.utils.html import escape
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from lims.core.messages import Message

_TAG = re.compile(r"</?(?:i|sub|sup)>")
_ESCAPED_TAG = re.compile(r"&lt;(/?(?:i|sub|sup))&gt;")


def as_html(text: str, translate: Callable[[str], str] = gettext) -> SafeString:
    """Only a message's template is markup. Its parameters, and any other text, are escaped."""
    if not isinstance(text, Message):
        return escape(text)
    template = _ESCAPED_TAG.sub(r"<\1>", escape(translate(text.template)))
    params = {name: as_html(value, translate) for name, value in text.params.items()}
    return SafeString(template % params if params else template)


def as_text(text: str, translate: Callable[[str], str] = gettext) -> str:
    """For attributes, charts and JSON: translated, without the template's tags."""
    return text.translated(lambda template: _TAG.sub("", translate(template))) if isinstance(text, Message) else text
