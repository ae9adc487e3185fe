"""Making and revoking API tokens, and knowing a program by one."""

import hashlib
import secrets
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed

from lims.accounts.models import User
from lims.signin.models import ApiToken


def create_token(*, user: User, name: str) -> str:
    """The token itself, which can never be shown again."""
    token = f"zs_{secrets.token_urlsafe(32)}"
    ApiToken.objects.create(user=user, name=name, sha256=_hashed(token))
    return token


def revoke_token(*, user: User, token: ApiToken) -> None:
    ApiToken.objects.visible_to(user).filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now())


def _hashed(token: str) -> str:
    """A token is 256 random bits, so it needs neither salt nor a slow hash."""
    return hashlib.sha256(token.encode()).hexdigest()


class HashedTokenAuthentication(TokenAuthentication):
    """``Authorization: Token zs_…``"""

    def authenticate_credentials(self, key: str) -> tuple[Any, Any]:
        tokens = ApiToken.objects.filter(sha256=_hashed(key), revoked_at=None, user__is_active=True)
        if (token := tokens.select_related("user").first()) is None:
            raise AuthenticationFailed(_("This token is not known, or has been revoked."))
        if token.used_on != timezone.localdate():
            ApiToken.objects.filter(pk=token.pk).update(used_on=timezone.localdate())
        return token.user, token
