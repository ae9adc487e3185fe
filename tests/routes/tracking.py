"""Who may follow orders, print their papers, and see histories, recalls and requests."""

from tests.routes.api import OWNERS
from tests.routes.customers import RECEPTION
from tests.routes.matrix import CUSTOMERS, SIGNED_IN, STAFF, Route

ORDER, REQUEST = ("order",), ("calibration_request",)


def ticks(fixture):
    return {"item": f"{fixture('order').items.get().pk}.1"}


def items(**more):
    return lambda fixture: {"items": [{"id": fixture("order").items.get().pk, "version": 1}], **more}


def certified_order(fixture):
    return [fixture("issued").item.order_id]


def paper(name, args):
    """Printed quickly, and with nothing on it."""

    def arguments(fixture):
        fixture("blank_papers")
        return args(fixture) if callable(args) else [fixture(args).pk]

    return Route(f"tracking:{name}", STAFF, arguments)


ROUTES = [
    Route("tracking:items", STAFF),
    Route("tracking:assign", RECEPTION, ORDER, "post", ticks, 302),
    Route("tracking:return", RECEPTION, ORDER, "post", ticks, 302),
    *(paper(name, "order") for name in ("receipt", "labels", "api-order-receipt", "api-order-labels")),
    *(paper(name, certified_order) for name in ("stickers", "api-order-stickers")),
    *(paper(name, "certificate") for name in ("sticker", "api-certificate-sticker")),
    Route("tracking:chart", OWNERS, ("due_instrument",)),
    Route("tracking:recalls", STAFF),
    Route("tracking:requests", STAFF),
    Route("tracking:request", STAFF, REQUEST),
    Route("tracking:accept", RECEPTION, REQUEST),
    Route("tracking:decline", RECEPTION, REQUEST),
    Route("tracking:api-order-progress", OWNERS, ORDER),
    Route("tracking:api-order-assign", RECEPTION, ORDER, "post", items(assigned_to="technician"), json=True),
    Route("tracking:api-order-return", RECEPTION, ORDER, "post", items(), json=True),
    Route("tracking:api-instrument-results", OWNERS, ("instrument",)),
    Route("tracking:api-recall-list", SIGNED_IN),
    Route("tracking:api-recall-detail", OWNERS, ("certificate",)),
    Route("tracking:api-request-list", SIGNED_IN),
    Route("tracking:api-request-list", CUSTOMERS, (), "post", {"others": "温度计"}, 201, True),
    Route("tracking:api-request-detail", OWNERS, REQUEST),
    Route("tracking:api-request-accept", RECEPTION, REQUEST, "post", {}, json=True),
    Route("tracking:api-request-decline", RECEPTION, REQUEST, "post", {"reason": "超出范围"}, json=True),
    Route("tracking:api-request-cancel", {"customer_user"}, REQUEST, "post", {}, json=True),
]
