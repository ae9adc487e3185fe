"""Every route has the right answer for every role."""

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from lims.accounts.models import User
from lims.core.access import declared_roles
from lims.core.pages import charts
from lims.core.pdf import rendering
from tests.routes.matrix import ANYONE, all_routes

ROUTES = all_routes()


def routed_views(patterns, namespace=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            inner = f"{namespace}{pattern.namespace}:" if pattern.namespace else namespace
            yield from routed_views(pattern.url_patterns, inner)
        else:
            yield f"{namespace}{pattern.name or pattern.pattern}", pattern.callback


@pytest.fixture
def superuser(laboratory):
    return User.objects.create_superuser("root", name="Root")


@pytest.fixture
def drawn_once(monkeypatch):
    """A route's chart or PDF is the same for every visitor, and most of its time."""

    def once(draw):
        drawn = []

        def draw_or_repeat(*args, **kwargs):
            if not drawn:
                drawn.append(draw(*args, **kwargs))
            return drawn[0]

        return draw_or_repeat

    def from_now_on():
        monkeypatch.setattr(charts, "chart_svg", once(charts.chart_svg))
        monkeypatch.setattr(rendering, "_write", once(rendering._write))

    return from_now_on


def test_every_route_is_in_the_matrix():
    routed = {name for name, _ in routed_views(get_resolver().url_patterns)}
    assert routed - {route.name for route in ROUTES} == set()


def test_every_route_declares_its_roles():
    assert [name for name, view in routed_views(get_resolver().url_patterns) if declared_roles(view) is None] == []


def verdict(response, route, visitor, url):
    if response.status_code == 302 and response.url.startswith(reverse("signin:login") + "?next="):
        return "refused" if visitor == "anonymous" else "sent to sign in"
    if response.status_code in (route.status if isinstance(route.status, tuple) else (route.status,)):
        return "allowed"
    if visitor == "anonymous" and (route.json or url.startswith("/api/")):
        return "refused" if response.status_code == 401 else response.status_code
    return "refused" if response.status_code in (403, 404) else response.status_code


@pytest.mark.on_services
@pytest.mark.parametrize("route", ROUTES, ids=str)
def test_route_admits_exactly_those_it_should(route, request, laboratory, drawn_once):
    fixture = request.getfixturevalue
    people = {name: fixture(name) for name in sorted(ANYONE - {"anonymous"})}
    args = route.arguments(fixture)
    data = route.data(fixture) if callable(route.data) else route.data
    url = reverse(route.name, args=args)
    options = {"content_type": "application/json"} if route.json else {}
    client = Client()
    drawn_once()

    verdicts = {}
    for visitor in sorted(ANYONE):
        with transaction.atomic():
            client.cookies.clear()
            if visitor in people:
                client.force_login(people[visitor])
            response = getattr(client, route.method)(url, data, **options)
            verdicts[visitor] = verdict(response, route, visitor, url)
            if response.streaming:
                response.getvalue()
            transaction.set_rollback(True)

    assert set(route.allowed) <= ANYONE
    assert verdicts == {visitor: "allowed" if visitor in route.allowed else "refused" for visitor in ANYONE}
