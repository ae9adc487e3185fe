"""The manager's entries in the navigation."""

from django.utils.translation import gettext_lazy as _

from lims.core.pages.page_hooks import add_navigation

add_navigation(_("Users"), "accounts:users", section="administration", icon="user", order=10)
add_navigation(_("Laboratory profile"), "accounts:laboratory", section="administration", icon="settings", order=20)
