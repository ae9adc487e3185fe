"""The CMC in the navigation, and its flagged entries on the home page and on their standards' pages."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from lims.core.access import SignedInRequest
from lims.core.pages.page_hooks import add_navigation, add_panel
from lims.core.roles import Role
from lims.standards.models import Standard

PANEL = "pages/cmc/_flagged.html"


def _flagged(request: SignedInRequest, standard: Standard | None = None) -> dict[str, Any] | None:
    from budgets.cmc import scoping  # it loads NumPy

    entries = scoping.flagged_entries()
    if standard:
        entries = [each for each in entries if standard.pk in [new.standard_id for new in each.new_certificates]]
    return {"flagged": entries} if entries else None


add_navigation(_("Capability (CMC)"), "cmc:scopes", section="metrology", icon="shield", order=60)
add_panel("home", PANEL, _flagged, roles=[Role.MANAGER], order=45)
add_panel(Standard, PANEL, _flagged)
