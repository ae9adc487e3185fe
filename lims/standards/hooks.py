"""The standards' place in the navigation."""

from django.utils.translation import gettext_lazy as _

from lims.core.pages.page_hooks import add_navigation

add_navigation(_("Standards and equipment"), "standards:standards", section="metrology", icon="thermometer", order=10)
