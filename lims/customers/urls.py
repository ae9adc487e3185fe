"""Routes of the customers app."""

from typing import Any

from django.urls import URLPattern, path
from rest_framework.routers import SimpleRouter

from lims.customers import api, forms, lists, views


def _register(
    name: str, folder: str, list_page: Any, detail: Any, form: Any, *, add: Any = views.Edit, related: Any = ()
) -> list[URLPattern]:
    """The routes `<name>s`, `<name>`, and `<name>-add`, `-edit`, `-remove` and `-history`."""
    row = {"model": list_page.model, "list_route": f"{app_name}:{name}s"}
    return [
        path(f"{folder}/", list_page.as_view(), name=f"{name}s"),
        path(f"{folder}/add/", add.as_view(form_class=form, add_title=list_page.add_label, **row), name=f"{name}-add"),
        path(f"{folder}/<int:pk>/", detail.as_view(**row), name=name),
        path(f"{folder}/<int:pk>/edit/", views.Edit.as_view(form_class=form, **row), name=f"{name}-edit"),
        path(f"{folder}/<int:pk>/remove/", views.Remove.as_view(**row), name=f"{name}-remove"),
        path(f"{folder}/<int:pk>/history/", views.History.as_view(related=related, **row), name=f"{name}-history"),
    ]


router = SimpleRouter()
router.register("api/v1/customers", api.CustomerViewSet, "api-customer")
router.register("api/v1/instrument-models", api.InstrumentModelViewSet, "api-model")
router.register("api/v1/instruments", api.InstrumentViewSet, "api-instrument")
router.register("api/v1/orders", api.OrderViewSet, "api-order")
router.register("api/v1/order-items", api.OrderItemViewSet, "api-item")

app_name = "customers"
urlpatterns = [
    *_register("customer", "customers", lists.CustomerList, views.CustomerDetail, forms.CustomerForm),
    *_register("model", "models", lists.InstrumentModelList, views.InstrumentModelDetail, forms.InstrumentModelForm),
    *_register("instrument", "instruments", lists.InstrumentList, views.InstrumentDetail, forms.InstrumentForm),
    *_register(
        "order", "orders", lists.OrderList, views.OrderDetail, forms.OrderForm, add=views.OrderAdd, related=["items"]
    ),
    path("customers/<int:customer>/users/add/", views.PortalUserAdd.as_view(), name="portal-user-add"),
    path("orders/<int:order>/receive/", views.Receive.as_view(), name="order-receive"),
    path("orders/items/<int:pk>/edit/", views.ItemEdit.as_view(), name="item-edit"),
    path("orders/items/<int:pk>/remove/", views.ItemRemove.as_view(), name="item-remove"),
    *router.urls,
]
