"""The base of every endpoint under /api/v1/. docs/pages.md shows how to use it."""

from lims.core.rest.filters import IdFilter
from lims.core.rest.serializers import Body, IdField, RegisterSerializer, TextField
from lims.core.rest.viewsets import ApiViewSet, RegisterViewSet

__all__ = ["ApiViewSet", "Body", "IdField", "IdFilter", "RegisterSerializer", "RegisterViewSet", "TextField"]
