"""What a certificate says about any procedure's results: conformity, and the suggested interval."""

from typing import Any

from certificates.procedures.conformity import RULES, VERDICTS, Verdict
from certificates.procedures.snapshot import Result, Snapshot
from certificates.procedures.tables import Box, Table
from lims.core import numbers
from lims.core.messages import Message

_TONES = {None: "", Verdict.PASS: "", Verdict.FAIL: "danger"}


def suggested_interval(snapshot: Snapshot) -> Message | None:
    """Only if the customer asked (ISO/IEC 17025 7.8.4.3)."""
    if not snapshot.bench.order.suggest_interval:
        return None
    longest = snapshot.procedure.longest_interval_months
    months = min(snapshot.bench.instrument.interval_months or longest, longest)
    return Message("The suggested interval to the next calibration is at most %(months)s months.", months=months)


def point_of(result: Result) -> str:
    return ", ".join([f"{numbers.typeset(result.nominal)} {result.nominal_unit}".strip(), *result.conditions.values()])


def conformity_statement(snapshot: Snapshot) -> dict[str, Any] | None:
    rule = snapshot.bench.order.conformity_rule
    rows = [[row] for result in snapshot.results if (row := _row(result, rule))]
    if not rows:
        return None
    head = [
        Message("Results of"),
        Message("Calibration point"),
        Message("Unit"),
        Message("Error <i>Δ</i>"),
        Message("<i>U</i><sub>95</sub>") if rule == "jjf1094" else Message("<i>U</i>"),
        "MPEV",
        Message("Verdict"),
    ]
    return {
        "rule": RULES[rule],
        "table": Table([[Box(title) for title in head]], rows, widths=[6.4, 2.6, 1.2, 1.9, 1.7, 1.7, 3.8]),
        "partial": len(rows) < len(snapshot.results),
    }


def _row(result: Result, rule: str) -> list[Box] | None:
    if not (result.conformity and result.conformity.verdict):
        return None
    U = result.conformity.U95 if rule == "jjf1094" else result.reported.U
    figures = [Box(text, figure=True) for text in (result.reported.y, U, result.conformity.mpev)]
    verdict = Box(VERDICTS[result.conformity.verdict])
    return [Box(result.series), Box(point_of(result)), Box(result.unit), *figures, verdict]


def conformity_review(snapshot: Snapshot) -> dict[str, Any] | None:
    """For the reviewer: every point that has a limit, whether or not the order asks for a statement."""
    rows = [
        {
            "result": result,
            "point": point_of(result),
            "percent": _percent(conformity.probability),
            "verdict": VERDICTS[conformity.verdict] if conformity.verdict else "",
            "tone": _TONES.get(conformity.verdict, "warning"),
        }
        for result in snapshot.results
        if (conformity := result.conformity)
    ]
    judged = [result.conformity for result in snapshot.results if result.conformity]
    if not judged:
        return None
    return {
        "rows": rows,
        "rule": RULES.get(snapshot.bench.order.conformity_rule),
        "least_ratio": min(each.ratio for each in judged),
        "least_percent": _percent(min(each.probability for each in judged)),
        "doubtful": sum(bool(row["tone"]) for row in rows),
    }


def _percent(probability: float) -> str:
    """Never a certainty."""
    return "> 99.9" if probability > 0.999 else "< 0.1" if probability < 0.001 else f"{100 * probability:.1f}"
