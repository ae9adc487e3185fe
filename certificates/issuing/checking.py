"""Whether a certificate's stored files are still the ones that were issued."""

import hashlib
from collections.abc import Iterator

from django.core.files.storage import default_storage

from certificates.issuing.models import Certificate
from certificates.issuing.signing import signature_fault
from lims.core.messages import Message


def file_faults(certificate: Certificate) -> Iterator[tuple[str, Message]]:
    """Each file that is missing, has another hash, or fails its signature: its name in the storage, and why."""
    for name, sha256 in certificate.stored_files.items():
        if not default_storage.exists(name):
            yield name, Message("The stored file is missing.")
            continue
        with default_storage.open(name) as file:
            content = file.read()
        if hashlib.sha256(content).hexdigest() != sha256:
            yield name, Message("The stored file is not the one that was issued.")
        if name.endswith(".pdf") and (fault := signature_fault(content, certificate.key)):
            yield name, fault
