"""Routes of the signin app."""

from django.urls import path

from lims.signin import safeguards, views

app_name = "signin"
urlpatterns = [
    path("accounts/login/", views.SignIn.as_view(), name="login"),
    path("accounts/forgotten/", views.forgotten, name="forgotten"),
    path("accounts/choose/<slug:uidb64>/<slug:token>/", views.ChoosePassword.as_view(), name="choose-password"),
    path("accounts/codes/", safeguards.one_time_codes, name="codes"),
    path("accounts/tokens/", safeguards.api_tokens, name="tokens"),
    path("accounts/tokens/<int:pk>/revoke/", safeguards.revoke, name="revoke"),
    path("users/<int:pk>/link/", views.hand_over_link, name="link"),
    path("users/<int:pk>/remove-codes/", safeguards.remove_codes, name="remove-codes"),
]
