"""The workbench in the navigation, and what a new version of the software asks of a manager."""

from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from budgets.workbench.models import BudgetTemplate, Shipment, Validation
from budgets.workbench.shelves import offered_templates
from lims import __version__
from lims.core.access import SignedInRequest
from lims.core.pages.page_hooks import add_button, add_navigation, add_panel
from lims.core.roles import Role
from lims.core.upgrades import upgraded


def _not_validated(request: SignedInRequest) -> dict[str, Any] | None:
    last = Validation.objects.visible_to(request.user).filter(software=__version__).first()
    return None if last and not last.failures else {"software": __version__}


def _corrections_waiting(request: SignedInRequest) -> dict[str, Any] | None:
    if not Shipment.objects.filter(became=None, declined_at=None).exists():
        return None
    from budgets.workbench import shipments  # brings in NumPy, which most commands do not need

    offered = offered_templates()
    waiting = [offered[shipment.slug] for shipment in shipments.undecided() if shipment.slug in offered]
    return {"waiting": waiting} if waiting else None


def _receive_corrections(**signal: Any) -> None:
    if BudgetTemplate.objects.exists():
        from budgets.workbench import shipments  # as above

        shipments.receive_corrections()


upgraded.connect(_receive_corrections)
add_navigation(_("Uncertainty budgets"), "workbench:budgets", section="metrology", icon="sigma", order=30)
add_navigation(_("Budget templates"), "workbench:templates", section="metrology", icon="layers", order=31)
add_navigation(_("Software validation"), "workbench:validations", section="administration", icon="check", order=70)
add_button("workbench:budgets", _("Worked examples"), lambda request: reverse("workbench:examples"))
add_button("workbench:budgets", _("Import JSON"), lambda request: reverse("workbench:import"))
add_panel("home", "pages/workbench/_not_validated.html", _not_validated, roles=[Role.MANAGER], order=80)
add_panel("home", "pages/workbench/_corrections_waiting.html", _corrections_waiting, roles=[Role.MANAGER], order=79)
