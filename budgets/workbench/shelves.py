"""Where procedures offer their budget templates, and their records to try a draft on. Register in `hooks.py`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from lims.accounts.models import User
from lims.core.messages import Message


class Shipped(Protocol):
    """A template as it comes with the software, and what a manager needs to know to edit it."""

    @property
    def title(self) -> Message: ...
    @property
    def document(self) -> Mapping[str, Any]: ...
    @property
    def placeholders(self) -> Mapping[str, Message]: ...
    @property
    def sample(self) -> Mapping[str, Any]: ...
    @property
    def corrections(self) -> Sequence[Message]: ...


@dataclass(frozen=True)
class Trial:
    """What a record gives with some template: by each result's key, its place and the engine's JSON."""

    results: Mapping[str, tuple[Message, Mapping[str, Any]]]
    errors: Sequence[Message]


class Shelf(Protocol):
    def templates(self) -> Mapping[str, Shipped]:
        """By slug."""

    def records(self, user: User, slug: str) -> Sequence[tuple[int, str]]:
        """Some recent records that use the template, each as an id and a label."""

    def try_on(self, user: User, slug: str, record: int, document: Mapping[str, Any]) -> Trial:
        """Evaluate a record with this document in the template's place, and store nothing."""


@dataclass(frozen=True)
class Offered:
    slug: str
    shipped: Shipped
    shelf: Shelf


_shelves: list[Shelf] = []


def add_shelf(shelf: Shelf) -> None:
    _shelves.append(shelf)


def offered_templates() -> dict[str, Offered]:
    return {slug: Offered(slug, shipped, shelf) for shelf in _shelves for slug, shipped in shelf.templates().items()}
