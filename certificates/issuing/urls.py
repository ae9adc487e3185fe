"""Routes of the issuing app."""

from django.urls import path, re_path
from rest_framework.routers import SimpleRouter

from certificates.issuing.api import CertificateViewSet
from certificates.issuing.views import certificates, files, keys, verification

router = SimpleRouter()
router.register("api/v1/certificates", CertificateViewSet, "api-certificate")

app_name = "issuing"
urlpatterns = [
    path("certificates/", certificates.CertificateList.as_view(), name="certificates"),
    path("certificates/<int:pk>/", certificates.CertificatePage.as_view(), name="certificate"),
    path("certificates/<int:pk>/amend/", certificates.withdraw, {"amend": True}, name="amend"),
    path("certificates/<int:pk>/void/", certificates.withdraw, {"amend": False}, name="void"),
    path("certificates/<int:pk>/certificate.pdf", files.pdf, name="pdf"),
    path("certificates/<int:pk>/record.pdf", files.record_pdf, name="record-pdf"),
    path("certificates/<int:pk>/dcc.xml", files.dcc, name="dcc"),
    path("records/<int:pk>/preview/certificate.pdf", files.preview, {"kind": "certificate"}, name="preview"),
    path("records/<int:pk>/preview/record.pdf", files.preview, {"kind": "record"}, name="record-preview"),
    path("signing-keys/", keys.signing_keys, name="keys"),
    path("signing-keys/<int:pk>.crt", keys.public_half, name="key"),
    re_path(r"^verify/(?P<token>[A-Za-z0-9_-]{1,40})/$", verification.verify, name="verify"),
    *router.urls,
]
