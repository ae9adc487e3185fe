"""The certificate and the raw record, from a snapshot and its particulars and nothing else."""

from collections.abc import Sequence
from typing import Any, Literal

from django.template.loader import render_to_string
from django.utils import translation

from certificates.issuing.particulars import Particulars
from certificates.issuing.printing import bilingual, images, statements
from certificates.issuing.printing.printer import Printer
from certificates.procedures.snapshot import Snapshot
from lims.core.pdf.rendering import Attachment, render_pdf

Kind = Literal["certificate", "record"]
# Characters to a line of the cover.
CHINESE_LINE = 26
ENGLISH_LINE = 70
# From how many extra lines on the cover's type is set smaller, and then smallest.
CROWDED = 4
PACKED = 12


def document_pdf(
    kind: Kind, snapshot: Snapshot, particulars: Particulars, attachments: Sequence[Attachment] = ()
) -> bytes:
    """Lay out one document. It reads no register, so the same arguments always give the same pages.

    Args:
        kind: "certificate", or "record" for the raw record.
        snapshot: what was submitted.
        particulars: the number, the laboratory and the people who signed.
        attachments: files to go inside the PDF.

    Returns:
        A PDF/A-3b that is not signed yet. Raises PdfError if anything would be missing from it.

    Example:
        pdf = document_pdf("certificate", certificate.submission.snapshot, certificate.particulars)
    """
    html = document_html(kind, snapshot, particulars)
    return render_pdf(html, stylesheets=[bilingual.STYLESHEET, f"issuing/{kind}.css"], attachments=attachments)


def check_printable(snapshot: Snapshot, particulars: Particulars) -> None:
    """Raise the PdfError of a missing picture or an unprintable character, before a number is taken."""
    for kind in ("certificate", "record"):
        bilingual.insist_on_glyphs(document_html(kind, snapshot, particulars))


def document_html(kind: Kind, snapshot: Snapshot, particulars: Particulars) -> str:
    """What `document_pdf` lays out: the common frame around the procedure's own pages."""
    procedure = snapshot.procedure
    printer = Printer(snapshot, with_corrections=kind == "record")
    context = {
        "snapshot": snapshot,
        "bench": snapshot.bench,
        "sheet": printer.sheet,
        "procedure": procedure,
        "particulars": particulars,
        "laboratory": particulars.laboratory,
        "printer": printer,
        "kind": kind,
        "inner_pages": f"print/procedures/{procedure.folder}/{kind}.html",
    }
    if kind == "certificate":
        context |= _cover_and_statements(snapshot, particulars)
        context |= procedure.certificate_context(snapshot)
    else:
        context |= procedure.record_context(snapshot)
    # A document has both languages whoever asks for it. Its templates name a text by its English.
    with translation.override("en"):
        body = bilingual.finish(render_to_string(f"print/issuing/{kind}.html", context))
        # The outer page comes last, because its stylesheet is known only once the tables are printed.
        return render_to_string("print/issuing/document.html", {**context, "body": body})


def _cover_and_statements(snapshot: Snapshot, particulars: Particulars) -> dict[str, Any]:
    return {
        "density": _cover_density(snapshot, particulars),
        "accreditation_mark": particulars.laboratory.accreditation_mark if snapshot.accredited else "",
        "qr_code": images.qr_code(particulars.verify_url) if particulars.verify_url else "",
        "conformity": statements.conformity_statement(snapshot),
        "interval": snapshot.suggested_interval,
    }


def _cover_density(snapshot: Snapshot, particulars: Particulars) -> str:
    """The CSS class that keeps the cover on one page, from an estimate of the lines that long names add."""
    customer, instrument, laboratory = snapshot.bench.customer, snapshot.bench.instrument, particulars.laboratory
    texts = [customer.name, customer.address, laboratory.name, laboratory.address]
    texts += [instrument.name, instrument.model, instrument.manufacturer, instrument.serial, instrument.asset_number]

    extra_lines = sum(len(text) // CHINESE_LINE for text in texts)
    extra_lines += len(laboratory.name_en) // ENGLISH_LINE
    extra_lines += 2 * len(snapshot.technicians[1:])  # A signature is two lines high.
    if particulars.replaces:
        extra_lines += 1
    if snapshot.accredited:
        extra_lines += 1

    if extra_lines >= PACKED:
        return "packed"
    if extra_lines >= CROWDED:
        return "crowded"
    return ""
