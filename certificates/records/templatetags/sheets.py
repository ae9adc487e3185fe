"""Draws a worksheet's cells and tables: as inputs for its technician, as text for everybody else.

This is Python rather than a template because a sheet has thousands of cells.
"""

from html import escape

from django import template
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from certificates.procedures.cells import Cell
from certificates.procedures.result_statements import difference_unit
from certificates.procedures.tables import Action, Box, Rows, Table, placed
from certificates.records.worksheet import Worksheet
from lims.core import numbers
from lims.core.text.symbols import as_html, as_text

register = template.Library()
register.filter(difference_unit)
register.filter("symbols", as_html)


@register.simple_tag(takes_context=True)
def field(context: template.Context, *steps: object) -> SafeString:
    """A cell with its label. The steps of the path may be given apart. A cell that the sheet lacks gives nothing."""
    worksheet, path = context["worksheet"], ".".join(map(str, steps))
    if (described := worksheet.cells.get(path)) is None:
        return SafeString("")
    unit = f" / {escape(described.unit)}" if described.unit else ""
    tag = "label" if worksheet.editable else "div"
    caption = f'<span class="caption">{as_html(described.label)}{unit}</span>'
    return SafeString(f'<{tag} class="entry-field {described.kind}">{caption}{_cell(worksheet, path)}</{tag}>')


@register.simple_tag(takes_context=True)
def cell(context: template.Context, *steps: object) -> SafeString:
    return SafeString(_cell(context["worksheet"], ".".join(map(str, steps))))


@register.simple_tag(takes_context=True)
def output(context: template.Context, *steps: object) -> SafeString:
    return SafeString(_output(context["worksheet"], ".".join(map(str, steps))))


@register.simple_tag(takes_context=True)
def action(context: template.Context, what: Action) -> SafeString:
    return SafeString(_button(context["worksheet"], what))


@register.simple_tag(takes_context=True)
def grid(context: template.Context, table: Table) -> SafeString:
    worksheet = context["worksheet"]
    head = f"<thead>{_rows(worksheet, table.head, head=True)}</thead>"
    body = "".join(f"<tbody>{_rows(worksheet, block)}</tbody>" for block in table.blocks)
    return SafeString(f'<div class="grid-frame" tabindex="0"><table class="grid">{head}{body}</table></div>')


def _rows(worksheet: Worksheet, rows: Rows, *, head: bool = False) -> str:
    return "".join(
        f"<tr>{''.join(_box(worksheet, box, None if head else column) for column, box in row)}</tr>"
        for row in placed(rows)
    )


def _box(worksheet: Worksheet, box: Box, column: int | None) -> str:
    if box.cell:
        steering = "" if column is None else f' data-column="{column}"'
        content = _cell(worksheet, box.cell, steering + (f' data-next="{box.next}"' if box.next else ""))
    elif box.output:
        content = _output(worksheet, box.output)
    elif box.budget:
        content = _output(worksheet, f"{box.budget}.U", link=worksheet.budget_url(box.budget))
    else:
        content = escape(numbers.typeset(box.text)) if box.figure else as_html(box.text)
    for extra in box.extras:
        content += _button(worksheet, extra, brief=True) if isinstance(extra, Action) else _cell(worksheet, extra)
    tag = "th" if box.heading or column is None else "td"
    attributes = ' class="figure"' if box.output or box.budget or box.figure else ""
    attributes += f' rowspan="{box.rows}"' if box.rows > 1 else ""
    attributes += f' colspan="{box.columns}"' if box.columns > 1 else ""
    return f"<{tag}{attributes}>{content}</{tag}>"


def _output(worksheet: Worksheet, key: str, *, link: str = "") -> str:
    text = escape(worksheet.outputs.get(key, ""))
    if link:
        hidden = "" if text else " hidden"
        return f'<a data-output="{key}" data-budget href="{escape(link)}"{hidden}>{text}</a>'
    return f'<span data-output="{key}">{text}</span>'


def _button(worksheet: Worksheet, what: Action, *, brief: bool = False) -> str:
    if not worksheet.editable:
        return ""
    label = escape(as_text(what.label))
    attributes = f'type="button" data-action="{what.name}" data-argument="{escape(what.argument)}"'
    if what.removes:
        attributes += f' data-confirm="{escape(_("Remove it? Its readings stay in the record’s history."))}"'
    if brief and what.removes:
        return f'<button {attributes} class="remove" tabindex="-1" title="{label}" aria-label="{label}">×</button>'
    return f'<button {attributes} class="button small">{label}</button>'


def _cell(worksheet: Worksheet, path: str, steering: str = "") -> str:
    if (described := worksheet.cells.get(path)) is None:
        return ""
    text = worksheet.texts.get(path, "")
    if not worksheet.editable:
        return _as_text(worksheet, path, described, text)
    label = escape(as_text(described.label))
    attributes = f'data-cell="{path}" aria-label="{label}" class="{described.kind}"{steering}'
    if described.kind == "choice":
        choices = {"": "", text: text} | {value: as_text(name) for value, name in described.choices.items()}
        options = "".join(
            f'<option value="{escape(value)}"{" selected" if value == text else ""}>{escape(name)}</option>'
            for value, name in choices.items()
            if value or not (text and described.reshapes)
        )
        return f"<select {attributes}>{options}</select>"
    if described.kind == "prose":
        return f'<textarea {attributes} rows="2">{escape(text)}</textarea>'
    return f'<input {attributes} value="{escape(text)}" autocomplete="off" spellcheck="false">'


def _as_text(worksheet: Worksheet, path: str, described: Cell, text: str) -> str:
    if described.kind == "choice":
        text = as_text(described.choices.get(text, text))
    elif described.kind == "number":
        text = numbers.typeset(text)
    mark = worksheet.marks.get(path)
    marked = f' data-mark="{mark.level}" title="{escape(as_text(mark.message))}"' if mark else ""
    shown = escape(text or worksheet.outputs.get(path, ""))
    return f'<span class="shown {described.kind}" id="cell-{path}"{marked}>{shown}</span>'
