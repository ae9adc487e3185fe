"""`/api/v1/methods/`. Staff read, and managers write, through the same functions as the pages."""

from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from certificates.methods import publishing
from certificates.methods.models import Method
from lims.core.access import require
from lims.core.rest.serializers import Body
from lims.core.rest.viewsets import ApiViewSet
from lims.core.roles import STAFF, Role
from lims.core.text.symbols import as_text


class MethodSerializer(serializers.ModelSerializer):
    state = serializers.ChoiceField(["draft", "published", "retired"], read_only=True)
    published_version = serializers.IntegerField(source="current.number", allow_null=True, read_only=True)

    class Meta:
        model = Method
        fields = ["slug", "name", "name_en", "code", "state", "published_version", "version", "changed_at"]
        read_only_fields = fields


class MethodProblemSerializer(serializers.Serializer):
    path = serializers.CharField()
    message = serializers.CharField()


class MethodDetailSerializer(MethodSerializer):
    published = serializers.JSONField(source="current.definition", allow_null=True, read_only=True)
    problems = serializers.SerializerMethodField(help_text="Why the draft cannot be published.")

    class Meta(MethodSerializer.Meta):
        fields = [*MethodSerializer.Meta.fields, "draft", "published", "problems"]
        read_only_fields = fields

    @extend_schema_field(MethodProblemSerializer(many=True))
    def get_problems(self, method: Method) -> list[dict[str, str]]:
        return _listed(publishing.obstacles(method.drafted) if method.has_changes else [])


class MethodCreationSerializer(Body):
    draft = serializers.JSONField()


class MethodEditSerializer(MethodCreationSerializer):
    version = serializers.IntegerField()


class MethodRetirementSerializer(Body):
    version = serializers.IntegerField()


class MethodPublicationSerializer(MethodRetirementSerializer):
    note = serializers.CharField(max_length=publishing.MAX_NOTE, allow_blank=True, default="")


def _listed(problems: Any) -> list[dict[str, str]]:
    return [{"path": path, "message": as_text(why)} for path, why in problems]


class MethodViewSet(ApiViewSet):
    """Calibration methods that the laboratory defines as data."""

    roles = STAFF
    queryset = Method.objects.select_related("current")
    lookup_field = "slug"
    lookup_value_regex = "[a-z][a-z0-9-]{1,39}"
    search_fields = ["name", "name_en", "code", "slug"]
    filterset_fields = ["slug", "code"]

    def get_serializer_class(self) -> type[MethodSerializer]:
        return MethodSerializer if self.action == "list" else MethodDetailSerializer

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, publishing.Unfit):
            return Response({"errors": _listed(exc.problems)}, status=400)
        return super().handle_exception(exc)

    def asked(self, body: type[Body]) -> dict[str, Any]:
        user = self.request.user
        require(user, Role.MANAGER)
        names = {"draft": "data"}
        return {"by": user} | {names.get(key, key): value for key, value in self.read(body).items()}

    @extend_schema(request=MethodCreationSerializer, responses={201: MethodDetailSerializer})
    def create(self, request: Request) -> Response:
        """Store a definition as a new method's draft."""
        method = publishing.create_method(**self.asked(MethodCreationSerializer))
        return Response(MethodDetailSerializer(method).data, status=201)

    @extend_schema(request=MethodEditSerializer)
    def update(self, request: Request, slug: str) -> Response:
        """Replace the draft. `version` is the one that was read."""
        method = publishing.save_draft(**self.asked(MethodEditSerializer), method=self.get_object())
        return Response(MethodDetailSerializer(method).data)

    @extend_schema(request=MethodPublicationSerializer)
    @action(detail=True, methods=["post"])
    def publish(self, request: Request, slug: str) -> Response:
        """Publish the draft as the next version."""
        publication = publishing.publish_method(**self.asked(MethodPublicationSerializer), method=self.get_object())
        return Response(MethodDetailSerializer(publication.method).data)

    @extend_schema(request=MethodRetirementSerializer)
    @action(detail=True, methods=["post"])
    def retire(self, request: Request, slug: str) -> Response:
        """Let no new record follow this method."""
        publishing.retire_method(**self.asked(MethodRetirementSerializer), method=(method := self.get_object()))
        return Response(MethodDetailSerializer(method).data)
