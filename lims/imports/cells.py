"""From a model's fields to a spreadsheet's columns, and from a cell's text to a field's value."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from lims.core import numbers, tables
from lims.core.fields import NumberTextField
from lims.core.tables.columns import fold, split_heading
from lims.core.tables.errors import excerpt
from lims.core.text.labels import Text

_ROUNDED = re.compile(r"\d(\.\d+)?[eE]\+\d\d")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|#{2,})")


def alike(text: str) -> str:
    """A name or a number without what varies between typists: case, width and spaces."""
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


def spellings(label: Text) -> list[str]:
    """A lazy text in the reader's language, then in each of the product's."""
    found = [str(label)]
    for language in ("zh-hans", "en"):
        with translation.override(language):
            found.append(str(label))
    return list(dict.fromkeys(found))


def column(key: str, label: Text, aliases: Sequence[str] = (), **options: Any) -> tables.Column:
    """Known by its label in either language, with or without the unit that the label states."""
    labels = [str(capfirst(each)) for each in spellings(label)]
    if (unit := split_heading(labels[0])[1].strip()) in ("°C", "Ω"):
        options["unit"] = unit.replace("°C", "℃")
        labels += [split_heading(each)[0] for each in labels]
    distinct: dict[str, str] = {}
    for heading in (*labels, *aliases):
        distinct.setdefault(fold(heading), heading)
    return tables.Column(key, list(distinct.values()), **options)


def kind_of(field: models.Field) -> str:
    if isinstance(field, NumberTextField | models.IntegerField):
        return "number"
    return "date" if isinstance(field, models.DateField) else "text"


def value_of(field: models.Field, text: str) -> Any:
    """Raises `ValidationError`."""
    shown = {"text": excerpt(text)}
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise ValidationError(_("“%(text)s” is a spreadsheet's error, not a value.") % shown)
    if field.choices:
        return choose(text, field.flatchoices)
    if kind_of(field) == "date" and not re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        raise ValidationError(_("“%(text)s” is not a date. Write it as 2026-03-09.") % shown)
    if isinstance(field, models.IntegerField):
        if (number := numbers.parse(text)) is None or number != int(number):
            raise ValidationError(_("“%(text)s” is not a whole number.") % shown)
        return int(number)
    if kind_of(field) == "text" and _ROUNDED.fullmatch(text):
        message = _("“%(text)s” has been rounded by a spreadsheet. Format the column as text and type it again.")
        raise ValidationError(message % shown)
    if field.name == "unit":
        return "℃" if text in ("°C", "ºC", "摄氏度") else text
    return field.to_python(" ".join(text.replace("\0", " ").split()))


def choose(text: str, choices: Iterable[tuple[str, Text]]) -> str:
    """The choice that the text names, by its code or by its label in either language."""
    offered = dict(choices)
    found = [code for code, label in offered.items() if fold(text) in map(fold, [code, *spellings(label)])]
    if len(found) != 1:
        words = {"text": excerpt(text), "choices": ", ".join(f"{label} ({code})" for code, label in offered.items())}
        raise ValidationError(_("“%(text)s” is none of these: %(choices)s.") % words)
    return found[0]


def same(field: models.Field, one: Any, other: Any) -> bool:
    """Numbers are compared by value, since a spreadsheet drops the last zero of 0.10."""
    if isinstance(field, NumberTextField) and numbers.parse(one) is not None:
        return numbers.parse(one) == numbers.parse(other)
    if isinstance(field, models.JSONField):
        return _figures(one) == _figures(other)
    return one == other


def _figures(points: list[dict[str, str]]) -> list[dict[str, Any]]:
    return [{key: numbers.parse(text) for key, text in point.items()} for point in points]
