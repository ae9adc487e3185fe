"""Tells the reviewer of results that have moved since the last certificate by more than their uncertainties."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING

from certificates.issuing.models import Certificate
from certificates.records.models import Record
from certificates.tracking.history import AFTER, BEFORE, Place, Value, Values, certified_values, newest_first, values_of
from lims.core import numbers
from lims.core.messages import Message

if TYPE_CHECKING:
    from certificates.procedures.snapshot import Snapshot

MOST_NAMED = 3
ZERO = Decimal(0)


@dataclass(frozen=True)
class Move:
    place: Place
    left: Value
    found: Value
    # The expanded uncertainty of the difference, taking the two results as independent.
    explained: Decimal

    @property
    def size(self) -> Decimal:
        return abs(self.found.y - self.left.y)


def moves(earlier: Values, later: Values) -> list[Move]:
    """From how the instrument was left to how it was found, the least explicable first."""
    unexplained = []
    for place, values in later.items():
        if place not in earlier:
            continue
        left, found = earlier[place][-1], values[0]
        if left.phase == BEFORE or found.phase == AFTER:
            continue  # An adjustment lies between the two.
        if left.U is None or found.U is None:
            continue  # Nothing says how far it may move.
        move = Move(place, left, found, explained=(left.U**2 + found.U**2).sqrt())
        if move.size > move.explained:
            unexplained.append(move)
    return sorted(unexplained, key=lambda move: move.explained / move.size)


def advise(record: Record, snapshot: "Snapshot") -> Iterator[Message]:
    earlier = Certificate.objects.filter(instrument=record.instrument_id, procedure=record.procedure_slug)
    earlier = earlier.filter(calibrated_on__lte=record.calibrated_on).exclude(record=record.amends_id or record.pk)
    if (last := newest_first(earlier).first()) is None:
        return
    moved = moves(certified_values(last), values_of(snapshot.procedure_slug, snapshot.outcomes))
    for move in moved[:MOST_NAMED]:
        place = move.place
        digits = max(numbers.decimals(move.left.U or ZERO), numbers.decimals(move.found.U or ZERO)) + 1
        yield Message(
            "%(series)s at %(point)s has moved from %(left)s to %(found)s since certificate %(number)s of %(day)s. "
            "The two uncertainties explain %(explained)s.",
            series=place.series,
            point=place.label,
            left=_with_unit(f"{move.left.y:f}", place),
            found=_with_unit(f"{move.found.y:f}", place),
            explained=_with_unit(f"{move.explained:.{digits}f}", place),
            number=last.number,
            day=last.calibrated_on,
        )
    if len(moved) > MOST_NAMED:
        yield Message("In all, %(count)s results have moved by more than their uncertainties.", count=len(moved))


def _with_unit(number: str, place: Place) -> str:
    return numbers.typeset(number) + ("" if place.unit in ("", "1") else f" {place.unit}")
