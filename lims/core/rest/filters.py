"""Narrowing a list: by its filter set, and by the words of `q` as a page's search box does."""

from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.utils import extend_schema_field
from rest_framework.filters import BaseFilterBackend
from rest_framework.request import Request

from lims.core.errors import Refused
from lims.core.search.words import search

MAX_ID = 2**63 - 1


@extend_schema_field(int)
class IdFilter(django_filters.Filter):
    """By a related row's id. Unlike a choice of rows, it does not tell which ids exist."""

    field_class = forms.IntegerField

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, min_value=1, max_value=MAX_ID, **kwargs)


class Search(BaseFilterBackend):
    def filter_queryset(self, request: Request, queryset: QuerySet, view: Any) -> QuerySet:
        return search(queryset, view.search_fields, request.query_params.get("q", ""))

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        described = {"description": "Words that must all occur.", "schema": {"type": "string"}}
        return [{"name": "q", "in": "query", "required": False, **described}] if view.search_fields else []


def refuse_unknown_filters(request: Request, view: Any) -> None:
    """A misspelt filter would otherwise give every row, and a script would take the first for the one it wanted."""
    filterset = DjangoFilterBackend().get_filterset_class(view, view.get_queryset())
    known = {"page", "page_size", *(filterset.base_filters if filterset else ()), *("q" if view.search_fields else "")}
    if unknown := sorted(set(request.query_params) - known):
        message = _("This list has no such filter. It has: %(names)s.") % {"names": ", ".join(sorted(known))}
        raise Refused(message, unknown[0][:100])
