"""What every API view shares: roles, pages of results, and one shape of error."""

import json
from collections.abc import Iterator
from typing import IO, TYPE_CHECKING, Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework import exceptions
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.pagination import PageNumberPagination
from rest_framework.parsers import BaseParser
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.json import strict_constant

from lims.core.access import may_reach
from lims.core.errors import Refused

if TYPE_CHECKING:
    from rest_framework.views import APIView

MAX_BODY_MB = 2
MAX_DEPTH = 50


class HasRole(BasePermission):
    def has_permission(self, request: Request, view: "APIView") -> bool:
        return request.resolver_match is not None and may_reach(request.user, request.resolver_match.func)


class Pagination(PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500


class AlwaysJson(DefaultContentNegotiation):
    """A client may ask for application/pdf. Files bypass the renderer, and everything else is JSON."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> tuple[Any, str]:
        return renderers[0], renderers[0].media_type


class JsonParser(BaseParser):
    """JSON of bounded size and depth, whose text both databases can store."""

    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        body = stream.read(MAX_BODY_MB * 2**20 + 1)
        if len(body) > MAX_BODY_MB * 2**20:
            raise Refused(_("The request is larger than %(limit)s MB.") % {"limit": MAX_BODY_MB})
        try:
            data = json.loads(body, parse_constant=strict_constant, object_pairs_hook=_without_repeats)
            _check(data, MAX_DEPTH)
        except (ValueError, RecursionError) as error:
            raise Refused(_("The request is not valid JSON: %(why)s") % {"why": error}) from error
        return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(_("%(key)s is given twice") % {"key": ascii(key[:100])})
        found[key] = value
    return found


def _check(node: object, depth: int) -> None:
    if depth < 0:
        raise ValueError(_("it is nested too deeply"))
    if isinstance(node, dict | list):
        for child in [*node, *node.values()] if isinstance(node, dict) else node:
            _check(child, depth - 1)
    elif isinstance(node, str) and b"\0" in node.encode():  # Encoding refuses half of a surrogate pair.
        raise ValueError(_("it holds a null character"))
    elif isinstance(node, float) and abs(node) == float("inf"):
        raise ValueError(_("a number is too large"))


def exception_handler(error: Exception, context: dict[str, Any]) -> Response | None:
    """Answer with `{"errors": [{"path": "items[0].serial", "message": "…"}]}`."""
    from rest_framework import views  # It reads the settings that name this module.

    if isinstance(error, Refused):
        views.set_rollback()
        return Response({"errors": [{"path": error.path, "message": error.text}]}, status=error.status)
    if isinstance(error, ValidationError):
        error = exceptions.ValidationError(error.message_dict if hasattr(error, "error_dict") else error.messages)
    if isinstance(error, Http404):
        error = exceptions.NotFound(_("There is nothing at this address."))
    response = views.exception_handler(error, context)
    if response is not None:
        by_field = isinstance(error, exceptions.ValidationError)
        response.data = {"errors": list(_flatten(response.data if by_field else response.data["detail"], ""))}
        if isinstance(error, exceptions.NotAuthenticated | exceptions.AuthenticationFailed):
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
