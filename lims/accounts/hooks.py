"""The manager's entries in the navigation, the first-start checklist, and a customer's portal users."""

from django.utils.translation import gettext_lazy as _

from lims.accounts.checklist import checklist
from lims.core.pages.page_hooks import add_navigation, add_panel
from lims.core.roles import Role
from lims.customers.models import Customer

add_navigation(_("Users"), "accounts:users", section="administration", icon="user", order=10)
add_navigation(_("Laboratory profile"), "accounts:laboratory", section="administration", icon="settings", order=20)
add_panel("home", "pages/accounts/checklist.html", checklist, roles=[Role.MANAGER], order=0)
add_panel(Customer, "pages/accounts/portal_users.html", lambda request, customer: {"people": customer.users.all()})
