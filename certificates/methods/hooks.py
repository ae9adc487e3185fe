"""Methods in the navigation, and among the procedures that a record can follow."""

from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from certificates.methods import catalogue
from certificates.methods.models import Method
from certificates.records.procedure_sources import ProcedureSource, add_procedure_source
from lims.core.pages.page_hooks import add_button, add_navigation
from lims.core.upgrades import upgraded


def _announce_revised_starting_points(**signal: Any) -> None:
    if Method.objects.in_use().exists():
        from certificates.methods import starting_points  # brings in NumPy, which most commands do not need

        starting_points.announce_revised()


upgraded.connect(_announce_revised_starting_points)
add_procedure_source(ProcedureSource(catalogue.definitions_in_use, catalogue.published_choices))
add_navigation(_("Calibration methods"), "methods:methods", section="metrology", icon="flask", order=25)
add_button("methods:methods", _("Starting points"), lambda request: reverse("methods:shipped"))
add_button("methods:methods", _("Import a method"), lambda request: reverse("methods:import"))
