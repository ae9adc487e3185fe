"""`/api/v1/evaluate/` and `/api/v1/budgets/`."""

import threading
import time
from typing import IO, Any

from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.exceptions import Throttled
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from budgets import engine
from budgets.engine.document import read_budget
from budgets.engine.errors import refusal
from budgets.workbench import saving
from budgets.workbench.documents import Document, read_json
from budgets.workbench.models import Budget
from budgets.workbench.presenting import present
from budgets.workbench.simulations import request_simulation
from lims.core.errors import Refused
from lims.core.messages import Message
from lims.core.numbers import whole_number
from lims.core.rest.serializers import Body
from lims.core.rest.viewsets import ApiViewSet
from lims.core.roles import STAFF

# Monte Carlo within a request: trials times the size of the budget, seconds, and runs at once in a web process.
MOST_WORK = 200_000_000
MOST_SECONDS = 10
_simulating = threading.BoundedSemaphore(2)


class DocumentParser(JSONParser):
    def parse(self, stream: IO[bytes], media_type: str | None = None, parser_context: Any = None) -> Document:
        return read_json(stream)


class BudgetView(APIView):
    roles = STAFF
    parser_classes = [DocumentParser]

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, engine.BudgetError):
            return Response(exc.to_json(gettext), status=400)
        return super().handle_exception(exc)


class Evaluate(BudgetView):
    @extend_schema(request=OpenApiTypes.OBJECT, responses={200: OpenApiTypes.OBJECT, 400: OpenApiTypes.OBJECT})
    def post(self, request: Request) -> Response:
        """Evaluate a budget document, as `lims evaluate --json` does. Nothing is stored."""
        document = dict(request.data)
        result = engine.evaluate(document) if document.get("monte_carlo") is None else _simulate_briefly(document)
        return Response(result.to_json(gettext))


def _simulate_briefly(document: Document) -> engine.Result:
    too_long = refusal(
        Message("This Monte Carlo run is too long for one request. Store the budget and ask for its result."),
        "monte_carlo.trials",
    )
    budget, deadline = read_budget(document), time.monotonic() + MOST_SECONDS

    def progress(done: int, total: int) -> None:
        if done < total and (done * budget.size > MOST_WORK or time.monotonic() > deadline):
            raise too_long

    if budget.simulation and (budget.simulation.trials or 0) * budget.size > MOST_WORK:
        raise too_long
    if not _simulating.acquire(blocking=False):
        raise Throttled(wait=2)
    try:
        return engine.evaluate(document, progress=progress, threads=1)
    finally:
        _simulating.release()


class BudgetSerializer(Body, serializers.ModelSerializer):
    document = serializers.DictField(help_text="A budget document, finished or not.")
    version = serializers.IntegerField(required=False, help_text="An edit names the version that it started from.")
    created_by: Any = serializers.StringRelatedField()

    class Meta:
        model = Budget
        fields = ["id", "title", "statement", "document", "version", "created_by", "changed_at"]
        read_only_fields = ["title", "statement", "changed_at"]

    def create(self, validated_data: dict[str, Any]) -> Budget:
        return saving.create_budget(by=self.context["request"].user, document=validated_data["document"])

    def update(self, instance: Budget, validated_data: dict[str, Any]) -> Budget:
        return saving.change_budget(
            by=self.context["request"].user,
            budget=instance,
            document=validated_data.get("document", instance.document),
            version=_version(validated_data.get("version", "")),
        )


def _version(given: object) -> int:
    if (version := whole_number(given)) is None:
        raise Refused(Message("Name the version that you started from."), "version")
    return version


class BudgetViewSet(BudgetView, mixins.CreateModelMixin, mixins.UpdateModelMixin, ApiViewSet):
    """Stored budgets. A change that started from an older `version` gets 409."""

    serializer_class = BudgetSerializer
    queryset = Budget.objects.select_related("created_by")
    search_fields = ["title"]

    @extend_schema(parameters=[OpenApiParameter("version", int, required=True)])
    def destroy(self, request: Any, *args: Any, **kwargs: Any) -> Response:
        budget = self.get_object()
        saving.remove_budget(by=request.user, budget=budget, version=_version(request.query_params.get("version")))
        return Response(status=204)

    @extend_schema(request=None, responses=dict.fromkeys((200, 202, 400), OpenApiTypes.OBJECT))
    @action(detail=True, methods=["get", "post"])
    def result(self, request: Any, pk: int) -> Response:
        """The result. POST starts the Monte Carlo run that the document asks for; 202 means that it is under way."""
        document = self.get_object().document
        if request.method == "POST" and "monte_carlo" in document:
            request_simulation(by=request.user, document=document)
        shown = present(document)
        job = shown.simulation.job if shown.simulation and not shown.simulation.outcome else None
        if job and job.state == job.State.FAILED:
            raise Refused(job.error, "monte_carlo")
        return Response(shown.to_json(), status=202 if job else 200)
