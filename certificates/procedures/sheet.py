"""The sheet: everything that a technician types into a record, kept as text.

Each text is a cell with a dotted path, such as ``runs.r1.points.p3.standard.0``. Rows are named by their id, so a path
keeps its meaning when other rows come and go. Autosave, corrections and error marks all speak in paths.
"""

import secrets
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints

from lims.core.messages import Message

MAX_TEXT = 2000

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
        """A copy with these cells changed."""
        data = self.model_dump()
        for path, text in texts.items():
            *parents, last = path.split(".")
            node: Any = data
            for step in parents:
                node = next(row for row in node if row["id"] == step) if isinstance(node, list) else node[step]
            node[int(last) if isinstance(node, list) else last] = text
        return self.model_validate(data)


def _flatten(node: object, path: str) -> Iterator[tuple[str, str]]:
    if isinstance(node, str):
        yield path[:-1], node
    elif isinstance(node, dict):
        for key, child in node.items():
            if key != "id":
                yield from _flatten(child, f"{path}{key}.")
    elif isinstance(node, list):
        for index, child in enumerate(node):
            yield from _flatten(child, f"{path}{child['id'] if isinstance(child, dict) else index}.")


@dataclass(frozen=True, slots=True)
class Cell:
    """How one cell is shown and read. Only the cells that a procedure describes can be typed in."""

    label: Message
    kind: Literal["number", "text", "prose", "date", "time", "choice"] = "number"
    unit: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    # Something seen at the bench: its earlier value is kept, and printed struck through, even in a first draft.
    observed: bool = False
    # Changing it changes which cells or standards the sheet has.
    reshapes: bool = False
