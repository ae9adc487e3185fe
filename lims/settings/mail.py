"""Mail, which is optional: nothing is sent unless LIMS_SMTP_URL is set."""

import os
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
_smtp = urlsplit(os.environ.get("LIMS_SMTP_URL", ""))

MAIL_ENABLED = bool(_smtp.geturl())
DEFAULT_FROM_EMAIL = os.environ.get("LIMS_MAIL_FROM", "")
if MAIL_ENABLED and not (_smtp.scheme in _PORTS and _smtp.hostname and DEFAULT_FROM_EMAIL):
    raise ImproperlyConfigured("LIMS_SMTP_URL must look like smtps://user:password@host, and needs LIMS_MAIL_FROM.")

EMAIL_HOST = _smtp.hostname or ""
EMAIL_PORT = _smtp.port or _PORTS.get(_smtp.scheme, 25)
EMAIL_HOST_USER = unquote(_smtp.username or "")
EMAIL_HOST_PASSWORD = unquote(_smtp.password or "")
EMAIL_USE_TLS = _smtp.scheme == "smtp+tls"
EMAIL_USE_SSL = _smtp.scheme == "smtps"
EMAIL_TIMEOUT = 20
