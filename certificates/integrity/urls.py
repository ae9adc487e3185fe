"""Routes of the integrity app."""

from django.urls import path

from certificates.integrity import views

app_name = "integrity"
urlpatterns = [path("integrity/", views.verifications, name="verifications")]
