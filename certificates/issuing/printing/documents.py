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
# Characters to a line of the cover, and from how many extra lines on its type is set smaller, then smallest.
LINE, CROWDED, PACKED = 26, 4, 12


def document_pdf(
    kind: Kind, snapshot: Snapshot, particulars: Particulars, attachments: Sequence[Attachment] = ()
) -> bytes:
    html = document_html(kind, snapshot, particulars)
    return render_pdf(html, stylesheets=[bilingual.STYLESHEET, f"issuing/{kind}.css"], attachments=attachments)


def check_printable(snapshot: Snapshot, particulars: Particulars) -> None:
    """Raise the PdfError of a missing picture or an unprintable character, before a number is taken."""
    for kind in ("certificate", "record"):
        bilingual.insist_on_glyphs(document_html(kind, snapshot, particulars))


def document_html(kind: Kind, snapshot: Snapshot, particulars: Particulars) -> str:
    procedure, printer = snapshot.procedure, Printer(snapshot, with_corrections=kind == "record")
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
        context |= _cover_and_statements(snapshot, particulars) | procedure.certificate_context(snapshot)
    else:
        context |= procedure.record_context(snapshot)
    with translation.override("en"):
        body = bilingual.finish(render_to_string(f"print/issuing/{kind}.html", context))
        return render_to_string("print/issuing/document.html", {**context, "body": body})


def _cover_and_statements(snapshot: Snapshot, particulars: Particulars) -> dict[str, Any]:
    customer, instrument, laboratory = snapshot.bench.customer, snapshot.bench.instrument, particulars.laboratory
    texts = [customer.name, customer.address, laboratory.name, laboratory.address]
    texts += [instrument.name, instrument.model, instrument.manufacturer, instrument.serial, instrument.asset_number]
    extra = sum(len(text) // LINE for text in texts) + len(laboratory.name_en) // 70 + 2 * len(snapshot.technicians[1:])
    extra += bool(particulars.replaces) + snapshot.accredited
    return {
        "density": "packed" if extra >= PACKED else "crowded" if extra >= CROWDED else "",
        "accreditation_mark": laboratory.accreditation_mark if snapshot.accredited else "",
        "qr_code": images.qr_code(particulars.verify_url) if particulars.verify_url else "",
        "conformity": statements.conformity_statement(snapshot),
        "interval": statements.suggested_interval(snapshot),
    }
