"""Who may reach the portal."""

from tests.routes.matrix import CUSTOMERS, SIGNED_IN, Route

OWNER = {"customer_user"}

ROUTES = [
    *(
        Route(f"portal:{name}", CUSTOMERS)
        for name in ("home", "certificates", "instruments", "orders", "search", "due", "requests", "request-add")
    ),
    Route("portal:instrument", OWNER, ("instrument",)),
    Route("portal:request", OWNER, ("calibration_request",)),
    Route("portal:request-cancel", OWNER, ("calibration_request",), "post", status=302),
    # With no certificate to put in it.
    Route("portal:zip", CUSTOMERS, status=400),
    Route("portal:api-certificate-zip", SIGNED_IN, status=400),
]
