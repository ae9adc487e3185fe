"""Wraps the product's steps. Workers and web servers import every app's `tasks` before they do any work."""

import errno
import os

from django.core.files.base import ContentFile
from django.db import transaction
from django.dispatch import receiver

from certificates.issuing import issuing, numbers
from certificates.records import evaluating
from certificates.records.trail import step_taken
from lims.core.pdf.rendering import render_pdf
from lims.jobs.api import Queue, job
from tests.services.faults.injector.switches import Switches

switches = Switches(os.environ["FAULT_SWITCHES"])


def watch(module, name, before="", after=""):
    real = getattr(module, name)

    def watched(*args, **kwargs):
        switches.reach(before)
        result = real(*args, **kwargs)
        switches.reach(after)
        return result

    setattr(module, name, watched)


def document_pdf(kind, snapshot, particulars, files, real=issuing.document_pdf):
    """Laying out the pages takes seconds, so they are blank unless a test asks. Attachments and signature are real."""
    if switches.is_on("broken printer"):
        raise RuntimeError("the printer is on fire")
    if switches.is_on("real pages"):
        return real(kind, snapshot, particulars, files)
    return render_pdf("<p></p>", attachments=files)


class HalvedFile(ContentFile):
    """Is written in two halves. With a full disk there is room for a certificate, and for half of its raw record."""

    raw_record = None

    def chunks(self, chunk_size=None):
        self.seek(0)
        content = self.read()
        yield content[: len(content) // 2]
        switches.reach("writing a PDF")
        if switches.is_on("full disk") and content == self.raw_record:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        yield content[len(content) // 2 :]


def store(files, real=issuing._store):
    HalvedFile.raw_record = files["record_pdf"]
    return real(files)


issuing.document_pdf, issuing.ContentFile, issuing._store = document_pdf, HalvedFile, store
watch(evaluating, "evaluate", before="evaluating")
watch(issuing, "check_printable", before="before the number")
watch(numbers, "reserve_number", after="taking the number")
watch(issuing, "document_pdf", before="rendering")
watch(issuing, "sign_pdf", before="signing")
watch(issuing, "_store", after="files stored")


@receiver(step_taken)
def around_the_commit(entry, **_):
    switches.reach(f"committing {entry.step}")
    transaction.on_commit(lambda: switches.reach(f"committed {entry.step}"))


@job("faults.trials", queue=Queue.MONTE_CARLO)
def trials(running):
    switches.reach("trials")
