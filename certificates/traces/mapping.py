"""Which column of an export holds what. A technician can correct it, and it is remembered for the instrument model."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from lims.core.messages import Message
from lims.core.tables.dates import Order
from lims.core.tables.limits import MAX_COLUMNS

Unit = Literal["℃", "°F"]
#: A column, counted from 0.
Place = Annotated[int, Field(ge=0, lt=MAX_COLUMNS)]


class ChannelMapping(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    column: Place
    name: str = Field(min_length=1, max_length=100)
    #: For a file that states no unit. What a file does state always wins.
    unit: Unit | None = None


class Mapping(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    version: Literal[1] = 1
    #: The headings of the file that it was made for. In the next file, columns are found again by them.
    headings: tuple[str, ...] = ()
    sheet: str = ""
    time_column: Place
    #: Only if the date is not in the time column.
    date_column: Place | None = None
    #: Used where the dates allow more than one order.
    date_order: Order | None = None
    #: Only if each row holds one channel's reading, and this column says whose.
    channel_column: Place | None = None
    channels: tuple[ChannelMapping, ...] = Field(min_length=1, max_length=MAX_COLUMNS)

    @model_validator(mode="after")
    def _nothing_twice(self) -> Self:
        places = [self.time_column, self.date_column, self.channel_column, *(c.column for c in self.channels)]
        used = [place for place in places if place is not None] + [channel.name for channel in self.channels]
        if len(set(used)) < len(used):
            raise ValueError(Message("Each column and each channel name can be used only once."))
        return self
