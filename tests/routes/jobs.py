"""Who may reach the health check."""

from tests.routes.matrix import ANYONE, Route

ROUTES = [Route("jobs:health", ANYONE)]
