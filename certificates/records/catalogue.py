"""The procedures that this laboratory can use."""

from typing import Any

from django.utils.translation import get_language, gettext

from certificates.methods.models import Method
from certificates.procedures.base import Procedure
from certificates.procedures.catalogue import built_in, load
from lims.core.messages import translate


def procedures() -> dict[str, Procedure[Any]]:
    """What a new record can follow, by slug."""
    methods = Method.objects.in_use().values_list("slug", "current__definition")
    return built_in() | {slug: load(slug, definition) for slug, definition in methods}


def procedure_choices() -> list[tuple[str, str]]:
    """Slug and label of each procedure, for forms and authorisations. Retired methods still have records."""
    choices = [(slug, f"{each.code} {translate(each.title, gettext)}") for slug, each in built_in().items()]
    chinese = (get_language() or "").startswith("zh")
    published = Method.objects.filter(current__isnull=False)
    for slug, code, name, name_en, retired in published.values_list("slug", "code", "name", "name_en", "retired_at"):
        label = f"{code} {name if chinese else name_en or name}"
        choices.append((slug, gettext("%(name)s (retired)") % {"name": label} if retired else label))
    return choices
