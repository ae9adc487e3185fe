"""Who is asking: a visitor's address behind a proxy, and how often they have asked, counted across all machines."""

import ipaddress
import time
from contextlib import suppress

from django.conf import settings
from django.db.models import F
from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin

from lims.signin.models import RequestCount


class ProxyMiddleware(MiddlewareMixin):
    """Puts the visitor's address in place of a trusted proxy's, for the sign-in lock and the rate limit."""

    def process_request(self, request: HttpRequest) -> None:
        # The proxy adds the last entry. Whatever stands before it is the visitor's own claim.
        forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
        with suppress(ValueError):
            visitor, peer = _address(forwarded), _address(request.META.get("REMOTE_ADDR", ""))
            if any(peer in network for network in settings.TRUSTED_PROXIES):
                request.META["REMOTE_ADDR"] = str(visitor)


def too_often(request: HttpRequest, page: str, *, a_minute: int) -> bool:
    """Count a request, unless its address has used up this minute's. A refusal writes nothing."""
    minute = _minute()
    row, first = RequestCount.objects.get_or_create(visitor=f"{page} {_subscriber(request)}", minute=minute)
    if first:
        RequestCount.objects.filter(minute__lt=minute - 1).delete()
    with_room = RequestCount.objects.filter(pk=row.pk, count__lt=a_minute)
    return row.count >= a_minute or not with_room.update(count=F("count") + 1)


def _minute() -> int:
    return int(time.time() // 60)


def _address(text: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address:
    address = ipaddress.ip_address(text.partition("%")[0])
    return getattr(address, "ipv4_mapped", None) or address


def _subscriber(request: HttpRequest) -> str:
    """One subscriber has a whole /64 of IPv6."""
    try:
        address = _address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return "unknown"
    return address.exploded[:19] if address.version == 6 else str(address)
