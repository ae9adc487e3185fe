"""The two ways in which reading stops: a refusal, and a question."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from lims.core.messages import Message

#: What a person has answered so far: a question's key, and the value of the option chosen.
Answers = Mapping[str, str]


class TableError(ValueError):
    """The file cannot be read. `message` says why."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


class Option(NamedTuple):
    value: str
    #: A Message, or words from the file. `lims.core.messages.translate` takes either.
    label: str


class Ambiguous(TableError):
    """The file can be read in several ways. Read it again with `answers[key]` set to one option's value."""

    def __init__(self, message: Message, key: str = "", options: Iterable[Option] = ()) -> None:
        super().__init__(message)
        self.key, self.options = key, tuple(options)


def ask(answers: Answers, key: str, question: Message, options: Iterable[Option]) -> str:
    """The answer to a question. If it has none yet, or one that is not on offer, the question is raised."""
    offered = tuple(options)
    if answers.get(key) in {option.value for option in offered}:
        return answers[key]
    raise Ambiguous(question, key, offered)


def excerpt(text: str, length: int = 40) -> str:
    """Enough of a cell to quote in a message."""
    text = "".join(character if character.isprintable() else " " for character in text[: length + 1])
    return text if len(text) <= length else text[:length] + "…"
