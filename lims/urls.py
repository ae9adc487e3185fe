"""Every route. Each app's `urls` module spells out its own full paths, pages and API alike."""

from django.urls import include, path

urlpatterns = [
    path("", include("lims.core.urls")),
    path("", include("lims.jobs.urls")),
    path("", include("lims.notices.urls")),
    path("", include("lims.accounts.urls")),
    path("", include("lims.signin.urls")),
    path("", include("lims.customers.urls")),
    path("", include("lims.standards.urls")),
    path("", include("lims.specifications.urls")),
    path("", include("lims.imports.urls")),
    path("", include("budgets.workbench.urls")),
    path("", include("budgets.cmc.urls")),
    path("", include("certificates.records.urls")),
    path("", include("certificates.records.api.urls")),
    path("", include("certificates.runs.urls")),
    path("", include("certificates.methods.urls")),
    path("", include("certificates.issuing.urls")),
    path("", include("certificates.integrity.urls")),
    path("", include("certificates.tracking.urls")),
    path("", include("certificates.standard_checks.urls")),
    path("", include("certificates.dashboard.urls")),
    path("", include("certificates.portal.urls")),
]
