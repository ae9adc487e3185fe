"""Finds procedures: every package here that has a `procedure`."""

import pkgutil
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from certificates.procedures.base import Procedure


@cache
def built_in() -> dict[str, Procedure[Any]]:
    names = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]) if module.ispkg]
    found = [getattr(import_module(f"{__package__}.{name}"), "procedure", None) for name in names]
    return {procedure.slug: procedure for procedure in found if isinstance(procedure, Procedure)}


def load(slug: str, definition: Mapping[str, Any] | None = None) -> Procedure[Any]:
    """The procedure that a record or a snapshot names. Only one that is defined as data has a `definition`."""
    if definition is None:
        return built_in()[slug]
    from certificates.procedures.method.building import build  # it needs snapshots, which need this module

    return build(definition)
