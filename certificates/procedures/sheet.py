"""The sheet: everything that a technician types into a record, kept as text.

Each text is a cell with a dotted path, such as ``runs.r1.points.p3.standard.0``. Rows are named by their id, so a path
keeps its meaning when other rows come and go. Autosave, corrections and error marks all speak in paths.
"""

import secrets
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints

MAX_TEXT = 2000

S = TypeVar("S", bound="Sheet")
Text = Annotated[str, StringConstraints(max_length=MAX_TEXT, pattern=r"^[^\x00]*$")]
Key = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9_-]{1,40}$")]


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Row(Part):
    id: Key = Field(default_factory=lambda: secrets.token_hex(3))


def _distinct(rows: list[Row]) -> list[Row]:
    if len({row.id for row in rows}) < len(rows):
        raise ValueError("two rows have the same id")
    return rows


DISTINCT = AfterValidator(_distinct)


class UsedStandard(Row):
    """The id is the standard's in the register."""

    before: Text = "normal"
    after: Text = "normal"


class ExtraComponent(Row):
    """A component of uncertainty that only this record has."""

    source: Text = ""
    half_width: Text = ""
    # Empty stands for the results' own, if they have but one.
    unit: Text = ""
    distribution: Text = "rectangular"
    quantity: Text = ""

    def applies_to(self, quantity: str) -> bool:
        return self.quantity.strip() in ("", quantity)


class Sheet(Part):
    """The header that every procedure's sheet has."""

    format: Literal[1] = 1
    received_on: Text = ""
    calibrated_on: Text = ""
    place: Text = ""
    temperature: Text = ""
    humidity: Text = ""
    state_before: Text = "normal"
    state_after: Text = "normal"
    sampling: Text = ""
    anomalies: Text = ""
    standards: Annotated[list[UsedStandard], Field(max_length=30), DISTINCT] = []
    components: Annotated[list[ExtraComponent], Field(max_length=10), DISTINCT] = []
    departures: dict[Key, Text] = {}

    def texts(self) -> dict[str, str]:
        """Every cell's text, by path."""
        return dict(_flatten(self.model_dump(), ""))

    def with_texts(self, texts: Mapping[str, str]) -> Self:
        """A copy with the cells at these paths changed.

        >>> Sheet().with_texts({"place": "恒温室"}).texts()["place"]
        '恒温室'
        """
        data = self.model_dump()
        for path, text in texts.items():
            *steps, last = path.split(".")
            holder: Any = data
            for step in steps:
                holder = _child(holder, step)
            if isinstance(holder, list):
                holder[int(last)] = text
            else:
                holder[last] = text
        return self.model_validate(data)

    def as_type(self, kind: type[S]) -> S:
        """This very sheet, for code that works with one procedure's only."""
        if not isinstance(self, kind):
            raise TypeError(f"A {kind.__name__} was expected, not a {type(self).__name__}.")
        return self


def _child(node: Any, step: str) -> Any:
    """One step along a path: a row of a list by its id, or a field by its name."""
    if isinstance(node, list):
        return next(row for row in node if row["id"] == step)
    return node[step]


def _flatten(node: object, prefix: str) -> Iterator[tuple[str, str]]:
    """The path and the text of every cell under `node`. The `prefix` ends with a dot, or is empty."""
    if isinstance(node, str):
        yield prefix.removesuffix("."), node
    elif isinstance(node, dict):
        for name, child in node.items():
            if name != "id":
                yield from _flatten(child, f"{prefix}{name}.")
    elif isinstance(node, list):
        for index, child in enumerate(node):
            step = child["id"] if isinstance(child, dict) else index
            yield from _flatten(child, f"{prefix}{step}.")
