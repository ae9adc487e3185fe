"""Routes of the records app."""

from django.urls import path

from certificates.records import lookup
from certificates.records.views import batch_review, entry, history, lists, review

app_name = "records"
urlpatterns = [
    path("records/", lists.RecordList.as_view(), name="records"),
    path("records/new/", lists.start, name="start"),
    path("records/<int:pk>/", review.record_page, name="record"),
    path("records/<int:pk>/exchange/", entry.exchange, name="exchange"),
    path("records/<int:pk>/decide/", review.decide, name="decide"),
    path("records/<int:pk>/abandon/", review.abandon, name="abandon"),
    path("records/<int:pk>/progress/", review.progress, name="progress"),
    path("records/<int:pk>/charts/<int:index>.svg", review.chart, name="chart"),
    path("records/<int:pk>/budget/", review.budget, name="budget"),
    path("records/<int:pk>/files/<int:attachment>/", review.attachment, name="attachment"),
    path("records/<int:pk>/history/", history.history, name="history"),
    path("review/", batch_review.review, name="batch-review"),
    path("review/progress/", batch_review.progress, name="batch-progress"),
    path("sensors/", lookup.lookup_page, name="lookup"),
]
