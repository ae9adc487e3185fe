"""What the editor is told about the document that it holds: names, formula, faults, notes and results."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from budgets import engine
from budgets.engine import limits
from budgets.engine.fields import read_series
from budgets.engine.series import Series
from budgets.engine.syntax import clean
from budgets.workbench.documents import Document, storable
from budgets.workbench.presenting import Presentation, present
from budgets.workbench.templatetags.budgets import after_number, figure


def preview(document: object, sample: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """The answer that an editor expects from its preview address. With `sample`, the document is a template."""
    typed = filled = storable(document)
    answer: dict[str, Any] = {"errors": [], "html": "", "figures": {}}
    try:
        if sample is not None:
            filled = storable(engine.fill_template(typed, sample))
        shown = present(filled)
    except engine.BudgetError as error:
        answer |= error.to_json(_)
    else:
        answer["html"] = render_to_string("pages/workbench/_results.html", {"shown": shown})
        answer["figures"] = dict(_figures(shown))
    series = dict(_series_notes(typed))
    return answer | {"wanted": _wanted(filled), "formula": formula(filled), "series": series}


def formula(document: Document) -> str:
    """The model and its definitions as MathML, as far as they can be read."""
    lines = [(document.get("measurand") or "y", document.get("model"))]
    lines += [(entry.get("name"), entry.get("model")) for entry in document.get("definitions", [])]
    typeset = []
    for name, model in lines:
        with suppress(engine.BudgetError):
            typeset.append(engine.mathml(str(model or ""), str(name or "")[:200]))
    return "".join(typeset)


def _wanted(document: Document) -> list[str] | None:
    """The inputs that the expressions call for, or None while one of them cannot be read."""
    definitions = document.get("definitions", [])
    supplied = [entry.get("name") for entry in definitions]
    supplied += [fit.get(key) for fit in document.get("fits", []) for key in ("intercept", "slope")]
    known = {clean(str(name)) for name in supplied if name}
    expressions = [document.get("model"), *(entry.get("model") for entry in definitions)]
    try:
        names = [name for text in expressions if text for name in engine.expression_names(str(text))]
    except engine.BudgetError:
        return None
    return [name for name in dict.fromkeys(names) if name not in known][: limits.INPUTS]


def _figures(shown: Presentation) -> Iterator[tuple[str, str]]:
    for row in shown.result.components:
        remark = _("The larger one counts") if not row.used else _("negligible") if row.negligible else ""
        size, share = f"u = {figure(row.u)} {after_number(row.unit)}".strip(), f"{100 * row.share:.0f} %"
        parts = [size, f"ν = {figure(row.dof)}", share if row.used else "", remark]
        yield row.id, " · ".join(filter(None, parts))


def _series_notes(document: Document) -> Iterator[tuple[str, dict[str, Any]]]:
    for index, quantity in enumerate(document.get("inputs", [])):
        for position, component in enumerate(quantity.get("components", [])):
            if isinstance(readings := component.get("readings"), list):
                with suppress(engine.BudgetError):
                    yield f"inputs[{index}].components[{position}].readings", _series_note(readings)


def _series_note(readings: list[Any]) -> dict[str, Any]:
    series = Series.of(read_series(readings, ""))
    facts = {"n": series.n, "mean": figure(series.mean, 12), "s": figure(series.s)}
    note: dict[str, Any] = {"summary": _("n = %(n)s, mean %(mean)s, Bessel's s = %(s)s") % facts}
    if series.n < 3:
        return note
    if (test := engine.grubbs(series)).is_outlier:
        note["outlier"] = _(
            "Reading %(number)s (%(reading)s) is an outlier by Grubbs' test (G = %(G).2f > %(critical).2f). "
            "It still counts: remove it only if you know its cause."
        ) % {"number": test.position + 1, "reading": readings[test.position], "G": test.statistic, **test._asdict()}
    allan = engine.allan_deviation(series)
    # Successive differences share readings, so they have fewer than n − 1 degrees of freedom.
    dof = 2 * (series.n - 1) ** 2 / (3 * series.n - 4)
    offer = _("Drifting? Use the Allan deviation, %(s)s") % {"s": figure(allan)}
    return note | {"allan": {"offer": offer, "s": f"{allan:.6g}", "dof": f"{dof:.1f}", "mean": repr(series.mean)}}
