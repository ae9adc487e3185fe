"""A budget as an evaluation report (JJF 1059.1 5.1.4), as a spreadsheet and as JSON."""

import base64
import json
import math
from collections.abc import Iterator, Mapping
from itertools import chain, repeat
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from budgets import engine
from budgets.workbench import charts
from budgets.workbench.fields import CHOICES, DISTRIBUTIONS, FORM, KINDS
from budgets.workbench.models import Budget
from budgets.workbench.presenting import Presentation
from budgets.workbench.previews import formula
from budgets.workbench.templatetags.budgets import figure
from lims import __version__
from lims.core.numbers import typeset
from lims.core.pages.charts import chart_svg
from lims.core.pdf.rendering import Attachment, render_pdf
from lims.core.tables import write_xlsx

STYLESHEETS = ["workbench/report.css"]
MOST_PRINTED = 200  # readings of one series, or pairs of correlated components; the attached JSON has them all
_ALREADY_SHOWN = ("kind", "source", "id", "type", "distribution")


def as_json(document: Mapping[str, Any]) -> bytes:
    return json.dumps(document, ensure_ascii=False, indent=2).encode() + b"\n"


def as_xlsx(shown: Presentation) -> bytes:
    """The budget table and the result, as unrounded numbers that a spreadsheet can go on with."""
    result = shown.result
    values = {each.name: each.value for each in result.inputs}
    header = [
        *(_("Input"), _("Estimate"), _("Unit"), _("Short name"), _("Source of uncertainty"), _("Type")),
        *(_("Distribution"), _("Stated amount"), _("Divisor"), "u(xi)", "ci", _with_unit("ui(y)", result.unit), "ν"),
        *(_("Share of the variance"), _("Remark")),
    ]
    rows: list[list[object]] = [
        [
            *(row.input, values[row.input], row.unit, row.id, row.source, row.type, DISTRIBUTIONS[row.distribution]),
            *(row.amount, row.divisor, row.u, row.c, row.contribution, _degrees(row.dof), row.share),
            _("The larger one counts") if not row.used else _("negligible") if row.negligible else None,
        ]
        for row in result.components
    ]
    uncertain = {row.input for row in result.components}
    rows += [[each.name, each.value, each.unit] for each in result.inputs if each.name not in uncertain]
    rows += [[], *([f"r({', '.join(pair.between)})", pair.r] for pair in result.correlations)]
    rows += [[result.measurand, result.y, result.unit], ["uc", result.u_c, result.unit]]
    rows += [["νeff", _degrees(result.nu_eff)], ["k", result.k], ["U", result.U, result.unit]]
    rows += [[name, value] for name, value in (("p", result.p), ("Urel", result.U_rel)) if value is not None]
    rows += [[], [None] * 4 + [f"{result.measurand} = {shown.document['model']}"]]
    rows += [[None] * 4 + [message.translated(_)] for message in (shown.headline, *shown.warnings)]
    return write_xlsx(header, rows, title=result.title or _("Budget table"))


def as_pdf(budget: Budget, shown: Presentation) -> bytes:
    """The report, with the document inside it. Raises PdfError for a character that no font has."""
    document, result = budget.document, shown.result
    used = [row for row in shown.table["components"] if row["used"] and row["contribution"]]
    cross_terms = shown.table["u_first_order"] ** 2 - sum(row["contribution"] ** 2 for row in used)
    context = {
        "budget": budget,
        "shown": shown,
        "table": shown.table,
        "formula": formula(document),
        "quantities": list(_quantities(shown)),
        "inputs": list(_inputs(shown)),
        "fits": list(zip(result.fits, map(_fit_facts, document.get("fits", [])), strict=True)),
        "used": used,
        "shared_data": result.fits or any(each["r"] == "readings" for each in document.get("correlations", [])),
        "cross_terms": f"{'−' if cross_terms < 0 else '+'} {figure(abs(cross_terms))}",
        "correlations": result.correlations[:MOST_PRINTED],
        "causes": [each for each in document.get("correlations", []) if each.get("source") or each["r"] == "readings"],
        "percent": result.p and f"{100 * result.p:g}",
        "rule": [CHOICES[key, str(value)] for key, value in result.rounding.items()],
        "software": __version__,
        "language": get_language(),
    }
    if shown.simulation and shown.simulation.outcome:
        svg = chart_svg(charts.histogram(shown.simulation), size=charts.SIZE)
        context["histogram"] = "data:image/svg+xml;base64," + base64.b64encode(svg).decode()
    html = render_to_string("print/workbench/report.html", context)
    source = Attachment("budget.json", as_json(document), relationship="Source")
    return render_pdf(html, stylesheets=STYLESHEETS, attachments=[source])


