"""What an import would do, row by row. Making a plan writes nothing."""

import hashlib
import json
from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any


class Outcome(StrEnum):
    """In the order in which they need attention."""

    ERROR = "error"
    CHANGED = "changed"
    NEW = "new"
    KNOWN = "known"
    REPEATED = "repeated"


class RowFault(Exception):
    """A row cannot be imported. Each argument is a row's number and a message."""


@dataclass
class Line:
    number: int
    outcome: Outcome
    label: str
    notes: list[str] = field(default_factory=list)
    # For a new or changed entry: the instance to save, and the values that it is given.
    entry: Any = None
    values: dict[str, Any] = field(default_factory=dict)


@dataclass
class Plan:
    lines: list[Line]
    # About the file as a whole: columns and rows that were left out.
    warnings: list[str]

    @property
    def counts(self) -> Counter[Outcome]:
        return Counter(line.outcome for line in self.lines)

    @property
    def writes(self) -> list[Line]:
        return [line for line in self.lines if line.outcome in (Outcome.NEW, Outcome.CHANGED)]

    @property
    def digest(self) -> str:
        """Changes if the import would now do something else than the person was shown."""
        writes = [(line.number, line.entry.pk, line.entry.version, line.values) for line in self.writes]
        text = json.dumps(writes, default=lambda value: str(getattr(value, "pk", value)))
        return hashlib.sha256(text.encode()).hexdigest()
