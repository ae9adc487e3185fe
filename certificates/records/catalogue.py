"""The procedures that this laboratory can use."""

from typing import Any

from django.utils.translation import gettext

from certificates.procedures.base import Procedure
from certificates.procedures.registry import built_in
from lims.core.messages import translate


def procedures() -> dict[str, Procedure[Any]]:
    """What a new record can follow, by slug."""
    return built_in()


def procedure_choices() -> list[tuple[str, str]]:
    """Slug and label of each procedure, for forms and authorisations."""
    return [(slug, f"{each.code} {translate(each.title, gettext)}") for slug, each in procedures().items()]
