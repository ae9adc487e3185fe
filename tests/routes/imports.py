"""Whoever keeps a register may import into it, and an uploaded file is its owner's alone."""

from lims.imports.importing import keep_upload
from tests.routes.customers import RECEPTION
from tests.routes.matrix import Route
from tests.routes.standards import MANAGER

KEEPERS = dict.fromkeys(["customers", "models", "instruments"], RECEPTION)
KEEPERS |= dict.fromkeys(["standards", "certificates"], MANAGER)


def upload(slug):
    return lambda fixture: [keep_upload(user=fixture("manager"), register=slug, name="a.csv", content=b"a,b").pk]


ROUTES = [
    route
    for slug, keepers in KEEPERS.items()
    for route in (
        Route(f"imports:{slug}", keepers),
        Route(f"imports:{slug}-template", keepers),
        Route(f"imports:{slug}-check", MANAGER, upload(slug)),
    )
]
