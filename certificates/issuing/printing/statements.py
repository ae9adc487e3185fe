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
    rows: dict[tuple[Message, str, Message | None], list[list[Box]]] = {}
    for result in snapshot.results:
        if (conformity := result.conformity) and conformity.verdict:
            U = conformity.U95 if rule == "jjf1094" else result.reported.U
            figures = [Box(text, figure=True) for text in (result.reported.y, U, conformity.mpev)]
            row = [Box(point_of(result)), *figures, Box(VERDICTS[conformity.verdict], columns=2)]
            rows.setdefault((result.series, result.unit, result.name), []).append(row)
    if not rows:
        return None
    tables = [
        Table([_head(rule, unit, name)], [[row] for row in each], series) for (series, unit, name), each in rows.items()
    ]
    return {"rule": RULES[rule], "tables": tables, "partial": sum(map(len, rows.values())) < len(snapshot.results)}


def _head(rule: str, unit: str, name: Message | None) -> list[Box]:
    per = "" if unit in ("", "1") else f"/({unit})" if set(unit) & set("/·* ") else f"/{unit}"
    U = Message("<i>U</i><sub>95</sub>%(per)s", per=per) if rule == "jjf1094" else Message("<i>U</i>%(per)s", per=per)
    result = Message("Error <i>Δ</i>%(per)s", per=per)
    if name:
        result = Message("%(name)s <i>Δ</i>%(per)s", name=name, per=per)
    titles = [Message("Calibration point"), result, U, f"MPEV{per}"]
    return [*(Box(title) for title in titles), Box(Message("Verdict"), columns=2)]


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
