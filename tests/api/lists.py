"""Finding every list, and giving it a row from the fixtures that its area's routes name."""

from django.urls import get_resolver, reverse

from lims.core.pages.lists import ListPage
from tests.routes.matrix import all_routes
from tests.routes.test_matrix import routed_views

VIEWS = dict(routed_views(get_resolver().url_patterns))
ROUTES = all_routes()
PAGES = [name for name, view in VIEWS.items() if issubclass(getattr(view, "view_class", object), ListPage)]
ENDPOINTS = [name for name, view in VIEWS.items() if getattr(view, "actions", {}).get("get") == "list"]


def filled_list(name, fixture):
    """The list's address and a browser that sees at least one row in it."""
    route = next(route for route in ROUTES if route.name == name and route.method == "get")
    reader = next(each for each in ("manager", "technician", *sorted(route.allowed)) if each in route.allowed)
    url, browser = reverse(name, args=route.arguments(fixture)), fixture("visit")(fixture(reader))
    related = [other for other in ROUTES if other.args and other.name.split(":")[0] == name.split(":")[0]]
    related.sort(key=lambda other: not other.name.startswith(name.removesuffix("list").removesuffix("s")))
    for other in [route, *related]:
        other.arguments(fixture)
        response = browser.get(url)
        if response.json()["count"] if name in ENDPOINTS else response.context["table"].paginator.count:
            return url, browser
    raise AssertionError(f"No fixture in the routes of its area gives {name} a row.")
