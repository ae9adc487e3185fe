"""The public page behind a certificate's QR code."""

import hashlib

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from certificates.issuing.models import Certificate
from lims.core.access import public
from lims.core.files import MEGABYTE
from lims.signin.visitors import too_often

REQUESTS_A_MINUTE = 30
MAX_UPLOAD = 30 * MEGABYTE


@public
@csrf_exempt  # Comparing a file changes nothing, and the check would read the upload before the limits could refuse it.
@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def verify(request: HttpRequest, token: str) -> HttpResponse:
    if too_often(request, "verify", a_minute=REQUESTS_A_MINUTE):
        response = _page(request, 429, too_often=True)
        response["Retry-After"] = "60"
        return response
    certificate = Certificate.objects.for_lists().filter(token=token).first()
    if certificate is None:
        return _page(request, 404)
    if request.method != "POST":
        return _page(request, 200, certificate=certificate)
    length = request.headers.get("Content-Length", "")
    if length.isdecimal() and int(length) > MAX_UPLOAD:
        return _page(request, 413, certificate=certificate, outcome="large")
    if (upload := request.FILES.get("file")) is None:
        return _page(request, 400, certificate=certificate, outcome="absent")
    digest = hashlib.sha256()
    for chunk in upload.chunks():
        digest.update(chunk)
    same = digest.hexdigest() in (certificate.pdf_sha256, certificate.dcc_sha256)
    return _page(request, 200, certificate=certificate, outcome="same" if same else "different")


def _page(request: HttpRequest, status: int, **context: object) -> HttpResponse:
    response = render(request, "pages/issuing/verify.html", context, status=status)
    response["X-Robots-Tag"] = "noindex, nofollow"
    return response
