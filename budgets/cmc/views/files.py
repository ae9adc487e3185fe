"""The application table and the evaluation report as files."""

import base64
import io
from collections.abc import Sequence
from typing import Any

from django.http import FileResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string

from budgets.cmc import charts, checking, offers, tables
from budgets.cmc.models import Evaluation, ScopeVersion
from budgets.cmc.plain.segments import Segment
from budgets.engine.rounding import Rule
from lims.accounts.models import Laboratory
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.pages.charts import chart_svg
from lims.core.pdf.rendering import PdfError, render_pdf
from lims.core.roles import STAFF
from lims.core.tables.writing import XLSX_TYPE

UPWARDS = Rule(2, "up")


def _pdf(template: str, context: dict[str, Any], name: str) -> FileResponse:
    html = render_to_string(f"print/cmc/{template}", context | {"laboratory": Laboratory.current()})
    try:
        content = render_pdf(html, stylesheets=["cmc/document.css"])
    except PdfError as error:
        raise Refused(error.message) from error
    return FileResponse(io.BytesIO(content), as_attachment=True, filename=name)


@allow(*STAFF)
def application_pdf(request: SignedInRequest, pk: int) -> HttpResponseBase:
    scope = get_object_or_404(ScopeVersion.objects.visible_to(request.user), pk=pk)
    context = {"scope": scope, "headings": tables.headings(), "entries": tables.application(scope)}
    return _pdf("application.html", context, f"CMC-{scope.number}.pdf")


@allow(*STAFF)
def application_xlsx(request: SignedInRequest, pk: int) -> HttpResponseBase:
    scope = get_object_or_404(ScopeVersion.objects.visible_to(request.user), pk=pk)
    content = io.BytesIO(tables.application_xlsx(scope))
    return FileResponse(content, as_attachment=True, filename=f"CMC-{scope.number}.xlsx", content_type=XLSX_TYPE)


def findings(evaluation: Evaluation, segments: Sequence[Segment], rule: Rule = UPWARDS) -> dict[str, Any]:
    """What the evaluation's page and its report both show."""
    subject = offers.subjects().get((evaluation.procedure, evaluation.quantity))
    labels, points = tables.condition_labels(subject), evaluation.evaluated
    certificates = list(evaluation.certificates.select_related("standard").order_by("standard__number"))
    rows = tables.segment_rows(segments, labels)
    return {
        "evaluation": evaluation,
        "subject": subject,
        "labels": labels,
        "certificates": certificates,
        "points": tables.point_rows(points, segments, labels, rule),
        "rows": rows,
        "matrix": tables.matrix(rows),
        "warnings": checking.warnings(segments, points, certificates),
    }


def report(evaluation: Evaluation, segments: Sequence[Segment], rule: Rule = UPWARDS) -> FileResponse:
    context = findings(evaluation, segments, rule)
    svg = chart_svg(charts.capability_chart(evaluation.evaluated, segments, context["labels"]))
    context["chart"] = "data:image/svg+xml;base64," + base64.b64encode(svg).decode()
    worked = [row for row in context["points"] if row["point"].budget]
    context["worked"] = [worked[index] for index in sorted({0, len(worked) // 2, len(worked) - 1})] if worked else []
    return _pdf("evaluation.html", context, f"CMC-evaluation-{evaluation.pk}.pdf")
