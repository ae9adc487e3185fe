"""The places of orders, customers and instruments in the navigation, and a customer's portal users."""

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from lims.core.pages.page_hooks import add_button, add_navigation, add_panel
from lims.customers.models import Customer

add_navigation(_("Orders"), "customers:orders", icon="order", order=5)
add_navigation(_("Customers"), "customers:customers", section="customers", icon="building", order=10)
add_navigation(_("Instruments"), "customers:instruments", section="customers", icon="gauge", order=20)
add_navigation(_("Instrument models"), "customers:models", section="customers", icon="layers", order=30)
add_panel(Customer, "pages/customers/_portal_users.html", lambda request, customer: {"people": customer.users.all()})
add_button("home", _("New order"), lambda request: reverse("customers:order-add"))
