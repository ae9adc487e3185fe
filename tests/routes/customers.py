"""Who may reach customers, instruments and orders. Customers themselves use the portal instead."""

from tests.routes.matrix import STAFF, Route

RECEPTION = {"technician", "manager"}
REGISTERS = {"customer": "customer", "model": "logger_model", "instrument": "instrument", "order": "order"}


def item(fixture):
    return [fixture("order").items.get().pk]


ROUTES = [
    *(
        route
        for name, row in REGISTERS.items()
        for route in (
            Route(f"customers:{name}s", STAFF),
            Route(f"customers:{name}", STAFF, (row,)),
            Route(f"customers:{name}-history", STAFF, (row,)),
            Route(f"customers:{name}-add", RECEPTION),
            Route(f"customers:{name}-edit", RECEPTION, (row,)),
            Route(f"customers:{name}-remove", RECEPTION, (row,)),
        )
    ),
    Route("customers:portal-user-add", {"manager"}, ("customer",)),
    Route("customers:order-receive", RECEPTION, ("order",)),
    Route("customers:item-edit", RECEPTION, item),
    Route("customers:item-remove", RECEPTION, item),
]
