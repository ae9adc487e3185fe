"""The procedures that this laboratory can use: those built in, and those of the `procedure_sources`."""

from typing import Any

from django.utils.translation import gettext

from certificates.procedures.base import Procedure
from certificates.procedures.catalogue import built_in, load
from certificates.records.procedure_sources import sources
from lims.core.messages import translate


def procedures() -> dict[str, Procedure[Any]]:
    """What a new record can follow, by slug."""
    found = dict(built_in())
    for source in sources:
        for slug, definition in source.definitions().items():
            found[slug] = load(slug, definition)
    return found


def procedure_choices() -> list[tuple[str, str]]:
    """Slug and label of each procedure, for forms and authorisations."""
    choices = []
    for slug, procedure in built_in().items():
        choices.append((slug, f"{procedure.code} {translate(procedure.title, gettext)}"))
    for source in sources:
        choices += source.choices()
    return choices
