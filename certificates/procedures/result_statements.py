"""Wording about results that procedures, PDFs and the DCC share."""

from collections.abc import Sequence

from certificates.procedures.snapshot import Result
from lims.core.messages import Message


def difference_unit(unit: str) -> str:
    """The unit of an uncertainty or a limit. That of a level is not the level's own."""
    return "dB" if unit == "dBm" else unit


def coverage_statement(results: Sequence[Result]) -> Message:
    probabilities = {result.p for result in results}
    if len(probabilities) == 1 and (p := probabilities.pop()):
        statement = Message(
            "The expanded uncertainty <i>U</i> is the combined standard uncertainty multiplied by the coverage factor"
            " <i>k</i>, for a coverage probability of <i>p</i> = %(p)s (JJF 1059.1).",
            p=f"{100 * p:g}\xa0%",
        )
    else:
        statement = Message(
            "The expanded uncertainty <i>U</i> is the combined standard uncertainty multiplied by the coverage factor"
            " <i>k</i> (JJF 1059.1)."
        )
    if any(result.capability and result.capability.evaluated for result in results):
        return Message("%(statement)s Where that is below the laboratory's CMC, the CMC is given.", statement=statement)
    return statement
