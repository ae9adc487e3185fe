"""What reading an export gave, kept so that no page has to read the file again."""

import io
from collections.abc import Sequence

import numpy as np
from pydantic import BaseModel

from certificates.runs.models import Export
from certificates.traces import Channel, Mapping, Plateau, Trace, find_plateaus
from certificates.traces.mapping import Unit
from lims.core.messages import Message, verbatim
from lims.core.tables import Ambiguous, TableError


class Found(BaseModel):
    """A channel, without its readings."""

    name: str
    unit: Unit
    count: int
    plateaus: list[Plateau]


class Outcome(BaseModel):
    problem: Message | None = None
    # The key of an open question, and its answers.
    question: str = ""
    options: dict[str, Message] = {}
    channels: list[Found] = []
    serials: list[str] = []
    warnings: list[Message] = []
    mapping: Mapping | None = None
    headings: list[str] = []
    sample: list[tuple[int, list[str]]] = []

    @classmethod
    def of(cls, export: Export) -> "Outcome":
        return cls.model_validate(export.outcome)

    @classmethod
    def of_trace(cls, trace: Trace) -> "Outcome":
        return cls(
            channels=[
                Found(name=each.name, unit=each.unit, count=len(each.values), plateaus=find_plateaus(each))
                for each in trace.channels
            ],
            serials=trace.serials,
            warnings=trace.warnings,
            mapping=trace.mapping,
            headings=trace.headings,
            sample=[(number, [cell[:60] for cell in cells]) for number, cells in trace.sample[:5]],
        )

    @classmethod
    def of_error(cls, error: TableError) -> "Outcome":
        if not isinstance(error, Ambiguous):
            return cls(problem=error.message)
        options = {value: label if isinstance(label, Message) else verbatim(label) for value, label in error.options}
        return cls(problem=error.message, question=error.key, options=options)

    @property
    def state(self) -> Export.State:
        return Export.State.ASKING if self.question else Export.State.FAILED if self.problem else Export.State.READ

    def trace(self, channels: Sequence[Channel] = ()) -> Trace | None:
        return Trace(list(channels), self.serials, self.warnings, self.mapping, [], []) if self.mapping else None


def pack(channels: Sequence[Channel]) -> bytes:
    packed = io.BytesIO()
    parts = [part for each in channels for part in (each.times, np.array(each.values, dtype="S"), each.rows)]
    np.savez_compressed(packed, *parts)
    return packed.getvalue()


def channels_of(export: Export) -> dict[str, Channel]:
    channels = {}
    with export.arrays.storage.open(export.arrays.name or "") as file, np.load(file) as arrays:
        for index, found in enumerate(Outcome.of(export).channels):
            times, values, rows = (arrays[f"arr_{3 * index + part}"] for part in range(3))
            channels[found.name] = Channel(found.name, found.unit, times, values.astype(str).tolist(), rows)
    return channels
