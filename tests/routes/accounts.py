"""Who may reach users, the laboratory's profile and the first start."""

from tests.routes.matrix import ANYONE, SIGNED_IN, Route

ROUTES = [
    Route("accounts:login", ANYONE),
    Route("accounts:logout", ANYONE, method="post", status=302),
    Route("accounts:password", SIGNED_IN),
]
