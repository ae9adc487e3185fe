"""Who may reach the health check and the status page."""

from tests.routes.matrix import ANYONE, Route

ROUTES = [Route("jobs:health", ANYONE), Route("jobs:status", {"manager"})]
