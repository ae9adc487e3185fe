"""Figures, names and symbols in a budget table, and the budget editor."""

import json
import math
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import escape
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from budgets.workbench.fields import DISTRIBUTIONS, FORM, KINDS
from lims.core import numbers
from lims.core.messages import translate

register = template.Library()

_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "−0123456789")
_SYMBOL = re.compile(r"(?<![A-Za-z\d_])(?:([uν])_(c|eff)|(U)_?(\d[\d.]*(?:rel)?|rel)|([Uk])(?= =))(?![A-Za-z\d_])")


@register.filter
def figure(value: float | str, digits: int = 3) -> str:
    """An intermediate figure, to so many significant digits."""
    if value in ("inf", math.inf):
        return "∞"
    rounded = Decimal(f"{value:.{digits}g}")
    return numbers.typeset(f"{rounded:f}" if not rounded or -7 < rounded.adjusted() < 10 else f"{rounded:e}")


@register.filter
def distribution(name: str) -> str:
    return str(DISTRIBUTIONS.get(name, name))


@register.filter
def after_number(unit: str) -> str:
    """5 /℃, because the 1 of 5 1/℃ reads as a digit."""
    return "" if unit == "1" else re.sub("^1/", "/", unit)


@register.filter
def has_negligible(result: Mapping[str, Any]) -> bool:
    return any(row["used"] and row["negligible"] for row in result["components"])


@register.filter
def symbols(text: str) -> SafeString:
    """A statement, translated and escaped, with u_c, ν_eff, U95 and powers of ten set as in print."""

    def symbol(match: re.Match[str]) -> str:
        letter, *index = filter(None, match.groups())
        return f"<i>{letter}</i>" + "".join(f"<sub>{each}</sub>" for each in index)

    html = _SYMBOL.sub(symbol, escape(str(translate(text, gettext))))
    return SafeString(re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda match: f"<sup>{match[0].translate(_RAISED)}</sup>", html))


@register.filter(name="math")
def typeset_name(name: str) -> SafeString:
    """An input's name as the formula shows it: alpha_s as α with a subscript."""
    from budgets.engine import mathml  # brings in NumPy, which most commands do not need

    return SafeString(mathml(name, block=False))


@register.filter
def as_json(value: object) -> str:
    """For a data attribute. The template escapes it."""
    return json.dumps(value, ensure_ascii=False)


@register.inclusion_tag("pages/workbench/_editor.html")
def budget_editor(
    document: Mapping[str, Any],
    *,
    name: str = "document",
    placeholders: Mapping[str, str] | None = None,
    sample: Mapping[str, Any] | None = None,
    preview_url: str = "",
) -> dict[str, Any]:
    """The editor. With `placeholders` it edits a template, and shows what the `sample` values give."""
    meanings = None if placeholders is None else {key: translate(text, gettext) for key, text in placeholders.items()}
    return {
        "name": name,
        "is_template": placeholders is not None,
        "setup": {"document": dict(document), "placeholders": meanings, "sample": dict(sample or {})},
        "preview_url": preview_url or reverse("workbench:preview"),
        "form": FORM,
        "kinds": KINDS,
    }
