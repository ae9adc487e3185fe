"""The integrity page in the navigation, and its alarm on the manager's home page."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from certificates.integrity.models import Verification
from lims.core.access import SignedInRequest
from lims.core.pages.page_hooks import add_navigation, add_panel
from lims.core.roles import Role


def _alarm(request: SignedInRequest) -> dict[str, Any] | None:
    last = Verification.objects.first()
    return {"outcome": last} if last and (last.faults or last.differences) else None


add_navigation(_("Integrity check"), "integrity:verifications", section="administration", icon="shield", order=70)
add_panel("home", "pages/integrity/_alarm.html", _alarm, roles=[Role.MANAGER], order=1)
