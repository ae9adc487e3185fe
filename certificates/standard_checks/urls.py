"""Routes of the checks of standards."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from certificates.standard_checks.api.plans import ConclusionViewSet, PlanViewSet, ResultViewSet
from certificates.standard_checks.api.standards import CertifiedValuesViewSet, UpkeepViewSet
from certificates.standard_checks.api.traces import TraceViewSet
from certificates.standard_checks.views import drift, lists, plans, traces

router = SimpleRouter()
router.register("api/v1/standard-upkeep", UpkeepViewSet, "api-upkeep")
router.register("api/v1/standard-values", CertifiedValuesViewSet, "api-values")
router.register("api/v1/standard-plans", PlanViewSet, "api-plan")
router.register("api/v1/standard-results", ResultViewSet, "api-result")
router.register("api/v1/standard-conclusions", ConclusionViewSet, "api-conclusion")
router.register("api/v1/standard-traces", TraceViewSet, "api-trace")

app_name = "standard_checks"
urlpatterns = [
    path("upkeep/", lists.DueList.as_view(), name="due"),
    path("standards/<int:pk>/drift/", drift.DriftPage.as_view(), name="drift"),
    path("standards/<int:pk>/drift/<int:point>.svg", drift.chart, name="drift-chart"),
    path("standards/certificates/<int:pk>/values/", drift.ValuesEdit.as_view(), name="values-edit"),
    path("standards/values/<int:pk>/history/", drift.ValuesHistory.as_view(), name="values-history"),
    path("standards/<int:standard>/plans/add/", plans.PlanEdit.as_view(), name="plan-add"),
    path("upkeep/plans/<int:pk>/", plans.PlanDetail.as_view(), name="plan"),
    path("upkeep/plans/<int:pk>/edit/", plans.PlanEdit.as_view(), name="plan-edit"),
    path("upkeep/plans/<int:pk>/remove/", plans.PlanRemove.as_view(), name="plan-remove"),
    path("upkeep/plans/<int:pk>/history/", plans.PlanHistory.as_view(), name="plan-history"),
    path("upkeep/plans/<int:pk>/means.svg", plans.chart, {"spread": False}, name="plan-means"),
    path("upkeep/plans/<int:pk>/spreads.svg", plans.chart, {"spread": True}, name="plan-spreads"),
    path("upkeep/plans/<int:plan>/results/add/", plans.ResultEdit.as_view(), name="result-add"),
    path("upkeep/results/", lists.ResultList.as_view(), name="results"),
    path("upkeep/results/<int:pk>/", plans.ResultDetail.as_view(), name="result"),
    path("upkeep/results/<int:pk>/edit/", plans.ResultEdit.as_view(), name="result-edit"),
    path("upkeep/results/<int:pk>/remove/", plans.ResultRemove.as_view(), name="result-remove"),
    path("upkeep/results/<int:pk>/history/", plans.ResultHistory.as_view(), name="result-history"),
    path("upkeep/results/<int:pk>/conclusion/", plans.ConclusionEdit.as_view(), name="conclusion"),
    path("standards/<int:standard>/traces/add/", traces.TraceEdit.as_view(), name="trace-add"),
    path("upkeep/traces/", lists.TraceList.as_view(), name="traces"),
    path("upkeep/traces/<int:pk>/", traces.TracePage.as_view(), name="trace"),
    path("upkeep/traces/<int:pk>/edit/", traces.TraceEdit.as_view(), name="trace-edit"),
    path("upkeep/traces/<int:pk>/remove/", traces.TraceRemove.as_view(), name="trace-remove"),
    path("upkeep/traces/<int:pk>/history/", traces.TraceHistory.as_view(), name="trace-history"),
    *router.urls,
]
