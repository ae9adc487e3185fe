"""Offers the procedures' budget templates to the workbench, with real records to try a draft on."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Q
from django.shortcuts import get_object_or_404

from budgets.workbench.shelves import Shipped, Trial, add_shelf
from certificates.records.models import Record
from lims.accounts.models import User

MOST_OFFERED = 20
MOST_SEARCHED = 500


class ProcedureShelf:
    """Loaded at every start, so whatever brings in NumPy is imported late."""

    def templates(self) -> dict[str, Shipped]:
        from certificates.procedures.catalogue import built_in

        return {slug: shipped for each in built_in().values() for slug, shipped in each.templates.items()}

    def records(self, user: User, slug: str) -> list[tuple[int, str]]:
        from certificates.procedures.catalogue import built_in

        visible = Record.objects.visible_to(user)
        owners = [each.slug for each in built_in().values() if slug in each.templates]
        recent = list(visible.filter(procedure_slug__in=owners).values_list("pk", flat=True)[:MOST_SEARCHED])
        mark = f'"template":"{slug}"'  # as a stored result names its template
        using = visible.filter(Q(submission__content__contains=mark) | Q(evaluation__content__contains=mark))
        return [
            (each.pk, f"{each} {each.instrument}") for each in using.filter(pk__in=recent).for_lists()[:MOST_OFFERED]
        ]

    def try_on(self, user: User, slug: str, record: int, document: Mapping[str, Any]) -> Trial:
        from certificates.procedures.bench import Template
        from certificates.procedures.evaluation import evaluate
        from certificates.records.benches import gather_bench

        row = get_object_or_404(Record.objects.visible_to(user), pk=record)
        bench = row.frozen.bench if row.frozen else gather_bench(row, row.sheet)
        templates = bench.templates | {slug: Template(version=0, document=dict(document))}
        evaluation = evaluate(row.procedure, row.sheet, bench.model_copy(update={"templates": templates}))
        return Trial(
            results={each.key: (each.place, each.budget) for each in evaluation.results if each.template == slug},
            errors=[finding.message for finding in evaluation.obstacles],
        )


add_shelf(ProcedureShelf())
