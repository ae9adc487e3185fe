"""What every API view shares: roles, pages of results, and one shape of error."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from rest_framework import exceptions
from rest_framework.pagination import PageNumberPagination
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response

from lims.core.access import may_reach
from lims.core.errors import Refused

if TYPE_CHECKING:
    from rest_framework.views import APIView


class HasRole(BasePermission):
    def has_permission(self, request: Request, view: "APIView") -> bool:
        return request.resolver_match is not None and may_reach(request.user, request.resolver_match.func)


class Pagination(PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500


def exception_handler(error: Exception, context: dict[str, Any]) -> Response | None:
    """Answer with `{"errors": [{"path": "items[0].serial", "message": "…"}]}`."""
    from rest_framework import views  # It reads the settings that name this module.

    if isinstance(error, Refused):
        views.set_rollback()
        return Response({"errors": [{"path": error.path, "message": error.text}]}, status=error.status)
    if isinstance(error, ValidationError):
        error = exceptions.ValidationError(error.message_dict if hasattr(error, "error_dict") else error.messages)
    response = views.exception_handler(error, context)
    if response is not None:
        by_field = isinstance(error, exceptions.ValidationError)
        response.data = {"errors": list(_flatten(response.data if by_field else response.data["detail"], ""))}
        if isinstance(error, exceptions.NotAuthenticated):
            response.status_code = 401
    return response


def _flatten(detail: object, path: str) -> Iterator[dict[str, str]]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            step = "" if key == NON_FIELD_ERRORS else f"[{key}]" if isinstance(key, int) else f".{key}"
            yield from _flatten(inner, (path + step).lstrip("."))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flatten(inner, path if isinstance(inner, str) else f"{path}[{index}]")
    else:
        yield {"path": path, "message": str(detail)}
