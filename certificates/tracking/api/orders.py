"""/api/v1/orders/ and certificates/: progress, assigning, returning and the printed papers."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from certificates.issuing.models import Certificate
from certificates.tracking.handling import assign_items, return_items
from certificates.tracking.stages import Progress, Stage, progress_of, staged_items
from certificates.tracking.views import papers
from lims.accounts.models import User
from lims.core.access import require
from lims.core.errors import Refused
from lims.core.rest.filters import MAX_ID
from lims.core.rest.serializers import Body
from lims.core.rest.viewsets import ApiViewSet
from lims.core.roles import EVERYONE, STAFF
from lims.customers.api import OrderItemSerializer
from lims.customers.models import RECEPTION, Order, OrderItem

PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}
MOST_ITEMS = 1000


class StageField(serializers.ChoiceField):
    def __init__(self, **options: Any) -> None:
        super().__init__([stage.name.lower() for stage in Stage], **options)

    def to_representation(self, value: Any) -> str:
        return value.name.lower()


class ItemProgressSerializer(serializers.Serializer):
    item = OrderItemSerializer()
    stage = StageField()
    certificates = serializers.SerializerMethodField(help_text="The ids of those in force.")

    def get_certificates(self, progress: Progress) -> list[int]:
        return [certificate.pk for certificate in progress.certificates]


class SeenItemSerializer(Body):
    id = serializers.IntegerField(min_value=1, max_value=MAX_ID)
    version = serializers.IntegerField()


class SeenItemsSerializer(Body):
    items = serializers.ListField(child=SeenItemSerializer(), min_length=1, max_length=MOST_ITEMS)

    def validate_items(self, items: list[dict[str, int]]) -> dict[int, int]:
        return {item["id"]: item["version"] for item in items}


class ItemsAssignmentSerializer(SeenItemsSerializer):
    assigned_to = serializers.SlugRelatedField(
        slug_field="username", queryset=User.objects.all(), allow_null=True, help_text="A technician's user name."
    )


class ItemsReturnSerializer(SeenItemsSerializer):
    returned_on = serializers.DateField(required=False, help_text="Today, if it is left out.")


class ItemsQuery(serializers.Serializer):
    item = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=MAX_ID),
        required=False,
        max_length=MOST_ITEMS,
        help_text="Only these items of the order.",
    )


class OrderTrackingViewSet(ApiViewSet):
    roles = EVERYONE
    queryset = Order.objects.all()
    serializer_class = ItemProgressSerializer
    filter_backends = []
    pagination_class = None

    @extend_schema(responses=ItemProgressSerializer(many=True))
    @action(detail=True)
    def progress(self, request: Any, pk: str) -> Response:
        """How far each of its instruments has come. A portal user reads their own organisation's."""
        items = staged_items(request.user).filter(order=self.get_object()).select_related("assigned_to")
        return Response(self.get_serializer(progress_of(items, request.user), many=True).data)

    @extend_schema(request=ItemsAssignmentSerializer, responses=ItemProgressSerializer(many=True))
    @action(detail=True, methods=["post"])
    def assign(self, request: Any, pk: str) -> Response:
        """Give these items to a technician, or to nobody. All or none."""
        require(request.user, *RECEPTION)
        order, values = self.get_object(), self.read(ItemsAssignmentSerializer)
        assign_items(by=request.user, order=order, versions=values["items"], to=values["assigned_to"])
        return self.progress(request, pk)

    @extend_schema(request=ItemsReturnSerializer, responses=ItemProgressSerializer(many=True))
    @action(detail=True, methods=["post"], url_path="return", url_name="return")
    def send_back(self, request: Any, pk: str) -> Response:
        """Note that these items have gone back to the customer. All or none."""
        require(request.user, *RECEPTION)
        order, values = self.get_object(), self.read(ItemsReturnSerializer)
        day = values.get("returned_on") or timezone.localdate()
        return_items(by=request.user, order=order, versions=values["items"], on=day)
        return self.progress(request, pk)

    @extend_schema(responses=PDF)
    @action(detail=True)
    def receipt(self, request: Any, pk: str) -> HttpResponse:
        """The receipt, for staff only."""
        require(request.user, *STAFF)
        return papers.send_receipt(request, self.get_object())

    @extend_schema(parameters=[ItemsQuery], responses=PDF)
    @action(detail=True)
    def labels(self, request: Any, pk: str) -> HttpResponse:
        """A label for each item, for staff only."""
        return papers.send_labels(request, *self._chosen())

    @extend_schema(parameters=[ItemsQuery], responses=PDF)
    @action(detail=True)
    def stickers(self, request: Any, pk: str) -> HttpResponse:
        """A sticker for each item's certificate in force, for staff only."""
        return papers.send_stickers(request, *self._chosen())

    def _chosen(self) -> tuple[Order, QuerySet[OrderItem]]:
        require(self.request.user, *STAFF)
        order, query = self.get_object(), ItemsQuery(data=self.request.query_params)
        query.is_valid(raise_exception=True)
        if not (chosen := set(query.validated_data.get("item", ()))):
            return order, order.items.all()
        if (items := order.items.filter(pk__in=chosen)).count() < len(chosen):
            raise Refused(_("One of these items is not on the order."), "item")
        return order, items


class StickerViewSet(ApiViewSet):
    roles = STAFF
    queryset = Certificate.objects.in_force()

    @extend_schema(responses=PDF)
    @action(detail=True)
    def sticker(self, request: Any, pk: str) -> HttpResponse:
        """The sticker of a certificate in force."""
        return papers.send_sticker(request, self.get_object())
