"""Routes of the portal app. Files are served by the issuing app."""

from django.urls import path

from certificates.portal import views

app_name = "portal"
urlpatterns = [
    path("portal/", views.home, name="home"),
    path("portal/certificates/", views.certificates, name="certificates"),
    path("portal/instruments/", views.instruments, name="instruments"),
    path("portal/instruments/<int:pk>/", views.instrument, name="instrument"),
    path("portal/orders/", views.orders, name="orders"),
]
