"""Who may reach the routes of methods."""

from tests.fixtures.methods import caliper
from tests.routes.matrix import STAFF, Route

MANAGER = {"manager"}
DRAFT = ("drafted_method",)


def _table(fixture):
    return [fixture("drafted_method").pk, "length"]


def _slug(name):
    return lambda fixture: [fixture(name).slug]


ROUTES = [
    Route("methods:methods", STAFF),
    Route("methods:new", MANAGER),
    Route("methods:import", MANAGER),
    Route("methods:shipped", MANAGER),
    Route("methods:shipped-file", MANAGER, lambda fixture: ["torque-wrench"]),
    Route("methods:shipped", MANAGER, method="post", data={"slug": "torque-wrench"}, status=302),
    Route("methods:method", STAFF, DRAFT),
    Route("methods:decide", MANAGER, DRAFT, "post", {"decision": "publish", "version": 1}, 302),
    Route("methods:export", STAFF, lambda fixture: [fixture("published_method").pk, 1]),
    Route("methods:edit", MANAGER, DRAFT),
    Route("methods:table-add", MANAGER, DRAFT),
    Route("methods:table", MANAGER, _table),
    Route("methods:table-remove", MANAGER, _table, "post", {"version": 1}, 302),
    Route("methods:budget", MANAGER, _table),
    Route("methods:budget-preview", MANAGER, _table, "post", {"document": {}}, json=True),
    Route("methods:trial", MANAGER, DRAFT),
    Route("methods:certificate", MANAGER, DRAFT),
    Route("methods:record", MANAGER, DRAFT),
    Route("methods:api-method-list", STAFF),
    Route("methods:api-method-list", MANAGER, (), "post", {"draft": caliper()}, 201, json=True),
    Route("methods:api-method-detail", STAFF, _slug("drafted_method")),
    Route("methods:api-method-detail", MANAGER, _slug(*DRAFT), "put", {"draft": caliper(), "version": 1}, json=True),
    Route("methods:api-method-publish", MANAGER, _slug(*DRAFT), "post", {"version": 1}, json=True),
    Route("methods:api-method-retire", MANAGER, _slug("published_method"), "post", {"version": 2}, json=True),
]
