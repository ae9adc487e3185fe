"""Routes of the accounts app."""

from django.contrib.auth import views as auth
from django.urls import path, reverse_lazy

from lims.core.access import allow, public
from lims.core.roles import EVERYONE

app_name = "accounts"
urlpatterns = [
    path("accounts/login/", public(auth.LoginView.as_view(template_name="pages/accounts/login.html")), name="login"),
    path("accounts/logout/", public(auth.LogoutView.as_view()), name="logout"),
    path(
        "accounts/password/",
        allow(*EVERYONE)(
            auth.PasswordChangeView.as_view(template_name="pages/core/edit.html", success_url=reverse_lazy("core:home"))
        ),
        name="password",
    ),
]
