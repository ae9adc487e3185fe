"""Wording about results that procedures, PDFs and the DCC share."""

from collections.abc import Sequence

from certificates.procedures.bench import Bench
from certificates.procedures.outcomes import Outcome, Result
from lims.core import numbers
from lims.core.messages import Message


def difference_unit(unit: str) -> str:
    """The unit of an uncertainty or a limit. That of a level is not the level's own."""
    return "dB" if unit == "dBm" else unit


def with_plus_minus(outcome: Outcome) -> str:
    """Such as "0.21 ± 0.08 ℃ (k = 2)". A level's U has another unit than the level, so that is written out."""
    figures = outcome.reported
    if figures.U is None or difference_unit(outcome.unit) != outcome.unit:
        return written_out(outcome)
    U = f"{figures.U} {outcome.unit}".strip()
    return f"{numbers.typeset(figures.y)} ± {U} (k = {figures.k})"


def written_out(outcome: Outcome) -> str:
    """Such as "0.21 ℃, U = 0.08 ℃ (k = 2)", or "0.3 ℃" for an outcome without a budget."""
    figures = outcome.reported
    y = f"{numbers.typeset(figures.y)} {outcome.unit}".strip()
    if figures.U is None:
        return y
    U = f"{figures.U} {difference_unit(outcome.unit)}".strip()
    return f"{y}, U = {U} (k = {figures.k})"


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


def template_versions(results: Sequence[Result], bench: Bench) -> dict[str, int]:
    """The version of each budget template that the results used, by its slug."""
    return {result.template: bench.templates[result.template].version for result in results}
