"""A problem's path in words, with the page on which it is put right."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from budgets.engine import Problem
from budgets.workbench.fields import LABELS
from certificates.methods.models import Method
from lims.core.text.labels import Text
from lims.core.text.symbols import as_text

WORDS: dict[str, Text] = {
    "slug": _("Identifier"),
    "name": _("Kind of instrument"),
    "code": _("Specification's code"),
    "title": _("Specification's title"),
    "ambient": _("Ambient conditions"),
    "checks": _("Checks before calibration"),
    "standards": _("Standards and equipment"),
    "values": _("Values entered once per record"),
    "tables": _("Tables of points"),
    "columns": _("Columns"),
    "key": _("Key"),
    "label": _("Name in Chinese"),
    "kind": _("Kind"),
    "unit": _("Unit"),
    "units": _("Units of the points"),
    "function": _("Function of a multi-range standard"),
    "expression": _("Default or formula"),
    "count": _("How many"),
    "least": _("At least"),
    "points": _("Points to start with"),
    "budget": _("Uncertainty budget"),
    "mpe": _("Maximum permissible error"),
    "printed": _("On the certificate"),
    "sample": _("Sample readings"),
    "samples": _("Sample readings"),
}
SILENT = ("zh", "inputs", "components")


@dataclass(frozen=True)
class Placed:
    where: str
    message: str
    url: str = ""


def describe(data: Any, path: str) -> str:
    """Such as: Tables of points › 压力 › Columns › 回程误差 › Default or formula."""
    words, node, labels = [], data, WORDS
    for key, index in re.findall(r"([^.\[\]]+)|\[(\d+)\]", path):
        if key:
            node = node.get(key) if isinstance(node, dict) else None
            words += [] if key in SILENT else [str(labels.get(key, key))]
            labels = LABELS if key == "budget" else labels
        else:
            node = node[int(index)] if isinstance(node, list) and int(index) < len(node) else None
            words.append(_name_of(node) or str(int(index) + 1))
    return " › ".join(words)


def _name_of(node: Any) -> str:
    if not isinstance(node, dict):
        return ""
    label = node.get("label")
    names = [label.get("zh") if isinstance(label, dict) else "", *map(node.get, ("key", "name", "source", "id"))]
    return next((name[:40] for name in names if name and isinstance(name, str)), "")


def placed(method: Method, problems: Iterable[Problem]) -> list[Placed]:
    return [Placed(describe(method.draft, path), as_text(why), _page(method, path)) for path, why in problems]


def _page(method: Method, path: str) -> str:
    table = re.match(r"tables\[(\d+)\](?:\.(\w+))?", path)
    if path.startswith("sample") or (table and table[2] == "samples"):
        return reverse("methods:trial", args=[method.pk])
    if table:
        route = "methods:budget" if table[2] == "budget" else "methods:table"
        return reverse(route, args=[method.pk, method.draft["tables"][int(table[1])]["key"]])
    return reverse("methods:table-add" if path == "tables" else "methods:edit", args=[method.pk])