def _with_unit(symbol: str, unit: str) -> str:
    return f"{symbol} / {unit}" if unit else symbol


def _degrees(dof: float | None) -> object:
    return "∞" if dof == math.inf else dof


def _quantities(shown: Presentation) -> Iterator[tuple[object, str, str]]:
    """Each input with its estimate as typed, which keeps its zeros, and its sensitivity with the unit."""
    result = shown.result
    sensitivities = {row.input: row.c for row in result.components}
    typed: Iterator[Mapping[str, Any]] = chain(shown.document.get("inputs", []), repeat({}))  # fits have no entry
    for quantity, stated in zip(result.inputs, typed, strict=False):
        per = f"({quantity.unit})" if set(quantity.unit) & set("/·* ") else quantity.unit
        unit = "" if quantity.unit == result.unit else f"{result.unit or 1}/{per}" if per else result.unit
        c = f"{figure(sensitivities[quantity.name], 4)} {unit}" if quantity.name in sensitivities else ""
        yield quantity, typeset(str(stated.get("value", "")).strip() or figure(quantity.value, 10)), c


def _inputs(shown: Presentation) -> Iterator[dict[str, Any]]:
    """Each of the document's inputs, with how each of its components was evaluated."""
    rows = iter(shown.result.components)
    for quantity, stated in zip(shown.result.inputs, shown.document.get("inputs", []), strict=False):
        components = [_component(next(rows), component) for component in stated.get("components", [])]
        yield {"quantity": quantity, "components": components}


def _component(row: engine.Component, stated: Mapping[str, Any]) -> dict[str, Any]:
    fields = [field for field in FORM["component"] + FORM["component_details"] if field.key not in _ALREADY_SHOWN]
    given = [field for field in fields if stated.get(field.key, "") != ""]
    facts = [
        (field.label, CHOICES.get((field.key, str(stated[field.key]))) or _listed(stated[field.key])) for field in given
    ]
    meta = stated.get("meta")
    if isinstance(meta, dict) and row.kind == "deviation" and meta.get("allan") == stated["s"]:
        facts.insert(0, (_("Allan deviation of"), _listed(meta.get("readings"))))
    symbol = {"standard": "", "expanded": "U", "resolution": "δ", "bounds": "a", "mpe": "a"}.get(row.kind, "s")
    return {"row": row, "kind": KINDS[row.kind], "facts": facts, "symbol": symbol, "divisor": _divisor(row.divisor)}


def _divisor(divisor: float) -> str:
    """√3 rather than 1.732."""
    square = round(divisor**2)
    is_root = math.isclose(divisor**2, square, rel_tol=1e-12) and math.isqrt(square) ** 2 != square
    return f"√{square}" if is_root else figure(divisor, 4)


def _fit_facts(fit: Mapping[str, Any]) -> list[tuple[object, str]]:
    return [(field.label, _listed(fit[field.key])) for field in FORM["fit"] if fit.get(field.key)]


def _listed(value: object) -> str:
    if not isinstance(value, list):
        return str(value)
    grouped = any(isinstance(entry, list) for entry in value)
    most = MOST_PRINTED // 10 if grouped else MOST_PRINTED
    text = "; ".join(map(_listed, value[:most])) if grouped else ", ".join(map(typeset, value[:most]))
    return f"{text}{' …' if len(value) > most else ''}{'' if grouped else f' (n = {len(value)})'}"
