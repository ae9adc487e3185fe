"""Routes of the standards app."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from lims.standards import api, views

router = SimpleRouter()
router.register("api/v1/standards", api.StandardViewSet, "api-standard")
router.register("api/v1/standard-certificates", api.StandardCertificateViewSet, "api-certificate")
router.register("api/v1/standard-outages", api.OutageViewSet, "api-outage")

app_name = "standards"
urlpatterns = [
    path("standards/", views.StandardList.as_view(), name="standards"),
    path("standards/add/", views.StandardEdit.as_view(), name="standard-add"),
    path("standards/<int:pk>/", views.StandardDetail.as_view(), name="standard"),
    path("standards/<int:pk>/edit/", views.StandardEdit.as_view(), name="standard-edit"),
    path("standards/<int:pk>/remove/", views.StandardRemove.as_view(), name="standard-remove"),
    path("standards/<int:pk>/history/", views.StandardHistory.as_view(), name="standard-history"),
    path("standards/<int:standard>/certificates/add/", views.CertificateEdit.as_view(), name="certificate-add"),
    path("standards/certificates/<int:pk>/", views.CertificateDetail.as_view(), name="certificate"),
    path("standards/certificates/<int:pk>/edit/", views.CertificateEdit.as_view(), name="certificate-edit"),
    path("standards/certificates/<int:pk>/remove/", views.CertificateRemove.as_view(), name="certificate-remove"),
    path("standards/certificates/<int:pk>/history/", views.CertificateHistory.as_view(), name="certificate-history"),
    path("standards/certificates/<int:pk>/scan/", views.scan, name="certificate-scan"),
    path("standards/<int:standard>/outages/add/", views.OutageEdit.as_view(), name="outage-add"),
    path("standards/outages/<int:pk>/edit/", views.OutageEdit.as_view(), name="outage-edit"),
    path("standards/outages/<int:pk>/remove/", views.OutageRemove.as_view(), name="outage-remove"),
    *router.urls,
]
