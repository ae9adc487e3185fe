"""The statement of conformity: as a certificate prints it, and in more detail for the reviewer."""

from collections.abc import Sequence
from typing import Any

from certificates.procedures.conformity import RULES
from certificates.procedures.outcomes import Outcome, Result
from certificates.procedures.snapshot import Snapshot
from certificates.procedures.tables import Box, Table
from certificates.procedures.verdicts import Verdict
from lims.core.messages import Message


def conformity_statement(snapshot: Snapshot) -> dict[str, Any] | None:
    """The rule, a table for each series, and notes. There is no statement unless the order names a rule."""
    judged = [outcome for outcome in snapshot.outcomes if outcome.stated_verdict]
    if not judged:
        return None
    by_table: dict[tuple[Message, str, Message | None], list[Outcome]] = {}
    for outcome in judged:
        by_table.setdefault((outcome.series, outcome.unit, outcome.name), []).append(outcome)
    rule = snapshot.bench.order.conformity_rule
    return {
        "rule": RULES[rule],
        "tables": [_table(outcomes, rule) for outcomes in by_table.values()],
        "beyond_the_rule": _beyond_the_rule(judged),
        "partial": len(judged) < len(snapshot.outcomes),
    }


def _has_mpev(outcome: Outcome) -> bool:
    return outcome.limits is not None and outcome.limits.mpev is not None


def _beyond_the_rule(judged: Sequence[Outcome]) -> list[Message]:
    """The rules speak of U and of ±MPEV. Say how an outcome that lacks either was judged."""
    notes = []
    if not all(isinstance(outcome, Result) for outcome in judged):
        notes.append(Message("A result without an uncertainty is judged by simple acceptance."))
    if not all(_has_mpev(outcome) for outcome in judged):
        notes.append(Message("Where the limits are not ±MPEV, the rule is applied to each limit by itself."))
    return notes


def _table(outcomes: Sequence[Outcome], rule: str) -> Table:
    """The outcomes are of one series, and have one unit and one name."""
    first = outcomes[0]
    per = _per(first.unit)
    with_mpev = all(_has_mpev(outcome) for outcome in outcomes)

    result_title = Message("Error <i>Δ</i>%(per)s", per=per)
    if first.name:
        result_title = Message("%(name)s <i>Δ</i>%(per)s", name=first.name, per=per)
    U_title = Message("<i>U</i>%(per)s", per=per)
    if rule == "jjf1094":
        U_title = Message("<i>U</i><sub>95</sub>%(per)s", per=per)
    limits_title = f"MPEV{per}" if with_mpev else Message("Limits%(per)s", per=per)
    head = [Box(Message("Calibration point")), Box(result_title), Box(U_title), Box(limits_title)]
    head.append(Box(Message("Verdict"), columns=2))

    blocks = [[_row(outcome, rule, with_mpev=with_mpev)] for outcome in outcomes]
    return Table([head], blocks, first.series)


def _row(outcome: Outcome, rule: str, *, with_mpev: bool) -> list[Box]:
    limits, conformity = outcome.limits, outcome.conformity
    if limits is None or conformity is None or conformity.verdict is None:
        raise ValueError(f"{outcome.key} was not judged")
    U = conformity.U95 if rule == "jjf1094" else outcome.reported.U
    return [
        Box(outcome.point_text),
        Box(outcome.reported.y, figure=True),
        Box(U or "—", figure=True),
        Box(f"{limits.mpev:f}" if with_mpev else limits.text, figure=True),
        Box(conformity.verdict.label, columns=2),
    ]


def _per(unit: str) -> str:
    """What follows a quantity in a heading: /℃, /(N·m), or nothing for a pure number."""
    if unit in ("", "1"):
        return ""
    is_compound = any(sign in unit for sign in "/·* ")
    return f"/({unit})" if is_compound else f"/{unit}"


def conformity_review(snapshot: Snapshot) -> dict[str, Any] | None:
    """For the reviewer: every outcome that has limits, whether or not the order asks for a statement."""
    rows = []
    ratios = []
    probabilities = []
    for outcome in snapshot.outcomes:
        limits, conformity = outcome.limits, outcome.conformity
        if limits is None or conformity is None:
            continue
        row = {"outcome": outcome, "limits": limits.text, "percent": "", "tone": ""}
        if limits.mpev is not None:
            row["limits"] = f"{limits.mpev:f}"
        if conformity.verdict and conformity.verdict != Verdict.PASS:
            row["tone"] = conformity.verdict.tone
        if conformity.ratio is not None:
            ratios.append(conformity.ratio)
        if conformity.probability is not None:
            probabilities.append(conformity.probability)
            row["percent"] = _percent(conformity.probability)
        rows.append(row)
    if not rows:
        return None
    return {
        "rows": rows,
        "rule": RULES.get(snapshot.bench.order.conformity_rule),
        "least_ratio": min(ratios, default=None),
        "least_percent": _percent(min(probabilities)) if probabilities else "—",
        "doubtful": any(row["tone"] for row in rows),
    }


def _percent(probability: float) -> str:
    """Never a certainty."""
    if probability > 0.999:
        return "> 99.9"
    if probability < 0.001:
        return "< 0.1"
    return f"{100 * probability:.1f}"
