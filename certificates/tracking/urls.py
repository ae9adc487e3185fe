"""Routes of the tracking app."""

from django.urls import path
from rest_framework.routers import SimpleRouter

from certificates.tracking.api.instruments import InstrumentResultsViewSet, RecallViewSet
from certificates.tracking.api.orders import OrderTrackingViewSet, StickerViewSet
from certificates.tracking.api.requests import CalibrationRequestViewSet
from certificates.tracking.views import history, orders, papers, recalls, requests
from lims.core.rest.routers import ActionRouter

router, actions = SimpleRouter(), ActionRouter()
router.register("api/v1/recalls", RecallViewSet, "api-recall")
router.register("api/v1/calibration-requests", CalibrationRequestViewSet, "api-request")
actions.register("api/v1/orders", OrderTrackingViewSet, "api-order")
actions.register("api/v1/instruments", InstrumentResultsViewSet, "api-instrument")
actions.register("api/v1/certificates", StickerViewSet, "api-certificate")

app_name = "tracking"
urlpatterns = [
    path("orders/instruments/", orders.ItemList.as_view(), name="items"),
    path("orders/<int:pk>/assign/", orders.assign, name="assign"),
    path("orders/<int:pk>/return/", orders.send_back, name="return"),
    path("orders/<int:pk>/receipt.pdf", papers.receipt, name="receipt"),
    path("orders/<int:pk>/labels.pdf", papers.labels, name="labels"),
    path("orders/<int:pk>/stickers.pdf", papers.stickers, name="stickers"),
    path("certificates/<int:pk>/sticker.pdf", papers.sticker, name="sticker"),
    path("instruments/<int:pk>/results.svg", history.chart, name="chart"),
    path("recalls/", recalls.RecallList.as_view(), name="recalls"),
    path("requests/", requests.RequestList.as_view(), name="requests"),
    path("requests/<int:pk>/", requests.RequestPage.as_view(), name="request"),
    path("requests/<int:pk>/accept/", requests.accept, name="accept"),
    path("requests/<int:pk>/decline/", requests.decline, name="decline"),
    *router.urls,
    *actions.urls,
]
