"""The status page in the navigation."""

from django.utils.translation import gettext_lazy as _

from lims.core.pages.page_hooks import add_navigation

add_navigation(_("System status"), "jobs:status", section="administration", icon="clock", order=80)
