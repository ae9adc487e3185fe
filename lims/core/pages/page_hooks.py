"""Where an app adds to pages that it does not own. Call these from the app's `hooks.py`."""

from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, TypeAlias

from django.db import models
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from lims.core.access import SignedInRequest, may_open
from lims.core.roles import STAFF
from lims.core.text.labels import Text

SECTIONS: dict[str, Text] = {
    "work": "",
    "customers": _("Customers and instruments"),
    "metrology": _("Metrology"),
    "administration": _("Administration"),
}

# A model, for its detail page, or a named place: "home", or "header" for the bar above every page.
Place: TypeAlias = type[models.Model] | str


@dataclass(frozen=True)
class Link:
    label: Text
    url: str
    primary: bool = False
    icon: str = ""
    quiet: bool = False
    posts: bool = False


@dataclass(frozen=True)
class _Entry:
    label: Text
    route: str
    section: str
    icon: str
    order: int
    roles: Collection[str] | None


@dataclass(frozen=True)
class _Panel:
    template: str
    context: Callable[..., dict[str, Any] | None]
    roles: Collection[str]
    order: int


@dataclass(frozen=True)
class _Button:
    label: Text
    url: Callable[..., str | None]
    primary: bool
    posts: bool


_entries: list[_Entry] = []
_panels: defaultdict[Place, list[_Panel]] = defaultdict(list)
_buttons: defaultdict[Place, list[_Button]] = defaultdict(list)


def add_navigation(
    label: Text,
    route: str,
    *,
    section: str = "work",
    icon: str = "list",
    order: int = 50,
    roles: Collection[str] | None = None,
) -> None:
    """An entry in the side bar, for whoever may open the route; `roles` narrows that further."""
    _entries.append(_Entry(label, route, section, icon, order, roles))


def add_panel(
    place: Place,
    template: str,
    context: Callable[..., dict[str, Any] | None],
    *,
    roles: Collection[str] = STAFF,
    order: int = 50,
) -> None:
    """A panel. `context(request, row)`, or `context(request)` at a named place, returns None to show nothing."""
    _panels[place].append(_Panel(template, context, roles, order))


def add_button(
    place: Place, label: Text, url: Callable[..., str | None], *, primary: bool = False, posts: bool = False
) -> None:
    """A link among a page's actions, for whoever may open it. `url` is called as a panel's `context` is."""
    _buttons[place].append(_Button(label, url, primary, posts))


def navigation(request: SignedInRequest) -> tuple[list[tuple[Text, list[Link]]], str]:
    """The person's sections with their links, and the address of the link that the current page is under."""
    links = defaultdict(list)
    for entry in sorted(_entries, key=lambda entry: entry.order):
        url = reverse(entry.route)
        if may_open(request.user, url) and (entry.roles is None or request.user.has_role(*entry.roles)):
            links[entry.section].append(Link(entry.label, url, icon=entry.icon))
    urls = [link.url for section in links.values() for link in section]
    above = [url for url in urls if request.path == url or (url != "/" and request.path.startswith(url))]
    return [(title, links[key]) for key, title in SECTIONS.items() if links[key]], max(above, key=len, default="")


def panels(request: SignedInRequest, subject: models.Model | str) -> list[str]:
    """The rendered panels for a row or a named place."""
    place, arguments = _locate(request, subject)
    return [
        render_to_string(panel.template, {"object": subject, **context}, request)
        for panel in sorted(_panels[place], key=lambda panel: panel.order)
        if request.user.has_role(*panel.roles) and (context := panel.context(*arguments)) is not None
    ]


def buttons(request: SignedInRequest, subject: models.Model | str) -> list[Link]:
    place, arguments = _locate(request, subject)
    return [
        Link(button.label, url, button.primary, posts=button.posts)
        for button in sorted(_buttons[place], key=lambda button: button.primary)
        if (url := button.url(*arguments)) and may_open(request.user, url)
    ]


def _locate(request: HttpRequest, subject: models.Model | str) -> tuple[Place, tuple[object, ...]]:
    return (subject, (request,)) if isinstance(subject, str) else (type(subject), (request, subject))
