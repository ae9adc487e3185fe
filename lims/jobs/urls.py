"""Routes of the jobs app."""

from django.urls import path

from lims.jobs import views

app_name = "jobs"
urlpatterns = [path("healthz", views.health, name="health"), path("status/", views.status, name="status")]
