"""Finding words inside fields, at a cost that does not grow with the table.

A rare word's rows are looked up table by table, through `trigrams` and the foreign keys. A common word is tested row
by row, which ends as soon as a page is full.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from django.db.models import Exists, Model, OuterRef, Q, QuerySet

from lims.core.search import trigrams

MAX_SEARCH_LENGTH = 200
MAX_WORDS = 10
# A word that is in more rows than this is common.
RARE = 2000


def search(rows: QuerySet, fields: Sequence[str], text: str) -> QuerySet:
    """The rows in which every word of the text occurs in one of the fields, as typed or in half-width form."""
    for word in text.replace("\0", " ")[:MAX_SEARCH_LENGTH].split()[:MAX_WORDS] if fields else ():
        spellings = {word, unicodedata.normalize("NFKC", word)}
        indexed = min(map(len, spellings)) >= trigrams.SHORTEST_WORD
        if indexed and (found := _look_up(rows.model, fields, spellings)) is not None:
            rows = rows.filter(pk__in=found)
        elif any(_repeats_rows(rows.model, field) for field in fields):
            rows = rows.filter(Exists(rows.model._base_manager.filter(_in(fields, spellings), pk=OuterRef("pk"))))
        else:
            rows = rows.filter(_in(fields, spellings))
    return rows


def _in(fields: Collection[str], spellings: Collection[str]) -> Q:
    return Q(*[(f"{field}__icontains", spelling) for field in fields for spelling in spellings], _connector=Q.OR)


def _repeats_rows(model: Any, field: str) -> bool:
    """Whether the way to the field passes from one row to many."""
    for name in field.split("__")[:-1]:
        relation = model._meta.get_field(name)
        if relation.one_to_many or relation.many_to_many:
            return True
        model = relation.related_model
    return False


def _look_up(model: type[Model], fields: Collection[str], spellings: Collection[str]) -> set[Any] | None:
    """The ids of the rows that have the word, or None if it is common."""
    by_relation = defaultdict(list)
    for field in fields:
        relation, _, rest = field.partition("__") if "__" in field else ("", "", field)
        by_relation[relation].append(rest)
    found: set[Any] = set()
    for relation, names in by_relation.items():
        if relation:
            ids = _look_up(model._meta.get_field(relation).related_model, names, spellings)  # type: ignore[arg-type]
            rows = None if ids is None else model._base_manager.filter(**{f"{relation}__in": ids})
        elif (rows := trigrams.candidates(model, names, spellings, most=RARE)) is not None:
            rows = rows.filter(_in(names, spellings))
        if rows is None or len(more := rows.order_by().values_list("pk", flat=True)[: RARE + 1]) > RARE:
            return None
        found.update(more)
    return found
