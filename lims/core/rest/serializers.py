"""Serializers that take nothing on trust: no unknown key, no number for text, no row that the caller cannot see."""

from typing import Any

from django.db import models
from django.utils.translation import gettext as _
from rest_framework import serializers

from lims.core.rest.filters import MAX_ID


class TextField(serializers.CharField):
    """Refuses a JSON number, which has already lost the zeros of `0.10` or `007`."""

    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, str):
            raise serializers.ValidationError(_("Send this as a string, so that its zeros are kept."))
        return super().to_internal_value(data)


class IdField(serializers.PrimaryKeyRelatedField):
    """The id of a row that the caller may see."""

    def get_queryset(self) -> Any:
        rows: Any = super().get_queryset()
        return rows.visible_to(self.context["request"].user)

    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(serializers.IntegerField(min_value=1, max_value=MAX_ID).run_validation(data))


class Body(serializers.Serializer):
    """A request's body. A misspelt key is an error, and a read-only one is passed over."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := [key for key in data if key not in self.fields]):
            raise serializers.ValidationError({key[:100]: [_("There is no such field.")] for key in unknown[:20]})
        return super().to_internal_value(data)


class RegisterSerializer(Body, serializers.ModelSerializer):
    """Reads types only. The rules are the model's, which `save_row` applies for pages and imports too."""

    serializer_related_field = IdField
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.CharField: TextField,
        models.TextField: TextField,
    }
    version = serializers.IntegerField(required=False, help_text="A change must name the version that it starts from.")

    def get_validators(self) -> list[Any]:
        return []


class VersionQuery(serializers.Serializer):
    version = serializers.IntegerField(help_text="The version that the caller last saw.")
