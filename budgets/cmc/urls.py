"""Routes of the cmc app."""

from django.urls import URLPattern, URLResolver

app_name = "cmc"
urlpatterns: list[URLPattern | URLResolver] = []
