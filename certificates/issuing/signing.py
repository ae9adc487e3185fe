"""PAdES signatures: making one, and checking a stored PDF's."""

import io

from asn1crypto import pem, x509
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, signers, validation
from pyhanko_certvalidator import ValidationContext

from certificates.issuing.models import SigningKey
from lims.core.messages import Message


def sign_pdf(pdf: bytes, signer: signers.Signer) -> bytes:
    """Add an invisible signature that covers the whole file. Nothing is fetched, so it has no trusted time stamp."""
    metadata = signers.PdfSignatureMetadata(
        field_name="Laboratory", subfilter=fields.SigSeedSubFilter.PADES, md_algorithm="sha256"
    )
    return signers.sign_pdf(IncrementalPdfFileWriter(io.BytesIO(pdf)), metadata, signer=signer).read()


def signature_fault(pdf: bytes, key: SigningKey) -> Message | None:
    """Why this is not a file that the key signed and nobody has touched since; None if it is one."""
    certificate = x509.Certificate.load(pem.unarmor(key.certificate_pem.encode())[2])
    # The key is trusted because the certificate's row names it, and so is judged as of the day that it was added.
    context = ValidationContext(trust_roots=[certificate], moment=key.added_at, allow_fetching=False)
    try:
        signatures = PdfFileReader(io.BytesIO(pdf)).embedded_signatures
        if not signatures:
            return Message("The PDF has no signature.")
        if signatures[0].signer_cert.sha256.hex() != key.fingerprint:
            return Message("The PDF was signed with another key.")
        status = validation.validate_pdf_signature(signatures[0], context, skip_diff=True)
    except Exception:  # A damaged file fails in the parser, in any number of ways.
        return Message("The PDF or its signature cannot be read.")
    if not (status.intact and status.valid and status.coverage == validation.SignatureCoverageLevel.ENTIRE_FILE):
        return Message("The PDF was changed after it was signed.")
    return None
