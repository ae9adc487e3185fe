"""The view set that every endpoint derives from, and the one that serves a whole register."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from lims.core.access import require
from lims.core.registers.edits import remove_row, save_row
from lims.core.rest import idempotency
from lims.core.rest.conventions import AlwaysJson
from lims.core.rest.filters import Search, refuse_unknown_filters
from lims.core.rest.serializers import VersionQuery


class ApiViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet):
    # Lists and reads the rows of `queryset` that are visible to the caller. A docstring here would be published
    # as the description of every endpoint that has none.

    request: Any
    queryset: Any
    content_negotiation_class = AlwaysJson
    filter_backends = [DjangoFilterBackend, Search]
    http_method_names = ["get", "post", "put", "patch", "delete", "head"]
    lookup_value_regex, lookup_value_converter = "[0-9]{1,18}", "int"
    search_fields: Sequence[str] = ()
    # The POST actions that honour an Idempotency-Key.
    idempotent_actions: Sequence[str] = ("create",)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if self.action == "list":
            refuse_unknown_filters(request, self)
        elif request.method == "POST" and self.action in self.idempotent_actions:
            self.post = partial(idempotency.once, getattr(self, self.action))

    def get_queryset(self) -> QuerySet:
        return self.queryset.visible_to(self.request.user)

    def filter_queryset(self, queryset: QuerySet) -> QuerySet:
        return queryset if self.detail else super().filter_queryset(queryset)

    def read(self, body: type[serializers.BaseSerializer], **options: Any) -> Any:
        """The request's body, validated."""
        serializer = body(data=self.request.data, context=self.get_serializer_context(), **options)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def answer(self, row: Any, status: int = 200) -> Response:
        """The row as it is now."""
        return Response(self.get_serializer(self.get_queryset().get(pk=row.pk)).data, status=status)


class RegisterViewSet(ApiViewSet):
    # Adds, changes and removes rows through `lims.core.registers.edits`. `serializer_class` is a `RegisterSerializer`.

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if self.action and request.method not in SAFE_METHODS:
            require(request.user, *self.writers())

    def writers(self) -> tuple[str, ...]:
        """The roles that may ask for the present action."""
        return self.queryset.model.editors

    def new_row(self, values: dict[str, Any]) -> Any:
        return self.queryset.model(**values)

    def create(self, request: Any) -> Response:
        """Add one."""
        values = self.read(self.get_serializer_class())
        values.pop("version", None)
        row = self.new_row(values)
        save_row(user=request.user, row=row)
        return self.answer(row, 201)

    def partial_update(self, request: Any, pk: str) -> Response:
        """Change the fields that are sent. `version` is required, and a stale one gets 409."""
        row = self.get_object()
        values = self.read(self.get_serializer_class(), instance=row, partial=True)
        version = _version(values)
        for name, value in values.items():
            if name != "version":
                setattr(row, name, value)
        save_row(user=request.user, row=row, version=version)
        return self.answer(row)

    @extend_schema(parameters=[VersionQuery])
    def destroy(self, request: Any, pk: str) -> Response:
        """Remove one that was entered by mistake, while nothing refers to it."""
        remove_row(user=request.user, row=self.get_object(), version=_version(request.query_params))
        return Response(status=204)


def _version(values: Any) -> int:
    query = VersionQuery(data=values)
    query.is_valid(raise_exception=True)
    return query.validated_data["version"]
