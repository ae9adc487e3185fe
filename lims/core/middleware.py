"""Enforces each view's roles, and turns refusals into an answer that suits the caller."""

import logging
from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.cache import patch_cache_control
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from lims.core.access import declared_roles, may_reach
from lims.core.errors import Refused, error_response
from lims.core.rest.conventions import HasRole

logger = logging.getLogger(__name__)


def from_script(request: HttpRequest) -> bool:
    """Whether a script is asking, which would take a redirect to the sign-in page for success."""
    headers = request.headers
    return (
        request.path.startswith("/api/")
        or "HX-Request" in headers
        or "X-Requested-With" in headers
        or "X-CSRFToken" in headers
        or headers.get("Sec-Fetch-Dest") == "empty"
        or headers.get("Accept", "").startswith("application/json")
        or request.content_type == "application/json"
    )


class AccessMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: Any) -> Any:
        if declared_roles(view) is None:
            logger.error("The view at %s declares no roles, so nobody may reach it.", request.path)
        elif HasRole in getattr(getattr(view, "cls", None), "permission_classes", ()):
            return None  # DRF authenticates for itself, and then `HasRole` decides.
        elif may_reach(request.user, view):
            return None
        elif not request.user.is_authenticated:
            if from_script(request):
                return error_response(_("You are not signed in, or your sign-in has expired."), status=401)
            return redirect_to_login(request.get_full_path())
        if from_script(request):
            return error_response(_("Your roles do not allow this."), status=403)
        raise PermissionDenied

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, Refused):
            return _refusal(request, error)
        if isinstance(error, PermissionDenied) and from_script(request):
            return error_response(str(error) or _("Your roles do not allow this."), status=403)
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if response.status_code == 404 and from_script(request) and "html" in response.get("Content-Type", ""):
            response = error_response(_("There is nothing at this address."), status=404)
        if not response.has_header("Cache-Control"):
            patch_cache_control(response, private=True, no_cache=True)
        return response


def _refusal(request: HttpRequest, refusal: Refused) -> HttpResponse:
    if from_script(request):
        return error_response(refusal.text, status=refusal.status, path=refusal.path)
    origin = request.headers.get("Referer", "")
    if request.method == "POST" and url_has_allowed_host_and_scheme(origin, {request.get_host()}):
        messages.error(request, refusal.text)
        return redirect(origin)
    return render(request, "pages/core/refused.html", {"reason": refusal.text}, status=refusal.status)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    text = _("This page is out of date, or cookies are turned off. Go back, reload the page and try again.")
    if from_script(request):
        return error_response(text, status=403)
    return render(request, "pages/core/refused.html", {"reason": text}, status=403)
