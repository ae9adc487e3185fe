"""Routes of the portal app. Files are served by the issuing app."""

from django.urls import path

from certificates.portal import api, bundles, requests, views
from lims.core.rest.routers import ActionRouter

actions = ActionRouter()
actions.register("api/v1/certificates", api.BundleViewSet, "api-certificate")

app_name = "portal"
urlpatterns = [
    path("portal/", views.home, name="home"),
    path("portal/certificates/", views.certificates, name="certificates"),
    path("portal/instruments/", views.instruments, name="instruments"),
    path("portal/instruments/<int:pk>/", views.instrument, name="instrument"),
    path("portal/orders/", views.orders, name="orders"),
    path("portal/search/", views.find, name="search"),
    path("portal/due/", views.due, name="due"),
    path("portal/certificates.zip", bundles.bundle, name="zip"),
    path("portal/requests/", requests.requests, name="requests"),
    path("portal/requests/add/", requests.add, name="request-add"),
    path("portal/requests/<int:pk>/", requests.one_request, name="request"),
    path("portal/requests/<int:pk>/cancel/", requests.cancel, name="request-cancel"),
    *actions.urls,
]
