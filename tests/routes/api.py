"""Who may reach the API of registers and records. Portal users read their own instruments and orders."""

from tests.fixtures.records import give_password
from tests.routes.customers import RECEPTION, item
from tests.routes.matrix import SIGNED_IN, STAFF, Route
from tests.routes.standards import MANAGER, certificate, outage

OWNERS = STAFF | {"customer_user"}
TECHNICIAN = {"technician"}
ONE = {"version": 1}


def register(name, row, editors, *, listers=STAFF, readers=STAFF):
    """An empty or unversioned write gets as far as validation only for an editor."""
    return [
        Route(f"{name}-list", listers),
        Route(f"{name}-list", editors, (), "post", {}, 400, json=True),
        Route(f"{name}-detail", readers, row),
        Route(f"{name}-detail", editors, row, "patch", {}, 400, json=True),
        Route(f"{name}-detail", editors, row, "delete", None, 400, json=True),
    ]


def step(name, allowed, record, data=None, status=200, method="post"):
    return Route(f"records-api:record-{name}", allowed, (record,), method, data, status, json=True)


def seen(**more):
    return lambda fixture: {"snapshot": fixture("submitted").submission.sha256, **more}


def approval(fixture):
    return seen(password=give_password(fixture("signatory")))(fixture)


def arrival(fixture):
    return {"instruments": [{"model": fixture("logger_model").pk, "serial": "007"}]}


ROUTES = [
    Route("core:api-docs", SIGNED_IN),
    *register("customers:api-customer", ("customer",), RECEPTION),
    *register("customers:api-model", ("logger_model",), RECEPTION),
    *register("customers:api-instrument", ("instrument",), RECEPTION, listers=SIGNED_IN, readers=OWNERS),
    *register("customers:api-order", ("order",), RECEPTION, listers=SIGNED_IN, readers=OWNERS),
    *register("customers:api-item", item, RECEPTION, listers=SIGNED_IN, readers=OWNERS),
    Route("customers:api-order-receive", RECEPTION, ("order",), "post", arrival, json=True),
    *register("standards:api-standard", ("thermometer",), MANAGER),
    *register("standards:api-certificate", certificate, MANAGER),
    *register("standards:api-outage", outage, MANAGER),
    Route("standards:api-certificate-scan", STAFF, certificate),
    Route("standards:api-certificate-scan", MANAGER, certificate, "put", {}, 415, json=True),
    Route("records-api:record-list", STAFF),
    Route("records-api:record-list", TECHNICIAN, (), "post", lambda f: {"instrument": f("instrument").pk}, 201, True),
    *(Route(f"records-api:record-{name}", STAFF, ("draft",)) for name in ("detail", "budgets", "history")),
    Route("records-api:record-attachment", STAFF, ("filled", "attachment")),
    Route("issuing:api-certificate-amend", {"signatory"}, ("certificate",), "post", {"reason": "名称有误"}, 201, True),
    Route("issuing:api-certificate-void", {"signatory"}, ("certificate",), "post", {}, 400, json=True),
    step("cells", TECHNICIAN, "draft", {**ONE, "cells": {"humidity": "50"}}),
    step("sheet", TECHNICIAN, "draft", lambda fixture: {**ONE, "sheet": fixture("draft").data}, method="put"),
    step("shape", TECHNICIAN, "draft", {**ONE, "action": "add_component"}),
    step("evaluate", TECHNICIAN, "draft", status=202),
    step("submit", TECHNICIAN, "draft", {"version": 0}, 409),
    step("abandon", TECHNICIAN | MANAGER, "draft", {"reason": "重复"}),
    step("check", {"reviewer"}, "submitted", seen()),
    step("return", {"reviewer", "signatory"}, "submitted", seen(reason="请核对")),
    step("approve", {"signatory"}, "checked", approval, 202),
    step("retry", {"reviewer", "signatory", "manager"}, "approved", status=202),
]
