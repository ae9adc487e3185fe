"""/api/v1/certificates/: the issued certificates that the caller may see, and their files."""

from typing import Any

import django_filters as filters
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.negotiation import BaseContentNegotiation
from rest_framework.request import Request
from rest_framework.reverse import reverse

from certificates.issuing.models import Certificate, CertificateQuerySet, Status, verification_url
from certificates.issuing.views.files import send
from lims.core.access import require
from lims.core.roles import EVERYONE, STAFF


class CertificateSerializer(serializers.ModelSerializer):
    status = serializers.ChoiceField(Status.choices, read_only=True)
    replaces = serializers.SlugRelatedField[Certificate]("number", read_only=True, allow_null=True)
    superseded_by = serializers.SerializerMethodField()
    withdrawal_reason = serializers.SerializerMethodField()
    pdf_url = serializers.SerializerMethodField()
    record_pdf_url = serializers.SerializerMethodField(help_text="Null for a customer.")
    dcc_url = serializers.SerializerMethodField()
    verify_url = serializers.SerializerMethodField()

    class Meta:
        model = Certificate
        fields = [
            *("id", "number", "procedure", "status", "replaces", "superseded_by", "withdrawal_reason"),
            *("customer", "customer_name", "instrument", "instrument_name", "model", "serial"),
            *("calibrated_on", "issued_on", "pdf_url", "pdf_sha256", "record_pdf_url", "dcc_url", "verify_url"),
        ]

    def get_superseded_by(self, certificate: Certificate) -> str | None:
        withdrawn = certificate.withdrawn
        return withdrawn.replacement.number if withdrawn and withdrawn.replacement else None

    def get_withdrawal_reason(self, certificate: Certificate) -> str | None:
        return certificate.withdrawn.reason if certificate.withdrawn else None

    def get_pdf_url(self, certificate: Certificate) -> str:
        return self._url("pdf", certificate)

    def get_record_pdf_url(self, certificate: Certificate) -> str | None:
        return self._url("record-pdf", certificate) if self.context["request"].user.is_laboratory_staff else None

    def get_dcc_url(self, certificate: Certificate) -> str:
        return self._url("dcc", certificate)

    def get_verify_url(self, certificate: Certificate) -> str:
        return verification_url(certificate.token)

    def _url(self, name: str, certificate: Certificate) -> str:
        return reverse(f"issuing:api-certificate-{name}", args=[certificate.pk], request=self.context["request"])


class CertificateFilter(filters.FilterSet):
    number = filters.CharFilter()
    procedure = filters.CharFilter()
    serial = filters.CharFilter()
    status = filters.ChoiceFilter(choices=Status.choices, method="with_status")
    issued_since = filters.DateFilter("issued_on", "gte")
    issued_until = filters.DateFilter("issued_on", "lte")

    def with_status(self, certificates: CertificateQuerySet, name: str, value: str) -> CertificateQuerySet:
        return certificates.with_status(value)


class AnyAccept(BaseContentNegotiation):
    """A client may ask for application/pdf; only errors are rendered, and those as JSON."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> tuple[Any, str]:
        return renderers[0], renderers[0].media_type


class CertificateViewSet(viewsets.ReadOnlyModelViewSet):
    """Issued certificates, the newest first. A customer gets their own organisation's."""

    roles = EVERYONE
    queryset = Certificate.objects.none()
    serializer_class = CertificateSerializer
    filterset_class = CertificateFilter
    content_negotiation_class = AnyAccept
    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> CertificateQuerySet:
        return Certificate.objects.visible_to(self.request.user).for_lists()

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> FileResponse:
        """The signed certificate."""
        return send(self.get_object(), "pdf")

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True, url_path="record-pdf")
    def record_pdf(self, request: Request, pk: str) -> FileResponse:
        """The signed raw record, for staff only."""
        require(request.user, *STAFF)
        return send(self.get_object(), "record_pdf")

    @extend_schema(responses={(200, "application/xml"): OpenApiTypes.BINARY})
    @action(detail=True)
    def dcc(self, request: Request, pk: str) -> FileResponse:
        """The Digital Calibration Certificate."""
        return send(self.get_object(), "dcc")
