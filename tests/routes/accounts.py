"""Who may reach users, the laboratory's profile and the first start."""

from django.core.files.base import ContentFile

from lims.accounts import setup
from tests.routes.matrix import ANYONE, SIGNED_IN, Route

MANAGER = {"manager"}


def with_signature(fixture):
    fixture("signatory").signature.save("signature.png", ContentFile(b"picture"))
    return [fixture("signatory").pk]


def with_seal(fixture):
    fixture("laboratory").seal.save("seal.png", ContentFile(b"picture"))
    return ["seal"]


ROUTES = [
    Route("accounts:logout", ANYONE, method="post", status=302),
    Route("accounts:password", SIGNED_IN),
    # There are users, so even the right link is spent.
    *(Route(f"accounts:{name}", (), lambda fixture: [setup._token()]) for name in ("setup", "setup-manager")),
    *(Route(f"accounts:{name}", MANAGER) for name in ("users", "user-add")),
    *(Route(f"accounts:user{page}", MANAGER, ("technician",)) for page in ("", "-edit", "-history")),
    Route("accounts:user-signature", MANAGER, with_signature),
    *(Route(f"accounts:laboratory{page}", MANAGER) for page in ("", "-edit", "-history")),
    Route("accounts:laboratory-image", MANAGER, with_seal),
]
