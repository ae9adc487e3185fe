"""What the OpenAPI document says of every operation: its errors, and the key that makes a retry safe."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers

KEY_HEADER = "Idempotency-Key"
KEY_PATTERN = "^[!-~]{1,200}$"
_ERRORS = {
    "400": "The input or the state does not allow it.",
    "4XX": "401 not signed in, 403 not allowed, 404 not found, 409 stale version, 422 key reused.",
}


class FaultSerializer(serializers.Serializer):
    path = serializers.CharField(allow_blank=True, help_text="The field at fault, such as `points[0].U`, or empty.")
    message = serializers.CharField(help_text="In the language of `Accept-Language`.")


class ErrorsSerializer(serializers.Serializer):
    errors = FaultSerializer(many=True)  # type: ignore[assignment]


class Schema(AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        parameters = list(super().get_override_parameters())
        if self.method == "POST" and getattr(self.view, "action", "") in getattr(self.view, "idempotent_actions", ()):
            text = "Any unique text. Sent again with the same body within 7 days, it gets the first answer."
            header = OpenApiParameter(KEY_HEADER, str, "header", description=text, pattern=KEY_PATTERN)
            parameters.append(header)
        return parameters

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        if operation := super().get_operation(*args, **kwargs):
            content = {"application/json": {"schema": self.resolve_serializer(ErrorsSerializer, "response").ref}}
            for status, text in _ERRORS.items():
                operation["responses"][status] = {"description": text, "content": content}
        return operation
