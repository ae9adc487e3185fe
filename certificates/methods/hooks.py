"""Methods in the navigation, and among the procedures that a record can follow."""

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from certificates.methods import catalogue
from certificates.records.procedure_sources import ProcedureSource, add_procedure_source
from lims.core.pages.page_hooks import add_button, add_navigation

add_procedure_source(ProcedureSource(catalogue.definitions_in_use, catalogue.published_choices))
add_navigation(_("Calibration methods"), "methods:methods", section="metrology", icon="flask", order=25)
add_button("methods:methods", _("Starting points"), lambda request: reverse("methods:shipped"))
add_button("methods:methods", _("Import a method"), lambda request: reverse("methods:import"))
