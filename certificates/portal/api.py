"""/api/v1/certificates/zip/."""

from typing import Any

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action

from certificates.issuing.api import CertificateFilter, CertificateViewSet
from certificates.issuing.models import Certificate
from certificates.portal.bundles import send_zip
from lims.core.rest.filters import IdFilter, refuse_unknown_filters
from lims.core.rest.viewsets import ApiViewSet
from lims.core.roles import EVERYONE


class BundleFilter(CertificateFilter):
    order = IdFilter("record__item__order")


class BundleViewSet(ApiViewSet):
    roles = EVERYONE
    queryset = Certificate.objects.all()
    filterset_class = BundleFilter
    search_fields = CertificateViewSet.search_fields

    @extend_schema(filters=True, responses={(200, "application/zip"): OpenApiTypes.BINARY})
    @action(detail=False)
    def zip(self, request: Any) -> FileResponse:
        """The PDFs of up to 500 certificates in force. A customer gets their own organisation's."""
        refuse_unknown_filters(request, self)
        return send_zip(self.filter_queryset(self.get_queryset()))
