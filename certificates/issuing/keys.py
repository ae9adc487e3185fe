"""The laboratory's signing key: generated at first need, or its own. Private halves are in the `keys` storage."""

from datetime import timedelta
from typing import TYPE_CHECKING

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID
from django.core.files.base import ContentFile
from django.core.files.storage import storages
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from certificates.issuing.models import SigningKey
from lims.accounts.models import Laboratory, User
from lims.core.access import require
from lims.core.errors import Refused
from lims.core.messages import Message
from lims.core.pdf.rendering import PdfError
from lims.core.roles import Role

if TYPE_CHECKING:
    from pyhanko.sign.signers import Signer

PrivateKey = ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey
LIFETIME = timedelta(days=30 * 365)
MAX_PKCS12_BYTES = 100_000
_PEM = serialization.Encoding.PEM
_USAGES = ("key_encipherment", "data_encipherment", "key_agreement", "key_cert_sign", "crl_sign")


def key_in_use() -> SigningKey:
    if key := SigningKey.objects.first():
        return key
    with transaction.atomic():
        Laboratory.objects.select_for_update().first()  # Of two workers, one generates it.
        return SigningKey.objects.first() or _generate(by=None)


def signer_for(key: SigningKey) -> "Signer":
    from asn1crypto import keys, pem
    from asn1crypto.x509 import Certificate
    from pyhanko.sign.signers import SimpleSigner  # Takes half a second, and only workers need it.
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    if key.valid_until < timezone.now():
        raise PdfError(Message("The signing key has expired. A manager has to replace it."))
    try:
        with storages["keys"].open(key_file(key)) as file:
            private, *chain = (der for *_labels, der in pem.unarmor(file.read(), multiple=True))
    except (OSError, ValueError) as error:
        raise PdfError(Message("The signing key's file is missing or damaged. A manager has to replace it.")) from error
    certificates = [Certificate.load(der) for der in chain]
    store = SimpleCertificateStore.from_certs(certificates)
    return SimpleSigner(certificates[0], keys.PrivateKeyInfo.load(private), store)


def key_file(key: SigningKey) -> str:
    return f"signing-{key.fingerprint}.pem"


def generate_key(*, by: User) -> SigningKey:
    """Replace the key in use by a new self-made one."""
    require(by, Role.MANAGER)
    return _generate(by=by)


def upload_key(*, by: User, content: bytes, password: str) -> SigningKey:
    """Replace the key in use by the one in a PKCS#12 file. The password is not kept."""
    require(by, Role.MANAGER)
    if len(content) > MAX_PKCS12_BYTES:
        raise Refused(_("A key file is at most 100 kB."))
    try:
        private, certificate, chain = pkcs12.load_key_and_certificates(content, password.encode() or None)
    except (ValueError, UnsupportedAlgorithm) as error:
        raise Refused(_("The password is wrong, or this is not a PKCS#12 file with an RSA or ECDSA key.")) from error
    if private is None or certificate is None or certificate.public_key() != private.public_key():
        raise Refused(_("The file must hold a private key and the certificate that belongs to it."))
    if not isinstance(private, PrivateKey) or not _strong(private):
        raise Refused(_("Use an RSA key of at least 2048 bits, or an ECDSA key on P-256, P-384 or P-521."))
    if not certificate.not_valid_before_utc <= timezone.now() < certificate.not_valid_after_utc:
        raise Refused(_("The key's certificate has expired or is not valid yet."))
    usages = [each.value for each in certificate.extensions if isinstance(each.value, x509.KeyUsage)]
    if not all(usage.digital_signature or usage.content_commitment for usage in usages):
        raise Refused(_("The key's certificate does not allow signing."))
    return _keep(private, certificate, chain, by=by, uploaded=True)


def _strong(private: PrivateKey) -> bool:
    if isinstance(private, rsa.RSAPrivateKey):
        return private.key_size >= 2048
    return private.curve.name in ("secp256r1", "secp384r1", "secp521r1")


def _generate(*, by: User | None) -> SigningKey:
    private, now = ec.generate_private_key(ec.SECP256R1()), timezone.now()
    # X.509 allows a common name 64 bytes.
    common_name = Laboratory.current().name.encode()[:64].decode(errors="ignore") or "Zhunsheng"
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, common_name)])
    others = dict.fromkeys((*_USAGES, "encipher_only", "decipher_only"), False)
    certificate = (
        x509.CertificateBuilder(name, name, private.public_key(), x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + LIFETIME)
        .add_extension(x509.KeyUsage(digital_signature=True, content_commitment=True, **others), critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(private.public_key()), critical=False)
        .sign(private, hashes.SHA256())
    )
    return _keep(private, certificate, [], by=by, uploaded=False)


def _keep(
    private: PrivateKey, certificate: x509.Certificate, chain: list[x509.Certificate], by: User | None, uploaded: bool
) -> SigningKey:
    key = SigningKey(
        fingerprint=certificate.fingerprint(hashes.SHA256()).hex(),
        certificate_pem=certificate.public_bytes(_PEM).decode(),
        subject=certificate.subject.rfc4514_string(),
        issuer=certificate.issuer.rfc4514_string(),
        valid_until=certificate.not_valid_after_utc,
        uploaded=uploaded,
        added_by=by,
    )
    secret = private.private_bytes(_PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    content = secret + b"".join(each.public_bytes(_PEM) for each in (certificate, *chain))
    # The same key, uploaded again, replaces its file in one step. That is how a damaged one is mended.
    storages["keys"].save(key_file(key), ContentFile(content))
    key.save()
    return key
