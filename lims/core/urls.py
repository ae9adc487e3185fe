"""Routes of the core app."""

from django.urls import path
from django.views.generic import TemplateView
from django.views.i18n import set_language
from drf_spectacular.views import SpectacularAPIView

from lims.core import views
from lims.core.access import allow, public
from lims.core.roles import EVERYONE

app_name = "core"
urlpatterns = [
    path("", views.home, name="home"),
    path("signed-in/", views.signed_in, name="signed-in"),
    path("language/", public(set_language), name="language"),
    path("api/v1/schema/", allow(*EVERYONE)(SpectacularAPIView.as_view()), name="schema"),
    path("api/v1/docs/", allow(*EVERYONE)(TemplateView.as_view(template_name="pages/core/api.html")), name="api-docs"),
]
