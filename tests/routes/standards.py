"""Who may reach the register of standards."""

from datetime import date

from django.core.files.base import ContentFile

from tests.routes.matrix import STAFF, Route

MANAGER = {"manager"}


def certificate(fixture):
    certificate = fixture("thermometer").certificates.get()
    certificate.scan.save("scan.pdf", ContentFile(b"%PDF-"))
    return [certificate.pk]


def outage(fixture):
    return [fixture("thermometer").outages.create(since=date(2026, 5, 1), reason="送检").pk]


ROUTES = [
    Route("standards:standards", STAFF),
    Route("standards:standard-add", MANAGER),
    *(Route(f"standards:standard{page}", STAFF, ("thermometer",)) for page in ("", "-history")),
    *(Route(f"standards:standard{page}", MANAGER, ("thermometer",)) for page in ("-edit", "-remove")),
    *(Route(f"standards:{name}-add", MANAGER, ("thermometer",)) for name in ("certificate", "outage")),
    *(Route(f"standards:certificate{page}", STAFF, certificate) for page in ("", "-history", "-scan")),
    *(Route(f"standards:certificate{page}", MANAGER, certificate) for page in ("-edit", "-remove")),
    *(Route(f"standards:outage{page}", MANAGER, outage) for page in ("-edit", "-remove")),
]
