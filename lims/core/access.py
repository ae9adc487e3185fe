"""Access is denied unless granted: every view says which roles may reach it."""

from collections.abc import Callable, Collection
from functools import lru_cache
from typing import Any, TypeVar
from urllib.parse import urlsplit

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.urls import resolve
from django.utils.translation import gettext as _

from lims.core.models import SignedIn, Visitor

PUBLIC = "public"
View = TypeVar("View")


class SignedInRequest(HttpRequest):
    """For annotating views that are not public."""

    user: SignedIn


def allow(*roles: str) -> Callable[[View], View]:
    """Open a view to holders of any of these roles. Make it the outermost decorator; a class sets `roles`."""

    def declare(view: View) -> View:
        view.roles = roles  # type: ignore[attr-defined]
        return view

    return declare


def public(view: View) -> View:
    """Open a view to everyone, signed in or not."""
    view.roles = PUBLIC  # type: ignore[attr-defined]
    return view


def declared_roles(view: Callable[..., Any]) -> Collection[str] | None:
    """The roles that a routed view declares, `PUBLIC`, or None if it says nothing."""
    view_class = getattr(view, "view_class", None) or getattr(view, "cls", None)
    return getattr(view, "roles", getattr(view_class, "roles", None))


def may_reach(user: Visitor, view: Callable[..., Any]) -> bool:
    roles = declared_roles(view)
    return roles == PUBLIC or (roles is not None and user.is_authenticated and user.has_role(*roles))


def may_open(user: Visitor, url: str) -> bool:
    """Whether the person's roles reach the view at this address, so that no link leads to a refusal."""
    return may_reach(user, _view_at(urlsplit(url).path))


@lru_cache(maxsize=1000)  # Every page asks about all of its menu.
def _view_at(path: str) -> Callable[..., Any]:
    return resolve(path).func


def require(user: Visitor, *roles: str) -> None:
    """For write functions: refuse anyone who holds none of these roles."""
    if not (user.is_authenticated and user.has_role(*roles)):
        raise PermissionDenied(_("Your roles do not allow this."))
