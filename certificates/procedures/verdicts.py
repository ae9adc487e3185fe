"""The verdicts that a result or a whole record can get, and their words."""

from collections.abc import Iterable
from enum import StrEnum

from lims.core.messages import Message


class Verdict(StrEnum):
    """From the best to the worst."""

    PASS = "pass"
    CONDITIONAL_PASS = "conditional_pass"
    UNDETERMINED = "undetermined"
    CONDITIONAL_FAIL = "conditional_fail"
    FAIL = "fail"

    @property
    def label(self) -> Message:
        return VERDICTS[self]

    @property
    def tone(self) -> str:
        """The colour of its badge."""
        return {Verdict.PASS: "success", Verdict.FAIL: "danger"}.get(self, "warning")


VERDICTS = {
    Verdict.PASS: Message("Conforms"),
    Verdict.CONDITIONAL_PASS: Message("Conditional pass"),
    Verdict.UNDETERMINED: Message("Undetermined"),
    Verdict.CONDITIONAL_FAIL: Message("Conditional fail"),
    Verdict.FAIL: Message("Does not conform"),
}


def worst_of(verdicts: Iterable[Verdict]) -> Verdict | None:
    return max(verdicts, key=list(Verdict).index, default=None)
