"""Routes of the methods app."""

from django.urls import include, path
from rest_framework.routers import SimpleRouter

from certificates.methods import api
from certificates.methods.views import editor, register, trials

router = SimpleRouter()
router.register("methods", api.MethodViewSet, basename="api-method")

app_name = "methods"
urlpatterns = [
    path("methods/", register.MethodList.as_view(), name="methods"),
    path("methods/new/", register.new, name="new"),
    path("methods/import/", register.import_file, name="import"),
    path("methods/starting-points/", register.shipped, name="shipped"),
    path("methods/starting-points/<slug:slug>.json", register.shipped_file, name="shipped-file"),
    path("methods/<int:pk>/", register.overview, name="method"),
    path("methods/<int:pk>/decide/", register.decide, name="decide"),
    path("methods/<int:pk>/versions/<int:number>.json", register.export, name="export"),
    path("methods/<int:pk>/edit/", editor.general, name="edit"),
    path("methods/<int:pk>/new-table/", editor.table, name="table-add"),
    path("methods/<int:pk>/tables/<slug:key>/", editor.table, name="table"),
    path("methods/<int:pk>/tables/<slug:key>/remove/", editor.remove_table, name="table-remove"),
    path("methods/<int:pk>/tables/<slug:key>/budget/", trials.budget, name="budget"),
    path("methods/<int:pk>/tables/<slug:key>/budget/preview/", trials.budget_preview, name="budget-preview"),
    path("methods/<int:pk>/trial/", trials.trial, name="trial"),
    path("methods/<int:pk>/certificate.pdf", trials.preview, {"kind": "certificate"}, name="certificate"),
    path("methods/<int:pk>/record.pdf", trials.preview, {"kind": "record"}, name="record"),
    path("api/v1/", include(router.urls)),
]
