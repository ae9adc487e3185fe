"""Entries and points as rows, for pages, PDFs and spreadsheets alike."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from budgets.cmc import offers
from budgets.cmc.checking import figure
from budgets.cmc.models import Entry, ScopeVersion
from budgets.cmc.plain.expressing import cmc_at
from budgets.cmc.plain.points import Point
from budgets.cmc.plain.segments import Form, Segment
from budgets.cmc.statement_text import plain_text
from budgets.engine.rounding import Rule, plain, round_uncertainty
from lims.core.messages import Message
from lims.core.tables.writing import write_xlsx
from lims.core.text.symbols import as_text


class Row(NamedTuple):
    range: str
    conditions: str
    statement: Message


def condition_labels(subject: offers.Subject | None) -> dict[str, str]:
    return {key: as_text(label) for key, label in subject.conditions.items()} if subject else {}


def segment_rows(segments: Sequence[Segment], labels: Mapping[str, str]) -> list[Row]:
    return [
        Row(
            segment.span.written("x"),
            "; ".join(limit.written(labels.get(limit.name, "")) for limit in segment.limits),
            segment.statement,
        )
        for segment in segments
    ]


def matrix(rows: Sequence[Row]) -> dict[str, Any] | None:
    """Ranges down and conditions across, where there are several conditions."""
    columns, cells = list(dict.fromkeys(row.conditions for row in rows)), {row[:2]: row.statement for row in rows}
    if not 1 < len(columns) <= 6 or len(cells) < len(rows):
        return None
    ranges = dict.fromkeys(row.range for row in rows)
    return {"columns": columns, "rows": [(each, [cells.get((each, at)) for at in columns]) for each in ranges]}


def application(scope: ScopeVersion) -> list[tuple[Entry, list[Row]]]:
    known = offers.subjects()
    return [
        (entry, segment_rows(entry.parts, condition_labels(known.get((entry.procedure, entry.quantity)))))
        for entry in scope.entries.prefetch_related("standards__certificates")
    ]


def headings() -> list[str]:
    return [
        _("Name of the measuring instrument"),
        _("Calibrated parameter"),
        _("Code and title of the specification"),
        _("Measuring range of the CMC"),
        _("Expanded uncertainty (k = 2)"),
        _("Limitations"),
    ]


def application_xlsx(scope: ScopeVersion) -> bytes:
    lines = [
        [
            *(entry.instrument_name, entry.parameter, entry.specification),
            "; ".join(filter(None, row[:2])),
            plain_text(row.statement),
            entry.limitation,
        ]
        for entry, rows in application(scope)
        for row in rows
    ]
    return write_xlsx(headings(), lines, title=f"{scope.effective_from} {scope.status[0]}")


def _at_probability(budget: Mapping[str, Any], rule: Rule) -> str:
    return f"{plain(round_uncertainty(budget['U'], *rule))} {budget['unit']} (p = {budget['p']})"


def point_rows(
    points: Sequence[Point], segments: Sequence[Segment], labels: Mapping[str, str], rule: Rule
) -> list[dict[str, Any]]:
    rows = []
    for point in points:
        cmc, base, budget = cmc_at(point, segments), point.site.whole(Form.RELATIVE), point.budget
        rows.append(
            {
                "point": point,
                "nominal": str(point.site.nominal),
                "conditions": "; ".join(f"{labels.get(key, key)} {text}" for key, text in point.conditions.items()),
                "u_c": figure(point.U / 2, point.unit),
                "U": figure(point.U, point.unit),
                "relative": figure(point.U / base * 100, "%") if base else "",
                # As the budget itself states it, where that is for a coverage probability.
                "U_p": _at_probability(budget, rule) if budget and budget["p"] else "",
                "cmc": "" if cmc is None else figure(cmc, point.unit),
                "short": cmc is not None and cmc < point.U * (1 - 1e-7),
            }
        )
    return rows
