"""The published methods, as the records' catalogue of procedures lists them."""

from typing import Any

from django.utils.translation import get_language, gettext

from certificates.methods.models import Method


def definitions_in_use() -> dict[str, dict[str, Any]]:
    """The current publication of each method that is not retired, by slug."""
    return dict(Method.objects.in_use().values_list("slug", "current__definition"))


def published_choices() -> list[tuple[str, str]]:
    """Slug and label of each published method. The retired ones are listed too, since they still have records."""
    in_chinese = (get_language() or "").startswith("zh")
    choices = []
    for method in Method.objects.filter(current__isnull=False).defer("draft"):
        name = method.name
        if method.name_en and not in_chinese:
            name = method.name_en
        label = f"{method.code} {name}"
        if method.retired_at:
            label = gettext("%(name)s (retired)") % {"name": label}
        choices.append((method.slug, label))
    return choices
