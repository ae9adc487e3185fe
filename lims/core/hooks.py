"""The home page's place in the navigation."""

from django.utils.translation import gettext_lazy as _

from lims.core.pages.page_hooks import add_navigation
from lims.core.roles import STAFF

add_navigation(_("Home"), "core:home", icon="home", order=0, roles=STAFF)
