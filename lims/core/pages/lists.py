"""The list page of every register: one search box, filters, a sortable table, pages and exports."""

import math
from collections.abc import Sequence
from typing import Any

import django_tables2 as tables
from django.core.paginator import Paginator
from django.db.models import Model, QuerySet
from django.http import HttpResponseBase, JsonResponse
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.html import format_html
from django.utils.text import capfirst
from django_filters import FilterSet
from django_filters.views import FilterView

from lims.core.access import SignedInRequest, may_open
from lims.core.numbers import whole_number
from lims.core.pages import page_hooks
from lims.core.pages.exports import export
from lims.core.search.words import search
from lims.core.text.labels import Text

MAX_CHOICES = 20
# A narrowed list is counted up to the next multiple of this many rows.
COUNTED = 1000

# For a column's `attrs`.
FIGURES = {"cell": {"class": "number"}}
NOWRAP = {"td": {"class": "nowrap"}}


def badge(label: Text, tone: str = "") -> str:
    """A state as a coloured label. Tones: info, success, warning, danger."""
    return format_html('<span class="badge {}">{}</span>', tone, label)


class Pages(Paginator):
    """Counting all that a filter or a search finds can mean reading the whole table, so this stops at `count_to`."""

    def __init__(self, object_list: Any, per_page: int, count_to: int | None = None) -> None:
        super().__init__(object_list, per_page)
        self.count_to = count_to

    @cached_property
    def count(self) -> int:
        rows = self.object_list.data.data  # type: ignore[attr-defined]
        if self.count_to is None or not isinstance(rows, QuerySet):
            return len(self.object_list)
        return rows.order_by().values("pk")[: self.count_to + 1].count()

    @property
    def has_more(self) -> bool:
        return self.count_to is not None and self.count == self.count_to + 1


class ListPage(tables.SingleTableMixin, FilterView):
    """Set `roles`, `model`, `table_class` and `search_fields`; a `Picker` searches it with `?choices=1`."""

    request: SignedInRequest
    model: Any
    template_name = "pages/core/list.html"
    table_pagination = {"per_page": 50}
    title: Text = ""
    search_fields: Sequence[str] = ()
    search_hint: Text = ""
    filterset_fields: Sequence[str] = ()
    select_related: Sequence[str] = ()
    prefetch_related: Sequence[str] = ()
    add_route = ""
    add_label: Text = ""
    empty_text: Text = ""

    def get(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if "choices" not in request.GET:
            return super().get(request, *args, **kwargs)
        filters = self.get_filterset(self.get_filterset_class())
        rows = list(filters.qs[: MAX_CHOICES + 1]) if filters.is_valid() else []
        choices = [{"id": row.pk, "label": str(row), "note": self.choice_note(row)} for row in rows[:MAX_CHOICES]]
        return JsonResponse({"choices": choices, "more": len(rows) > MAX_CHOICES})

    def render_to_response(self, context: dict[str, Any], **options: Any) -> Any:
        if "export" not in self.request.GET:
            return super().render_to_response(context, **options)
        table = context[self.get_context_table_name(None)]
        table.before_render(self.request)
        return export(table, title=str(context["title"]), extension=self.request.GET["export"])

    @property
    def narrowed(self) -> bool:
        return any(value for key, value in self.request.GET.items() if key not in ("page", "sort"))

    def choice_note(self, row: Model) -> str:
        """A second line that tells similar choices apart."""
        return ""

    def visible_rows(self) -> QuerySet:
        return self.model.objects.visible_to(self.request.user)

    def get_queryset(self) -> QuerySet:
        rows = self.visible_rows().prefetch_related(*self.prefetch_related)
        rows = rows.select_related(*self.select_related) if self.select_related else rows
        return search(rows, self.search_fields, self.request.GET.get("q", ""))

    def get_filterset_class(self) -> type[FilterSet]:
        return super().get_filterset_class() if self.filterset_class or self.filterset_fields else FilterSet

    def get_table(self, **kwargs: Any) -> tables.Table:
        table = self.get_table_class()(data=self.get_table_data(), **kwargs)
        tables.RequestConfig(self.request, paginate=False).configure(table)
        rows = table.data.data
        if table.order_by and isinstance(rows, QuerySet):
            # Without a tie-break, rows that sort alike can repeat or go missing between pages.
            table.data.data = rows.order_by(*rows.query.order_by, "pk")
        last_row = (whole_number(self.request.GET.get("page")) or 1) * self.table_pagination["per_page"]
        count_to = math.ceil(last_row / COUNTED) * COUNTED if self.narrowed else None
        table.paginate(Pages, count_to=count_to, **self.table_pagination)
        table.page = table.paginator.get_page(self.request.GET.get("page"))
        return table

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        actions = page_hooks.buttons(self.request, self.request.resolver_match.view_name)  # type: ignore[union-attr]
        if self.add_route and may_open(self.request.user, url := reverse(self.add_route)):
            actions.append(page_hooks.Link(self.add_label, url, primary=True))
        title = self.title or capfirst(self.model._meta.verbose_name_plural)
        return super().get_context_data(title=title, actions=actions, narrowed=self.narrowed, **kwargs)
