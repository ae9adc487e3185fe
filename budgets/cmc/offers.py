"""What procedures offer to the CMC pages. They register here, since `budgets` does not import `certificates`."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from budgets.cmc.plain.points import Trial
from budgets.cmc.plain.spans import Amount
from lims.core.errors import Refused
from lims.core.messages import Message
from lims.core.text.symbols import as_text


class Subject(NamedTuple):
    """One quantity of one procedure: what a CMC is stated for."""

    procedure: str
    quantity: str
    code: str
    title: Message
    instrument: Message
    parameter: Message
    # The labels of the conditions that its results can have, by key.
    conditions: Mapping[str, Message]
    # A unit of its points and one of its results, where they are known beforehand.
    units: tuple[str, str] | None

    @property
    def key(self) -> str:
        return f"{self.procedure}:{self.quantity}"

    @property
    def specification(self) -> str:
        return f"{self.code}《{as_text(self.title)}》"

    @property
    def label(self) -> str:
        return f"{as_text(self.instrument)} · {as_text(self.parameter)}"


class Sweep(NamedTuple):
    trials: Sequence[Trial]
    instrument: str
    # The ids of the standards' certificates that the budgets rest on.
    certificates: Sequence[int]


class Offer(NamedTuple):
    subjects: Callable[[], Iterable[Subject]]
    # Given a record's number, or none for a method's samples, and further values. Raises BudgetError.
    sweep: Callable[[Subject, str, Sequence[Amount]], Sweep]


_offers: list[Offer] = []


def register(offer: Offer) -> None:
    _offers.append(offer)


def subjects() -> dict[tuple[str, str], Subject]:
    return {(each.procedure, each.quantity): each for offer in _offers for each in offer.subjects()}


def subject_of(procedure: str, quantity: str) -> Subject:
    if subject := subjects().get((procedure, quantity)):
        return subject
    message = Message(
        "The procedure “%(procedure)s” has no quantity “%(quantity)s”.", procedure=procedure, quantity=quantity
    )
    raise Refused(message, "quantity")


def sweep(subject: Subject, record_number: str, values: Sequence[Amount]) -> Sweep:
    offer = next(offer for offer in _offers if subject.key in [each.key for each in offer.subjects()])
    return offer.sweep(subject, record_number, values)
