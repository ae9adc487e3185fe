"""Routes of the specifications app."""

from django.urls import path

from lims.specifications import views

app_name = "specifications"
urlpatterns = [
    path("models/<int:owner>/ranges/", views.ModelRangesEdit.as_view(), name="model-edit"),
    path("models/ranges/<int:pk>/history/", views.ModelRangesHistory.as_view(), name="model-history"),
    path("models/<int:owner>/studies/add/", views.StudyEdit.as_view(), name="study-add"),
    path("models/studies/<int:pk>/edit/", views.StudyEdit.as_view(), name="study-edit"),
    path("models/studies/<int:pk>/remove/", views.StudyRemove.as_view(), name="study-remove"),
    path("models/studies/<int:pk>/history/", views.StudyHistory.as_view(), name="study-history"),
    path("standards/<int:owner>/ranges/", views.StandardRangesEdit.as_view(), name="standard-edit"),
    path("standards/ranges/<int:pk>/history/", views.StandardRangesHistory.as_view(), name="standard-history"),
]
