"""The bell above every page."""

from typing import Any

from lims.core.access import SignedInRequest
from lims.core.pages.page_hooks import add_panel
from lims.core.roles import EVERYONE
from lims.notices.models import Notice

MOST_COUNTED = 99


def _bell(request: SignedInRequest) -> dict[str, Any]:
    unread = Notice.objects.visible_to(request.user).filter(read=False).order_by()[: MOST_COUNTED + 1].count()
    return {"unread": f"{MOST_COUNTED}+" if unread > MOST_COUNTED else unread}


add_panel("header", "pages/notices/_bell.html", _bell, roles=EVERYONE)
