"""Routes of the accounts app."""

from django.contrib.auth.views import LogoutView
from django.urls import path

from lims.accounts import setup, views
from lims.core.access import public

app_name = "accounts"
urlpatterns = [
    path("accounts/logout/", public(LogoutView.as_view()), name="logout"),
    path("accounts/password/", views.ChangePassword.as_view(), name="password"),
    path("setup/<slug:token>/", setup.profile, name="setup"),
    path("setup/<slug:token>/manager/", setup.first_manager, name="setup-manager"),
    path("users/", views.UserList.as_view(), name="users"),
    path("users/add/", views.UserEdit.as_view(), name="user-add"),
    path("users/<int:pk>/", views.UserDetail.as_view(), name="user"),
    path("users/<int:pk>/edit/", views.UserEdit.as_view(), name="user-edit"),
    path("users/<int:pk>/history/", views.UserHistory.as_view(), name="user-history"),
    path("users/<int:pk>/signature/", views.signature, name="user-signature"),
    path("laboratory/", views.LaboratoryDetail.as_view(), name="laboratory"),
    path("laboratory/edit/", views.LaboratoryEdit.as_view(), name="laboratory-edit"),
    path("laboratory/history/", views.LaboratoryHistory.as_view(), name="laboratory-history"),
    path("laboratory/images/<slug:name>/", views.laboratory_image, name="laboratory-image"),
]
