"""Who may reach the integrity check."""

from tests.routes.matrix import Route

ROUTES = [
    Route("integrity:verifications", {"manager"}),
    Route("integrity:verifications", {"manager"}, method="post", status=302),
]
