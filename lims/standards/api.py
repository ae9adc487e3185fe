"""/api/v1/: standards, their certificates and their outages."""

from typing import Any

import django_filters as filters
from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.response import Response
from rest_framework.reverse import reverse

from lims.core.files import ScanUploadField
from lims.core.registers.edits import save_row
from lims.core.rest.filters import IdFilter
from lims.core.rest.serializers import RegisterSerializer
from lims.core.rest.viewsets import RegisterViewSet
from lims.core.roles import STAFF
from lims.standards import kinds, points
from lims.standards.models import Outage, Standard, StandardCertificate
from lims.standards.status import STATUSES, with_status
from lims.standards.views import StandardList, send_scan


class StandardSerializer(RegisterSerializer):
    status = serializers.ChoiceField(list(STATUSES), read_only=True)
    valid_until = serializers.DateField(read_only=True, allow_null=True)

    class Meta:
        model = Standard
        fields = ["id", "version", "kind", "name", "number", "model", "manufacturer", "range_low", "range_high"]
        fields += ["unit", "accuracy", *kinds.OWN_FIGURE.values(), "status", "valid_until"]


class StandardFilter(filters.FilterSet):
    number = filters.CharFilter()
    kind = filters.ChoiceFilter(choices=kinds.Kind.choices)
    status = filters.ChoiceFilter(choices=[(key, key) for key in STATUSES])


class StandardViewSet(RegisterViewSet):
    """Reference standards and equipment. All staff read them, and managers keep them."""

    roles = STAFF
    queryset = Standard.objects.all()
    serializer_class = StandardSerializer
    filterset_class = StandardFilter
    search_fields = StandardList.search_fields

    def get_queryset(self) -> QuerySet:
        return with_status(super().get_queryset())


@extend_schema_field(
    {"type": "array", "items": {"type": "object", "properties": {key: {"type": "string"} for key in points.COLUMNS}}}
)
class PointsField(serializers.JSONField):
    """The model checks the rows."""


class StandardCertificateSerializer(RegisterSerializer):
    points = PointsField(required=False)
    scan_url = serializers.SerializerMethodField()

    class Meta:
        model = StandardCertificate
        fields = ["id", "version", "standard", "number", "issuer", "valid_from", "valid_until"]
        fields += [*kinds.CERTIFICATE_FIGURES, "points", "scan_url"]

    def get_scan_url(self, certificate: StandardCertificate) -> str | None:
        url = reverse("standards:api-certificate-scan", args=[certificate.pk], request=self.context["request"])
        return url if certificate.scan else None


class ScanSerializer(serializers.Serializer):
    version = serializers.IntegerField()
    scan = serializers.FileField(help_text="PDF, PNG or JPEG, up to 30 MB.")

    def validate_scan(self, upload: Any) -> Any:
        return ScanUploadField().clean(upload)


class StandardCertificateFilter(filters.FilterSet):
    standard, number = IdFilter(), filters.CharFilter()
    expires_by = filters.DateFilter("valid_until", "lte")


class StandardCertificateViewSet(RegisterViewSet):
    """What each calibration of a standard found, the newest first."""

    roles = STAFF
    queryset = StandardCertificate.objects.all()
    serializer_class = StandardCertificateSerializer
    filterset_class = StandardCertificateFilter

    def new_row(self, values: dict[str, Any]) -> Any:
        # A form shows its k = 2 to be confirmed. Here it would be a guess.
        return super().new_row({"k": "", **values})

    @extend_schema(methods=["get"], responses={(200, "*/*"): OpenApiTypes.BINARY})
    @extend_schema(methods=["put"], request=ScanSerializer)
    @action(detail=True, methods=["get", "put"], parser_classes=[MultiPartParser])
    def scan(self, request: Any, pk: str) -> FileResponse | Response:
        """The scanned copy."""
        certificate = self.get_object()
        if request.method != "PUT":
            return send_scan(certificate)
        values = self.read(ScanSerializer)
        certificate.scan = values["scan"]
        save_row(user=request.user, row=certificate, version=values["version"])
        return self.answer(certificate)


class OutageSerializer(RegisterSerializer):
    class Meta:
        model = Outage
        fields = ["id", "version", "standard", "since", "until", "reason"]


class OutageFilter(filters.FilterSet):
    standard = IdFilter()


class OutageViewSet(RegisterViewSet):
    """Days on which a standard may not be used, both ends included."""

    roles = STAFF
    queryset = Outage.objects.all()
    serializer_class = OutageSerializer
    filterset_class = OutageFilter
