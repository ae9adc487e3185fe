"""The procedures that the laboratory can carry out, which `lims` knows only by name."""

from django.conf import settings
from django.utils.module_loading import import_string


def procedure_choices() -> list[tuple[str, str]]:
    return list(import_string(settings.PROCEDURE_CHOICES)())


def procedure_name(slug: str) -> str:
    return str(dict(procedure_choices()).get(slug, slug))
