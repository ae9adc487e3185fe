"""Methods in the navigation."""

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from lims.core.pages.page_hooks import add_button, add_navigation

add_navigation(_("Calibration methods"), "methods:methods", section="metrology", icon="flask", order=25)
add_button("methods:methods", _("Starting points"), lambda request: reverse("methods:shipped"))
add_button("methods:methods", _("Import a method"), lambda request: reverse("methods:import"))
