"""All that these tests take from inside the product. The rest goes through commands, pages, the API and model labels.

When one of these moves, add its new module in front. Keep the old one, because `make` runs this in a release too.
"""

from importlib import import_module

HOMES = {
    "Message": ["lims.core.messages"],
    "dcc_xml": ["certificates.issuing.dcc"],
    "document_html": ["certificates.issuing.printing.documents"],
    "kinds": ["lims.jobs.job_kinds", "lims.jobs.registry"],
    "offered_templates": ["budgets.workbench.shelves"],
    "run_pending": ["lims.jobs.api"],
}


def find(name):
    for home in HOMES[name]:
        try:
            return getattr(import_module(home), name)
        except (ModuleNotFoundError, AttributeError):
            continue
    raise LookupError(f"{name} is not in {HOMES[name]}. Add its new module to tests/released/internals.py.")


def in_chinese(stored_message):
    from django.utils import translation

    with translation.override("zh-hans"):
        return find("Message").from_json(stored_message).translated(translation.gettext)


def print_html(kind, certificate):
    """What an issued certificate (`kind` "certificate") or its raw record ("record") would be laid out from today."""
    return find("document_html")(kind, certificate.submission.snapshot, certificate.particulars)


def dcc_xml(certificate):
    return find("dcc_xml")(certificate.submission.snapshot, certificate.particulars)


def queues_of_jobs():
    return {name: str(kind.queue) for name, kind in find("kinds")().items()}


def run_waiting_jobs():
    find("run_pending")()


def shipped_templates():
    """The document of each budget template that comes with the software, by slug."""
    return {slug: offered.shipped.document for slug, offered in find("offered_templates")().items()}
