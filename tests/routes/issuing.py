"""Who may reach certificates, their files and the signing keys."""

from tests.fixtures.records import give_password
from tests.routes.matrix import ANYONE, STAFF, Route

OWNERS = STAFF | {"customer_user"}
ONE = ("certificate",)


def _voiding(fixture):
    return {"reason": "标准器失准", "password": give_password(fixture("signatory"))}


ROUTES = [
    Route("issuing:certificates", STAFF),
    Route("issuing:certificate", STAFF, ONE),
    Route("issuing:amend", {"signatory"}, ONE, "post", {"reason": "客户名称有误"}, status=302),
    Route("issuing:void", {"signatory"}, ONE, "post", _voiding, status=302),
    Route("issuing:pdf", OWNERS, ONE),
    Route("issuing:dcc", OWNERS, ONE),
    Route("issuing:record-pdf", STAFF, ONE),
    # An issued record's previews lead to its stored files.
    Route("issuing:preview", STAFF, ("issued",), status=302),
    Route("issuing:record-preview", STAFF, ("issued",), status=302),
    Route("issuing:keys", {"manager"}),
    Route("issuing:keys", {"manager"}, method="post", data={"generate": "1"}, status=302),
    Route("issuing:key", {"manager"}, lambda fixture: [fixture("certificate").key_id]),
    Route("issuing:verify", ANYONE, lambda fixture: [fixture("certificate").token]),
    Route("issuing:api-certificate-list", OWNERS | {"outsider"}),
    Route("issuing:api-certificate-detail", OWNERS, ONE),
    Route("issuing:api-certificate-pdf", OWNERS, ONE),
    Route("issuing:api-certificate-dcc", OWNERS, ONE),
    Route("issuing:api-certificate-record-pdf", STAFF, ONE),
]
