"""`{% load printing %}`: what the templates of certificates and raw records print with; see docs/certificates.md."""

import re
from collections.abc import Iterable

from django import template
from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import SafeString

from certificates.issuing.printing import bilingual, images
from certificates.procedures.bench import Standard
from certificates.procedures.tables import Table
from lims.core.messages import Message

register = template.Library()
register.filter("zh", bilingual.chinese)
register.filter("en", bilingual.english)
register.filter("both", bilingual.both)
register.filter("legible", bilingual.legible)
register.filter("image", images.stored_image)

_SYMBOL = re.compile(r"(?<![A-Za-z])([Ukp])(rel|95|99)?(?=\s*[=＝≤])")


@register.filter
def beside(text: object) -> SafeString:
    """Both languages on one line."""
    return bilingual.both(text, beside=True)


@register.filter
def accuracy(standard: Standard) -> SafeString:
    """A standard's uncertainty or class as the register words it, with U and k in italics."""
    text = standard.accuracy_text
    marked = _SYMBOL.sub(lambda m: f"<i>{m[1]}</i>" + (f"<sub>{m[2]}</sub>" if m[2] else ""), escape(text or "—"))
    return SafeString(re.sub(r" ([=℃])( ?)", lambda m: f"\xa0{m[1]}" + ("\xa0" if m[0] == " = " else m[2]), marked))


@register.simple_tag(takes_context=True)
def table(context: template.Context, table: Table) -> SafeString:
    return context["printer"].table(table)


@register.simple_tag(takes_context=True)
def cell(context: template.Context, *path: object) -> SafeString:
    """The value at a path, which may be given in parts."""
    return context["printer"].cell(".".join(map(str, path)))


@register.simple_tag(takes_context=True)
def spelt(context: template.Context, path: str, text: str) -> SafeString:
    """A value that a cell once held."""
    return bilingual.legible(bilingual.chinese(context["printer"].spelling(path, text)))


@register.simple_tag(takes_context=True)
def facts(context: template.Context, entries: Iterable[str | tuple[Message, str]]) -> SafeString:
    """Labelled values, two to a row. Each entry is a cell's path, or a label and its text."""
    printer = context["printer"]
    pairs = [
        (bilingual.both(entry[0]), beside(entry[1]))
        if isinstance(entry, tuple)
        else (bilingual.both(printer.cells[entry].label), printer.cell(entry))
        for entry in entries
    ]
    empty = [(SafeString(), SafeString())] * (len(pairs) % 2)
    rows = [(*left, *right) for left, right in zip(pairs[::2], [*pairs[1::2], *empty], strict=True)]
    body = format_html_join("", "<tr><th>{}</th><td>{}</td><th>{}</th><td>{}</td></tr>", rows)
    return format_html('<table class="facts"><col class="label"><col><col class="label"><col>{}</table>', body)
