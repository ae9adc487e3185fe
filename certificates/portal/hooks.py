"""The customer's navigation."""

from django.utils.translation import gettext_lazy as _

from lims.core.pages.page_hooks import add_navigation

add_navigation(_("Overview"), "portal:home", icon="home", order=1)
add_navigation(_("Certificates"), "portal:certificates", icon="certificate", order=2)
add_navigation(_("Instruments"), "portal:instruments", icon="gauge", order=3)
add_navigation(_("Orders"), "portal:orders", icon="order", order=5)
add_navigation(_("Coming due"), "portal:due", icon="clock", order=4)
add_navigation(_("Calibration requests"), "portal:requests", icon="inbox", order=6)
