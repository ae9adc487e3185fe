"""Routes of the records' API."""

from rest_framework.routers import SimpleRouter

from certificates.records.api.views import RecordViewSet

router = SimpleRouter()
router.register("api/v1/records", RecordViewSet, "record")

app_name = "records-api"
urlpatterns = router.urls
