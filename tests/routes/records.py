"""Who may reach a record's routes."""

from tests.fixtures.records import give_password
from tests.routes.matrix import STAFF, Route

TECHNICIAN = {"technician"}


def _decision(name):
    return lambda fixture: {"decision": name, "snapshot": fixture("submitted").submission.sha256, "reason": "请核对"}


def _approval(fixture):
    return _decision("approve")(fixture) | {"password": give_password(fixture("signatory"))}


def _typing(fixture):
    return {"user": fixture("technician").pk, "changes": {"temperature": {"value": "21", "base": ""}}}


ROUTES = [
    Route("records:records", STAFF),
    Route("records:start", TECHNICIAN),
    Route("records:start", TECHNICIAN, method="post", data=lambda f: {"instrument": f("instrument").pk}, status=302),
    Route("records:record", STAFF, ("draft",)),
    Route("records:record", STAFF, ("submitted",)),
    Route("records:exchange", TECHNICIAN, ("draft",), method="post", data=_typing, json=True),
    Route("records:decide", {"reviewer"}, ("submitted",), method="post", data=_decision("check"), status=302),
    Route("records:decide", {"reviewer", "signatory"}, ("submitted",), "post", _decision("return"), status=302),
    Route("records:decide", {"signatory"}, ("checked",), method="post", data=_approval, status=302),
    Route("records:abandon", {"technician", "manager"}, ("draft",), "post", {"reason": "重复"}, status=302),
    Route("records:progress", STAFF, ("draft",), status=204),
    Route("records:chart", STAFF, lambda fixture: [fixture("submitted").pk, 0]),
    Route("records:budget", STAFF, ("submitted",), data={"result": "runs.r1.points.p3.readings.c2"}),
    Route("records:attachment", STAFF, ("filled", "attachment")),
    Route("records:batch-review", {"reviewer", "signatory"}),
    Route("records:batch-progress", {"reviewer", "signatory"}),
    Route("records:lookup", STAFF),
    Route("records:history", STAFF, ("submitted",)),
]
