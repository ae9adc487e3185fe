"""Routes of the cmc app."""

from django.urls import include, path
from rest_framework.routers import SimpleRouter

from budgets.cmc import api
from budgets.cmc.views import comparisons, evaluations, files, scopes

router = SimpleRouter()
router.register("scopes", api.Scopes, "api-scope")
router.register("evaluations", api.Evaluations, "api-evaluation")
router.register("comparisons", api.Comparisons, "api-comparison")
router.register("", api.Entries, "api-entry")

app_name = "cmc"
urlpatterns = [
    path("api/v1/cmc/", include(router.urls)),
    path("cmc/", scopes.overview, name="scopes"),
    path("cmc/scopes/add/", scopes.ScopeEdit.as_view(), name="scope-add"),
    path("cmc/scopes/<int:pk>/", scopes.ScopePage.as_view(), name="scope"),
    path("cmc/scopes/<int:pk>/edit/", scopes.ScopeEdit.as_view(), name="scope-edit"),
    path("cmc/scopes/<int:pk>/remove/", scopes.ScopeRemove.as_view(), name="scope-remove"),
    path("cmc/scopes/<int:pk>/history/", scopes.ScopeHistory.as_view(), name="scope-history"),
    path("cmc/scopes/<int:pk>/publish/", scopes.publish, name="scope-publish"),
    path("cmc/scopes/<int:pk>/table.pdf", files.application_pdf, name="scope-pdf"),
    path("cmc/scopes/<int:pk>/table.xlsx", files.application_xlsx, name="scope-xlsx"),
    path("cmc/scopes/<int:scope>/add/", scopes.EntryEdit.as_view(), name="entry-add"),
    path("cmc/entries/<int:pk>/", scopes.EntryPage.as_view(), name="entry"),
    path("cmc/entries/<int:pk>/edit/", scopes.EntryEdit.as_view(), name="entry-edit"),
    path("cmc/entries/<int:pk>/remove/", scopes.EntryRemove.as_view(), name="entry-remove"),
    path("cmc/entries/<int:pk>/history/", scopes.EntryHistory.as_view(), name="entry-history"),
    path("cmc/entries/<int:pk>/confirm/", scopes.confirm, name="entry-confirm"),
    path("cmc/entries/<int:pk>/chart.svg", scopes.entry_file, {"kind": "chart"}, name="entry-chart"),
    path("cmc/entries/<int:pk>/report.pdf", scopes.entry_file, {"kind": "report"}, name="entry-report"),
    path("cmc/evaluations/", evaluations.EvaluationList.as_view(), name="evaluations"),
    path("cmc/evaluations/add/", evaluations.EvaluationAdd.as_view(), name="evaluation-add"),
    path("cmc/evaluations/<int:pk>/", evaluations.EvaluationPage.as_view(), name="evaluation"),
    path("cmc/evaluations/<int:pk>/chart.svg", evaluations.chart, name="evaluation-chart"),
    path("cmc/evaluations/<int:pk>/report.pdf", evaluations.report, name="evaluation-report"),
    path("cmc/evaluations/<int:pk>/adopt/", evaluations.adopt, name="evaluation-adopt"),
    path("cmc/comparisons/", comparisons.ComparisonList.as_view(), name="comparisons"),
    path("cmc/comparisons/add/", comparisons.ComparisonEdit.as_view(), name="comparison-add"),
    path("cmc/comparisons/<int:pk>/", comparisons.ComparisonPage.as_view(), name="comparison"),
    path("cmc/comparisons/<int:pk>/edit/", comparisons.ComparisonEdit.as_view(), name="comparison-edit"),
    path("cmc/comparisons/<int:pk>/remove/", comparisons.ComparisonRemove.as_view(), name="comparison-remove"),
    path("cmc/comparisons/<int:pk>/history/", comparisons.ComparisonHistory.as_view(), name="comparison-history"),
    path("cmc/comparisons/<int:pk>/chart.svg", comparisons.chart, name="comparison-chart"),
]
