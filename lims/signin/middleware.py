"""The idle time-out: a session ends SESSION_COOKIE_AGE after the last thing that its person did."""

import time

from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin

from lims.core.middleware import from_script

# Renewing writes to the database, so it is done no more often than this.
RENEW_AFTER_SECONDS = 30


class IdleMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> None:
        polling = request.method == "GET" and from_script(request)
        if polling or not request.user.is_authenticated:
            return
        if time.time() - request.session.get("active_at", 0) > RENEW_AFTER_SECONDS:
            request.session["active_at"] = int(time.time())
