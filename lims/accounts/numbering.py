"""Patterns for certificate numbers, such as `ZS{year}-{number:05}`."""

import re
from datetime import date

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

_NUMBER = re.compile(r"\{number(?::0([1-9]))?\}")
_DATE_PARTS = {"{year}": "%Y", "{yy}": "%y", "{month}": "%m"}
_LITERAL = re.compile(r"[\w ./()\[\]（）〔〕-]*")


def validate_pattern(pattern: str) -> None:
    literal, counters = _NUMBER.subn("0", pattern)
    if counters != 1:
        raise ValidationError(_("The pattern needs {number} exactly once; {number:05} pads it to five digits."))
    if "{month}" in pattern and "{year}" not in pattern and "{yy}" not in pattern:
        raise ValidationError(_("A pattern with {month} needs {year} or {yy} too."))
    if not _LITERAL.fullmatch(_dated(literal, date.min)):
        raise ValidationError(_("Use only letters, digits, - _ . / brackets, {year}, {yy}, {month} and {number}."))


def series(pattern: str, day: date) -> str:
    """The counter's name. It changes, and so the count restarts, whenever the text around the number does."""
    return _NUMBER.sub("#", _dated(pattern, day))


def number(pattern: str, day: date, count: int) -> str:
    return _NUMBER.sub(lambda match: str(count).zfill(int(match[1] or 0)), _dated(pattern, day))


def _dated(pattern: str, day: date) -> str:
    for part, directive in _DATE_PARTS.items():
        pattern = pattern.replace(part, day.strftime(directive))
    return pattern
