"""Routes of the specifications app."""

from django.urls import URLPattern, URLResolver

app_name = "specifications"
urlpatterns: list[URLPattern | URLResolver] = []
