"""`python -m tests.released.make`: back up the demonstration laboratory as this version stores it.

To keep the file small, only the first certificate by each kind of procedure has its pages laid out. The others' PDFs
are blank, with their real attachments and signatures. No private key goes in.
"""

import tempfile
from pathlib import Path

import lims
from tests.services.installation import Installation

FOLDER = Path(__file__).parent
BUILT_IN = ("jjf-1366", "jjf-ji-31")


def build():
    from unittest.mock import patch

    from django.core.management import call_command

    from certificates.issuing import issuing
    from lims.accounts.models import User
    from lims.core.pdf.rendering import render_pdf

    laid_out, in_full = set(), issuing.document_pdf

    def document_pdf(kind, snapshot, particulars, files):
        family = (kind, snapshot.procedure_slug if snapshot.procedure_slug in BUILT_IN else "method")
        if family in laid_out:
            return render_pdf("<p></p>", attachments=files)
        laid_out.add(family)
        return in_full(kind, snapshot, particulars, files)

    with patch.object(issuing, "document_pdf", document_pdf):
        call_command("seed_demo")
    User.objects.update(password="!")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, Installation(folder, DATABASE_URL="") as laboratory:
        laboratory.env["LIMS_SECRET_KEY"] = laboratory.password
        laboratory.lims("migrate")
        laboratory.shell("from tests.released.make import build; build()")
        for key in (laboratory.data / "keys").iterdir():
            key.unlink()
        print(laboratory.lims("backup", FOLDER / f"{lims.__version__}.zip").stdout, end="")
