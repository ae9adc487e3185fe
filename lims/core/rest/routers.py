"""Adding to an endpoint that another app serves."""

from rest_framework.routers import DynamicRoute, SimpleRouter


class ActionRouter(SimpleRouter):
    """Routes a view set's `@action`s alone, and neither its list nor its rows."""

    routes = [route for route in SimpleRouter.routes if isinstance(route, DynamicRoute)]
