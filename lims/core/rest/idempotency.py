"""The `Idempotency-Key` header: a request that is sent again gets its first answer, and does nothing twice."""

import json
import re
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from lims.core.errors import Refused
from lims.core.models import IdempotencyKey
from lims.core.rest.openapi import KEY_HEADER, KEY_PATTERN

KEPT_FOR = timedelta(days=7)


class KeyReused(Refused):
    status = 422


def once(handler: Callable[..., Response], request: Request, *args: Any, **kwargs: Any) -> Response:
    """Keep the key in the transaction that does the work. A simultaneous retry waits at the key's unique index."""
    if (key := request.headers.get(KEY_HEADER)) is None:
        return handler(request, *args, **kwargs)
    if not re.fullmatch(KEY_PATTERN, key):
        raise Refused(_("A key is 1 to 200 ASCII characters without spaces, such as a UUID."), KEY_HEADER)
    asked = json.dumps([request.path, request.data], sort_keys=True, default=str)
    fingerprint = salted_hmac(KEY_HEADER, asked, algorithm="sha256").hexdigest()
    identity: dict[str, Any] = {"user": request.user, "key": key}
    IdempotencyKey.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
    with transaction.atomic():
        try:
            with transaction.atomic():
                kept = IdempotencyKey.objects.create(**identity, fingerprint=fingerprint)
        except IntegrityError:
            return _replay(IdempotencyKey.objects.get(**identity), fingerprint)
        response = handler(request, *args, **kwargs)
        if response.status_code >= 400:
            transaction.set_rollback(True)
        else:
            kept.status, kept.answer = response.status_code, JSONRenderer().render(response.data).decode()
            kept.save()
        return response


def _replay(kept: IdempotencyKey, fingerprint: str) -> Response:
    if kept.fingerprint != fingerprint:
        raise KeyReused(_("This key has already been used for a different request."), KEY_HEADER)
    return Response(json.loads(kept.answer or "null"), status=kept.status, headers={"Idempotent-Replayed": "true"})
