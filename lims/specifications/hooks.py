"""Specifications and studies on the pages of instrument models and standards."""

from collections.abc import Sequence
from typing import Any

from django.urls import reverse

from lims.core.access import SignedInRequest
from lims.core.pages.page_hooks import add_panel
from lims.customers.models import InstrumentModel
from lims.specifications import columns
from lims.specifications.models import ModelSpecification, StandardSpecification, Study
from lims.standards.models import Kind, Standard, StandardCertificate

RANGES = "pages/specifications/ranges.html"
MULTI_RANGE = (Kind.SOURCE, Kind.MULTIMETER, Kind.COUNTER, Kind.RESISTANCE_BOX, Kind.OTHER)


def _table(all_columns: Sequence[columns.Column], rows: columns.Rows) -> dict[str, Any]:
    used = [column for column in all_columns if any(row.get(column.key) for row in rows)]
    return {"columns": used, "rows": [list(zip(used, row, strict=True)) for row in columns.as_shown(used, rows)]}


def _links(route: str, owner: Any, specification: Any) -> dict[str, str]:
    history = reverse(f"specifications:{route}-history", args=[specification.pk]) if specification.pk else ""
    return {"edit_url": reverse(f"specifications:{route}-edit", args=[owner.pk]), "history_url": history}


def _model_ranges(request: SignedInRequest, model: InstrumentModel) -> dict[str, Any]:
    found = ModelSpecification.objects.visible_to(request.user).filter(model=model).first() or ModelSpecification()
    tables = [_table(columns.MODEL_RANGES, found.ranges)] if found.ranges else []
    return {"tables": tables, "junction_accuracy": found.junction_accuracy, **_links("model", model, found)}


def _standard_ranges(request: SignedInRequest, standard: Standard) -> dict[str, Any] | None:
    if standard.kind not in MULTI_RANGE:
        return None
    rows = StandardSpecification.objects.visible_to(request.user).filter(standard=standard)
    found = rows.first() or StandardSpecification()
    tables = [_table(*each) for each in ((columns.STANDARD_RANGES, found.ranges), (columns.DIALS, found.dials))]
    return {"tables": [table for table in tables if table["rows"]], **_links("standard", standard, found)}


def _ranges_to_enter(request: SignedInRequest, certificate: StandardCertificate) -> dict[str, Any] | None:
    """Registering a standard ends on its certificate's page, and an electrical one is of no use without ranges."""
    if certificate.standard.kind == Kind.OTHER:
        return None
    panel = _standard_ranges(request, certificate.standard)
    return panel if panel and not panel["tables"] else None


def _studies(request: SignedInRequest, model: InstrumentModel) -> dict[str, Any]:
    return {"studies": Study.objects.visible_to(request.user).filter(model=model)}


add_panel(InstrumentModel, RANGES, _model_ranges, order=10)
add_panel(InstrumentModel, "pages/specifications/studies.html", _studies, order=11)
add_panel(Standard, RANGES, _standard_ranges, order=10)
add_panel(StandardCertificate, RANGES, _ranges_to_enter, order=10)
