"""Routes of the dashboard."""

from django.urls import path

from certificates.dashboard import attention, figures, searching

app_name = "dashboard"
urlpatterns = [
    path("search/", searching.search_page, name="search"),
    path("figures/", figures.figures_page, name="figures"),
    path("figures/chart.svg", figures.figures_chart, name="figures-chart"),
    path("jobs/<int:pk>/retry/", attention.retry, name="retry"),
]
