"""One's own safeguards in the user's menu, and everybody's on the manager's page of a user."""

from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_otp import user_has_device

from lims.accounts.models import User
from lims.core.access import SignedInRequest
from lims.core.pages.page_hooks import add_button, add_panel
from lims.core.roles import Role


def _safeguards(request: SignedInRequest, person: User) -> dict[str, Any]:
    return {"person": person, "has_codes": user_has_device(person), "tokens": person.api_tokens.all()}


add_button("account", _("One-time codes"), lambda request: reverse("signin:codes"))
add_button("account", _("API tokens"), lambda request: reverse("signin:tokens"))
add_panel(User, "pages/signin/_safeguards.html", _safeguards, roles=[Role.MANAGER])
