"""Issued files as they are stored, and previews of those that a record would get."""

from typing import Literal

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from certificates.issuing.citations import gather_particulars
from certificates.issuing.models import Certificate
from certificates.issuing.printing.documents import Kind, document_pdf
from certificates.records.models import Record, State
from certificates.records.submitting import snapshot_of
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.files import serve_file
from lims.core.pdf.rendering import PdfError
from lims.core.roles import EVERYONE, STAFF
from lims.core.text.symbols import as_text


def send(certificate: Certificate, which: Literal["pdf", "record_pdf", "dcc"], *, inline: bool = False) -> FileResponse:
    ending = {"pdf": ".pdf", "record_pdf": "-record.pdf", "dcc": ".xml"}[which]
    response = serve_file(getattr(certificate, which), certificate.number + ending, inline=inline)
    response["Cache-Control"] = "private, no-cache"
    if which == "dcc":
        response["Content-Type"] = "application/xml"
    return response


def _visible(request: SignedInRequest, pk: int) -> Certificate:
    return get_object_or_404(Certificate.objects.visible_to(request.user), pk=pk)


@allow(*EVERYONE)
@require_safe
def pdf(request: SignedInRequest, pk: int) -> FileResponse:
    return send(_visible(request, pk), "pdf", inline="download" not in request.GET)


@allow(*EVERYONE)
@require_safe
def dcc(request: SignedInRequest, pk: int) -> FileResponse:
    return send(_visible(request, pk), "dcc")


@allow(*STAFF)
@require_safe
def record_pdf(request: SignedInRequest, pk: int) -> FileResponse:
    return send(_visible(request, pk), "record_pdf", inline="download" not in request.GET)


@allow(*STAFF)
@require_safe
@never_cache
def preview(request: SignedInRequest, pk: int, kind: Kind) -> HttpResponse:
    record = get_object_or_404(Record.objects.visible_to(request.user), pk=pk)
    if record.state == State.ISSUED:
        return redirect("issuing:pdf" if kind == "certificate" else "issuing:record-pdf", record.certificate.pk)
    if (snapshot := snapshot_of(record)) is None:
        raise Refused(_("Evaluate the record first: a preview shows its results."))
    try:
        content = document_pdf(kind, snapshot, gather_particulars(record))
    except PdfError as error:
        raise Refused(as_text(error.message)) from error
    headers = {
        "Content-Disposition": content_disposition_header(False, f"{record.number}-{kind}-draft.pdf"),
        "Content-Security-Policy": "frame-ancestors 'self'",  # as in `serve_file`
    }
    return HttpResponse(content, content_type="application/pdf", headers=headers)
