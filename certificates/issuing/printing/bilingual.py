"""Text on a document: Chinese with smaller English whatever the reader's language, and nothing that cannot print."""

import functools
import re
import unicodedata

from django.utils.functional import Promise
from django.utils.html import escape
from django.utils.safestring import SafeString
from django.utils.translation import trans_real

from lims.core.messages import Message
from lims.core.pdf.rendering import PdfError, render_pdf
from lims.core.text.symbols import as_html

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ", "0123456789+−=()ni")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢᵣᵤᵥ", "0123456789+−=()aeoxhklmnpstiruv")
_SCRIPTS = re.compile("([{}]+)|([{}]+)".format(*("".join(map(chr, table)) for table in (_RAISED, _LOWERED))))
# Control characters, and those that would turn the text after them around.
CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]")
STYLESHEET = "issuing/document.css"


def to_chinese(template: str) -> str:
    return trans_real.translation("zh-hans").gettext(template)


def chinese(text: object) -> SafeString:
    return as_html(_message(text), to_chinese)


def english(text: object) -> SafeString:
    return as_html(_message(text), str)


def both(text: object, *, beside: bool = False) -> SafeString:
    """Somebody's own words, which are the same in both languages, print once."""
    first, second = chinese(text), english(text)
    if first == second:
        return first
    return SafeString(f"{first} <small>{second}</small>" if beside else f'{first}<small class="below">{second}</small>')


def _message(text: object) -> str:
    """Documents are rendered with English active, so a template's `_("…")` gives the message's own template."""
    return text if isinstance(text, str) else Message(str(text)) if isinstance(text, Promise) else str(text)


def code_point(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def finish(body: str) -> SafeString:
    """Set Unicode superscripts and subscripts, which the fonts lack, with markup, and show control characters."""
    body = CONTROLS.sub(lambda match: code_point(match[0]), body)
    return SafeString(_SCRIPTS.sub(_script, body))


def _script(match: re.Match[str]) -> str:
    return f"<sup>{match[1].translate(_RAISED)}</sup>" if match[1] else f"<sub>{match[2].translate(_LOWERED)}</sub>"


def insist_on_glyphs(html: str) -> None:
    """Raise the PdfError that rendering would for a character that no font has, at a fraction of the cost."""
    if rare := sorted(character for character in set(html) if not _common(character)):
        _probe(" ".join(rare))


def legible(html: str) -> SafeString:
    """For text that nobody can change any more, such as a corrected value: what cannot print is named by its code."""
    return SafeString("".join(each if _common(each) or _has_glyph(each) else code_point(each) for each in html))


def _common(character: str) -> bool:
    """Whether the fonts that the system check demands are known to have it, or `finish` takes care of it."""
    if character in "−–µ\u2126\xa0" or _SCRIPTS.match(character) or CONTROLS.match(character):
        return True
    return bool(character.encode("gbk", "ignore")) and unicodedata.category(character) != "Co"


@functools.lru_cache(maxsize=1024)
def _has_glyph(character: str) -> bool:
    try:
        _probe(character)
    except PdfError:
        return False
    return True


def _probe(text: str) -> None:
    render_pdf(f'<html lang="zh"><p>{escape(text)}</p></html>', stylesheets=[STYLESHEET])
