"""Finds procedures: the built-in ones, and any that a method's definition stands for."""

import pkgutil
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from certificates.procedures.base import Procedure
from certificates.procedures.method.building import build


@cache
def built_in() -> dict[str, Procedure[Any]]:
    """By slug, the `procedure` of every package here that has one."""
    found = {}
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if not module.ispkg:
            continue
        package = import_module(f"{__package__}.{module.name}")
        procedure = getattr(package, "procedure", None)
        if isinstance(procedure, Procedure):
            found[procedure.slug] = procedure
    return found


def load(slug: str, definition: Mapping[str, Any] | None = None) -> Procedure[Any]:
    """The procedure that a record or a snapshot names. Only one that is defined as data has a `definition`."""
    if definition is None:
        return built_in()[slug]
    return build(definition)
