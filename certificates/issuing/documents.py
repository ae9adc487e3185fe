"""The certificate and the raw record, from a snapshot and its particulars."""

from django.template.loader import render_to_string

from certificates.issuing.particulars import Particulars
from certificates.procedures.snapshot import Snapshot
from lims.core.pdf import render_pdf


def certificate_pdf(snapshot: Snapshot, particulars: Particulars) -> bytes:
    return render_pdf(_html(snapshot, particulars))


def record_pdf(snapshot: Snapshot, particulars: Particulars) -> bytes:
    return render_pdf(_html(snapshot, particulars))


def check_printable(snapshot: Snapshot, particulars: Particulars) -> None:
    render_pdf(_html(snapshot, particulars))


def _html(snapshot: Snapshot, particulars: Particulars) -> str:
    return render_to_string("print/issuing/certificate.html", {"snapshot": snapshot, "particulars": particulars})
