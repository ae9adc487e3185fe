"""Where an app above `records` offers procedures that are defined as data, such as the laboratory's own methods.

Every command loads this module through `hooks.py`, so it is apart from `catalogue`, which brings in NumPy.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class ProcedureSource:
    # The definition of each procedure that a new record can follow, by slug.
    definitions: Callable[[], Mapping[str, Mapping[str, Any]]]
    # The slug and the label of each procedure that a record may have, in the reader's language.
    choices: Callable[[], list[tuple[str, str]]]


sources: list[ProcedureSource] = []


def add_procedure_source(source: ProcedureSource) -> None:
    """Call it from an app's `hooks.py`."""
    sources.append(source)
