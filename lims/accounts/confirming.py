"""Asking for the password again before a signature, so that an open browser cannot sign for its owner."""

from dataclasses import dataclass

from django.contrib.auth import authenticate
from django.utils.translation import gettext as _

from lims.core.access import SignedInRequest
from lims.core.errors import Refused


@dataclass(frozen=True)
class Confirmation:
    """This person has just given their password. One confirmation serves a whole batch."""

    user_id: int


def confirm_identity(request: SignedInRequest, password: str) -> Confirmation:
    """Call it outside any transaction: a wrong password counts as a failed sign-in, and that must not be undone."""
    user = authenticate(request, username=request.user.get_username(), password=password) if password else None
    if user is None or user.pk != request.user.pk:
        raise Refused(_("The password is not right. Nothing was signed."), "password")
    return Confirmation(user.pk)
