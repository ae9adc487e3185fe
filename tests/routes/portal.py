"""Who may reach the portal."""

from tests.routes.matrix import CUSTOMERS, Route

ROUTES = [
    Route("portal:home", CUSTOMERS),
    Route("portal:certificates", CUSTOMERS),
    Route("portal:instruments", CUSTOMERS),
    Route("portal:instrument", {"customer_user"}, ("instrument",)),
    Route("portal:orders", CUSTOMERS),
]
