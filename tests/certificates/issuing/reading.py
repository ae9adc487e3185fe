"""Reading PDFs with poppler, and snapshots to print that need no database."""

import subprocess
from datetime import date

from certificates.issuing.particulars import Particulars, Profile
from certificates.issuing.printing.documents import document_pdf
from certificates.procedures.snapshot import Person, Snapshot
from tests.certificates.procedures.jjf1366.benches import evaluated

PROFILE = Profile(**dict.fromkeys(Profile.model_fields, "") | {"name": "示例实验室", "address": "恒温室"})
PARTICULARS = Particulars(
    laboratory=PROFILE,
    sample=False,
    checker=Person(id=2, name="王核验"),
    signatory=Person(id=3, name="张批准", title="技术负责人"),
    replaces="",
    amendment_reason="",
    snapshot_sha256="ab" * 32,
    trail_sequence=7,
    trail_head="cd" * 32,
    number="ZS2026-00042",
    issued_on=date(2026, 3, 10),
    verify_url="https://lims.example.com/verify/abc/",
)


def snapshot_of(case, **fields):
    sheet, bench = case
    return Snapshot(
        **dict(evaluated(case)),
        software="1",
        record_number="JL2026-00007",
        procedure_slug="jjf-1366",
        bench=bench,
        sheet_data=sheet.model_dump(mode="json"),
        technicians=(Person(id=1, name="李校准"),),
        **fields,
    )


def ordering(case, **wishes):
    sheet, bench = case
    return sheet, bench.model_copy(update={"order": bench.order.model_copy(update=wishes)})


def pages(pdf):
    """Each page's text, line by line as it is laid out, with single spaces."""
    text = subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True, check=True).stdout
    return ["\n".join(" ".join(line.split()) for line in page.splitlines()) for page in text.decode().split("\f")[:-1]]


def words(pdf):
    """All the text in the order in which it was set, with no spaces or line breaks."""
    text = subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, capture_output=True, check=True).stdout
    return "".join(text.decode().split())


def printed(kind, snapshot, **particulars):
    return document_pdf(kind, snapshot, PARTICULARS.model_copy(update=particulars))


def stored(file):
    with file.storage.open(file.name) as opened:
        return opened.read()
