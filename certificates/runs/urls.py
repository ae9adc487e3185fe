"""Routes of the runs app."""

from django.urls import path

from certificates.runs.views import exports, loggers, review, runs

app_name = "runs"
urlpatterns = [
    path("records/<int:pk>/exports/", exports.upload, name="upload"),
    path("exports/<int:pk>/", exports.preview, name="export"),
    path("exports/<int:pk>/change/", exports.change, name="export-change"),
    path("exports/<int:pk>/progress/", exports.progress, name="export-progress"),
    path("exports/<int:pk>/trace.svg", exports.plot, name="plot"),
    path("runs/", runs.RunList.as_view(), name="runs"),
    path("runs/new/", loggers.add, name="start"),
    path("runs/<int:pk>/", runs.run_page, name="run"),
    path("runs/<int:pk>/change/", runs.change, name="change"),
    path("runs/<int:pk>/add/", loggers.add, name="add"),
    path("runs/<int:pk>/checks/", loggers.checks, name="checks"),
    path("runs/<int:pk>/review/", review.review, name="run-review"),
]
