"""/api/v1/certificates/: the issued certificates that the caller may see, their files, amending and voiding."""

from typing import Any

import django_filters as filters
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from certificates.issuing.models import Certificate, CertificateQuerySet, Status, verification_url
from certificates.issuing.views.files import send
from certificates.issuing.voiding import void_certificate
from certificates.records import trail
from certificates.records.api.answers import RecordSerializer
from certificates.records.starting import start_amendment
from lims.accounts.confirming import confirm_identity
from lims.core.access import require
from lims.core.rest.filters import IdFilter
from lims.core.rest.serializers import Body, TextField
from lims.core.rest.viewsets import ApiViewSet
from lims.core.roles import EVERYONE, STAFF, Role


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
    instrument, customer = IdFilter(), IdFilter()
    status = filters.ChoiceFilter(choices=Status.choices, method="with_status")
    issued_since = filters.DateFilter("issued_on", "gte")
    issued_until = filters.DateFilter("issued_on", "lte")

    def with_status(self, certificates: CertificateQuerySet, name: str, value: str) -> CertificateQuerySet:
        return certificates.with_status(value)


class AmendmentSerializer(Body):
    reason = TextField()


class VoidingSerializer(AmendmentSerializer):
    password = TextField(trim_whitespace=False, max_length=1000, help_text="The signatory's own, also with a token.")


class CertificateViewSet(ApiViewSet):
    """Issued certificates, the newest first. A customer gets their own organisation's."""

    roles = EVERYONE
    queryset = Certificate.objects.none()
    serializer_class = CertificateSerializer
    filterset_class = CertificateFilter
    search_fields = ["number", "serial", "instrument_name", "model", "customer_name"]
    idempotent_actions = ("amend",)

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

    @extend_schema(request=AmendmentSerializer, responses={201: RecordSerializer})
    @action(detail=True, methods=["post"])
    def amend(self, request: Any, pk: str) -> Response:
        """Start a draft copy of its record. The certificate stands until the copy is approved."""
        require(request.user, Role.SIGNATORY)
        original, values = self.get_object().record, self.read(AmendmentSerializer)
        with trail.acting_via("api"):
            return Response(RecordSerializer(start_amendment(by=request.user, original=original, **values)).data, 201)

    @extend_schema(request=VoidingSerializer)
    @action(detail=True, methods=["post"])
    def void(self, request: Any, pk: str) -> Response:
        """Withdraw it for good, with nothing in its place."""
        require(request.user, Role.SIGNATORY)
        certificate, values = self.get_object(), self.read(VoidingSerializer)
        confirmation = confirm_identity(request._request, values.pop("password"))
        with trail.acting_via("api"):
            void_certificate(by=request.user, certificate=certificate, confirmation=confirmation, **values)
        return self.answer(certificate)
