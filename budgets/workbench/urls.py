"""Routes of the workbench app."""

from django.urls import include, path
from rest_framework.routers import SimpleRouter

from budgets.workbench import api
from budgets.workbench.views import budgets, downloads, editor, templates, validations

router = SimpleRouter(use_regex_path=False)
router.register("budgets", api.BudgetViewSet, basename="api-budget")

app_name = "workbench"
urlpatterns = [
    path("budgets/", budgets.BudgetList.as_view(), name="budgets"),
    path("budgets/new/", budgets.new, name="new"),
    path("budgets/save/", budgets.save, name="create"),
    path("budgets/import/", budgets.import_json, name="import"),
    path("budgets/examples/", budgets.examples, name="examples"),
    path("budgets/examples/<slug:name>/", budgets.example, name="example"),
    path("budgets/<int:pk>/", budgets.budget, name="budget"),
    path("budgets/<int:pk>/save/", budgets.save, name="save"),
    path("budgets/<int:pk>/history/", budgets.history, name="history"),
    path("budgets/<int:pk>/remove/", budgets.RemoveBudget.as_view(), name="remove"),
    path("budgets/<int:pk>/report.pdf", downloads.as_pdf, name="pdf"),
    path("budgets/<int:pk>/table.xlsx", downloads.as_xlsx, name="xlsx"),
    path("budgets/<int:pk>/budget.json", downloads.as_json, name="json"),
    path("budgets/preview/", editor.preview, name="preview"),
    path("budgets/sources/", editor.sources, name="sources"),
    path("budgets/simulations/", editor.simulate, name="simulate"),
    path("budgets/simulations/<int:pk>/", editor.progress, name="progress"),
    path("budgets/simulations/<int:pk>/histogram.svg", editor.histogram, name="histogram"),
    path("budget-templates/", templates.templates, name="templates"),
    path("budget-templates/<slug:slug>/", templates.template, name="template"),
    path("budget-templates/<slug:slug>/edit/", templates.edit, name="template-edit"),
    path("budget-templates/<slug:slug>/preview/", templates.preview, name="template-preview"),
    path("budget-templates/<slug:slug>/trial/", templates.trial, name="template-trial"),
    path("budget-templates/<slug:slug>/publish/", templates.publish, name="template-publish"),
    path("budget-templates/<slug:slug>/correction/", templates.decide, name="template-correction"),
    path("software-validation/", validations.validations, name="validations"),
    path("software-validation/<int:pk>/report.pdf", validations.report, name="validation-report"),
    path("api/v1/evaluate/", api.Evaluate.as_view(), name="api-evaluate"),
    path("api/v1/", include(router.urls)),
]
