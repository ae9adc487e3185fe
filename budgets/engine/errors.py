"""Why a document cannot be evaluated, and where in it."""

from collections.abc import Callable, Iterable
from types import TracebackType
from typing import Any, NamedTuple

from lims.core.messages import Message


class Problem(NamedTuple):
    path: str  # such as "inputs[1].components[0].k"; empty for the document as a whole
    message: Message

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else str(self.message)


class BudgetError(ValueError):
    """One or more problems, each with its place in the document."""

    def __init__(self, errors: Iterable[Problem]) -> None:
        self.errors = list(errors)
        super().__init__(self.errors)

    def __str__(self) -> str:
        return "\n".join(map(str, self.errors))

    def to_json(self, gettext: Callable[[str], str] | None = None) -> dict[str, Any]:
        """The problems as plain values.

        Args:
            gettext: Translates the messages. Without it they are in English.

        Returns:
            Under "errors", the path and message of each problem.

        Example:
            >>> from budgets.engine import evaluate_many
            >>> [error] = evaluate_many([{"model": "x"}])
            >>> error.to_json()
            {'errors': [{'path': 'model', 'message': 'The name “x” is not defined.'}]}
        """
        return {"errors": [{"path": path, "message": text.translated(gettext or str)} for path, text in self.errors]}


def refusal(message: Message, path: str = "") -> BudgetError:
    """An error with one problem. Code that does not know its place leaves the path to `Place`."""
    return BudgetError([Problem(path, message)])


class Place:
    """A block whose errors get this path, unless they have one."""

    def __init__(self, path: str) -> None:
        self.path = path

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        if isinstance(error, BudgetError):
            raise BudgetError(Problem(path or self.path, message) for path, message in error.errors) from None


class Problems:
    """Gathers the errors of several blocks, so that a person sees them all at once."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> bool:
        if isinstance(error, BudgetError):
            self.found += error.errors
        return isinstance(error, BudgetError)

    def raise_any(self) -> None:
        if self.found:
            raise BudgetError(self.found)
